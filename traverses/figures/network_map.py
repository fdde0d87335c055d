"""What least squares adds to a map: sights coloured by their statistics, ellipses and suspects."""

import math
import statistics
from collections.abc import Iterator, Sequence

from traverses.engine.classical.working import EastNorth
from traverses.engine.least_squares.findings import Adjustment, Ellipse
from traverses.engine.result import AdjustedObservation, Result
from traverses.figures.plan import AMBER, GREEN, MUTED, RED, VIOLET, Plan, round_down
from traverses.formats.formatting import number
from traverses.language import gettext as _
from traverses.language import gettext_noop

Places = dict[str, EastNorth]
Line = tuple[str, str]

COLOURINGS = {"": gettext_noop("Normalized residual"), "redundancy": gettext_noop("Redundancy")}
_PALE_GREEN = "#8fbfa3"


def lines_of(observation: AdjustedObservation) -> Iterator[Line]:
    station, *targets = observation.at
    return ((station, target) if station < target else (target, station) for target in targets)


def magnification(lengths: Sequence[float], ellipses: Sequence[Ellipse]) -> float:
    """So that nearly all ellipses keep clear of their neighbours."""
    majors = sorted(ellipse.major for ellipse in ellipses)
    large = majors[int(0.95 * len(majors))] if majors else 0
    return round_down(0.5 * statistics.median(lengths) / large) if lengths and large > 1e-6 else 1


def _classes(adjustment: Adjustment, colouring: str) -> list[tuple[float, str, str, float, str]]:
    """Each is an upper bound, a name, a colour, a width and a dash. Width and dash serve those who see no colour."""
    if colouring == "redundancy":
        return [
            (-0.3, _("r from 30 %"), _PALE_GREEN, 1, "solid"),
            (-0.1, _("r from 10 %"), AMBER, 2, "solid"),
            (math.inf, _("r below 10 %"), RED, 2.5, "dash"),
        ]
    limit = number(adjustment.critical_value, 1)
    return [
        (-0.5, _("unchecked"), MUTED, 1, "dot"),
        (
            min(2, adjustment.critical_value),
            _("|w| up to 2"),
            _PALE_GREEN if adjustment.unknowns > 200 else GREEN,
            1,
            "solid",
        ),
        (adjustment.critical_value, _("up to {limit}").format(limit=limit), AMBER, 2, "solid"),
        (math.inf, _("above {limit}").format(limit=limit), RED, 3, "dash"),
    ]


def draw_network(plan: Plan, result: Result, adjustment: Adjustment, places: Places, colouring: str) -> None:
    """A line takes the colour of the worst observation along it."""
    worst: dict[Line, float] = {}
    excluded = []
    for one in result.observations:
        if colouring == "redundancy":
            badness = -(one.redundancy or 0.0)
        else:
            badness = -1.0 if one.normalized is None else abs(one.normalized)
        for line in lines_of(one):
            if line[0] not in places or line[1] not in places:
                continue
            if one.excluded is not None:
                excluded.append(line)
            elif badness > worst.get(line, -2.0):
                worst[line] = badness
    lower = -math.inf
    for upper, name, colour, width, dash in _classes(adjustment, colouring):
        chosen = ((places[a], places[b]) for (a, b), badness in worst.items() if lower < badness <= upper)
        plan.lines(name, chosen, colour, width, dash)
        lower = upper
    plan.lines(_("excluded"), ((places[a], places[b]) for a, b in excluded), MUTED, 3, "dot")
    suspected = (result.observations[one.observation] for one in result.suspects if one.observation is not None)
    lines = (line for one in suspected for line in lines_of(one) if line in worst)
    plan.lines(_("suspect"), ((places[a], places[b]) for a, b in lines), "rgba(192, 48, 43, 0.3)", 10)
    draw_ellipses(plan, result, places, [math.dist(places[a], places[b]) for a, b in worst])


def draw_ellipses(plan: Plan, result: Result, places: Places, lengths: Sequence[float]) -> None:
    found = [(places[p.name], p.accuracy.ellipse) for p in result.points if p.accuracy and p.accuracy.ellipse]
    factor = magnification(lengths, [ellipse for _centre, ellipse in found])
    plan.ellipses(_("standard ellipses × {factor}").format(factor=number(factor, 0)), found, factor, VIOLET)
