"""The map of a planned survey, alone or over the measured one."""

import math
import statistics
from collections.abc import Sequence

from traverses.engine.planning import PlannedPoint, Prediction
from traverses.engine.precision import Precision
from traverses.engine.result import Result
from traverses.engine.units import Units
from traverses.figures.plan import BLUE, GREEN, INK, MUTED, RED, VIOLET, Figure, Plan, round_down
from traverses.figures.result_map import measured_lines, places_of
from traverses.formats.formatting import number
from traverses.language import gettext as _
from traverses.language import pgettext

_LEAST_VIEW = 200.0


def planning_map(
    points: Sequence[PlannedPoint],
    prediction: Prediction,
    precision: Precision,
    units: Units,
    measured: Result | None = None,
) -> Figure:
    plan = Plan(units, len(points) + (len(measured.points) if measured else 0))
    places = {point.name: (point.east, point.north) for point in points}
    sights = [one.sight for one in prediction.sights if one.sight.station in places and one.sight.target in places]
    sides = dict.fromkeys(tuple(sorted(sight[:2])) for sight in sights if sight.distance)
    rays = dict.fromkeys(ends for sight in sights if (ends := tuple(sorted(sight[:2]))) not in sides)
    # From the sides and the instrument, not from the ellipses: it must hold still while they shrink.
    usual = statistics.median([math.dist(places[a], places[b]) for a, b in sides or rays] or [100.0])
    factor = round_down(0.5 * usual / math.hypot(precision.of_distance(usual), 2 * usual * precision.direction))
    if measured:
        _draw_measured(plan, measured, factor)
    plan.lines(_("with distance"), ((places[a], places[b]) for a, b in sides), BLUE, 1.5)
    plan.lines(_("direction only"), ((places[a], places[b]) for a, b in rays), MUTED, 1, "dash")
    ellipses = (((point.east, point.north), point.ellipse) for point in prediction.points)
    plan.ellipses(_("predicted ellipses × {factor}").format(factor=number(factor, 0)), ellipses, factor, VIOLET)
    plan.points(
        pgettext("legend", "control"), {p.name: places[p.name] for p in points if p.fixed}, "triangle-up", INK, 12
    )
    plan.points(_("planned"), {p.name: places[p.name] for p in prediction.points}, "circle-open", BLUE, 6)
    plan.points(_("undetermined"), {name: places[name] for name in prediction.undetermined}, "x", RED, 10)
    focus = [
        place for point, place in zip(points, places.values(), strict=True) if len(points) < 100 or not point.fixed
    ]
    focus = focus or list(places.values()) or [(0.0, 0.0)]
    if len(focus) == 1:
        east, north = focus[0]
        focus += [(east + way * _LEAST_VIEW, north + way * _LEAST_VIEW) for way in (-1, 1)]
    return plan.figure(focus)


def _draw_measured(plan: Plan, result: Result, factor: float) -> None:
    places = places_of(result)
    plan.lines(_("measured"), measured_lines(result, places), "#8fbfa3", 4)
    found = ((places[p.name], p.accuracy.ellipse) for p in result.points if p.accuracy and p.accuracy.ellipse)
    plan.ellipses(_("measured ellipses"), found, factor, GREEN)
    new = {point.name: places[point.name] for point in result.points if not point.fixed and point.name in places}
    plan.points(_("measured points"), new, "circle", GREEN, 5, labelled=False)
