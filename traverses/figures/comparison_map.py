"""Magnified shifts: of the points between methods, and of the control in a free network."""

import math
from collections.abc import Iterable

from traverses.engine.classical.working import EastNorth
from traverses.engine.options import Method
from traverses.engine.result import Result
from traverses.engine.units import Units
from traverses.figures.plan import BLUE, MUTED, RED, SERIES, Figure, Plan, extent, magnified, round_down
from traverses.figures.result_map import draw_points, focus_of, measured_lines, places_of
from traverses.language import gettext as _
from traverses.reports import names

_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")


def comparison_map(results: dict[Method, Result], units: Units) -> tuple[Figure, float]:
    """Return the figure and its magnification."""
    (first, reference), *others = results.items()
    plan, places = Plan(units, len(reference.points)), places_of(reference)
    focus = focus_of(reference, places)
    moved = {method: {n: p for n, p in places_of(result).items() if n in places} for method, result in others}
    largest = max((math.dist(place, places[name]) for one in moved.values() for name, place in one.items()), default=0)
    factor = round_down(0.12 * extent(focus) / math.sqrt(len(reference.traverses) or 1) / max(largest, 1e-4))
    routes = max(([traverse.stations for traverse in one.traverses] for one in results.values()), key=len)
    routes = [tuple(name for name in route if name in places) for route in routes]
    plan.lines(_(names.METHODS[first]), ([places[name] for name in route] for route in routes), MUTED, 2.5)
    for (method, one), colour, dash in zip(moved.items(), SERIES, _DASHES, strict=False):
        shifted = {
            name: (
                places[name][0] + factor * (east - places[name][0]),
                places[name][1] + factor * (north - places[name][1]),
            )
            for name, (east, north) in one.items()
        }
        lines = [[shifted[name] for name in route if name in shifted] for route in routes]
        plan.lines(magnified(_(names.METHODS[method]), factor), lines, colour, 1.5, dash)
        focus += [place for line in lines for place in line]
    draw_points(plan, reference, places)
    return plan.figure(focus), factor


def control_map(result: Result, shifts: Iterable[tuple[EastNorth, EastNorth, bool]], units: Units) -> Figure:
    """Each shift is a given place, the way from it to the free network's, and whether the point is suspect."""
    plan, places, shifts = Plan(units, len(result.points)), places_of(result), list(shifts)
    focus = [*focus_of(result, places), *(place for place, _shift, _is_suspect in shifts)]
    largest = max((math.hypot(*shift) for _place, shift, _is_suspect in shifts), default=0)
    factor = round_down(0.15 * extent(focus) / max(largest, 0.001))
    plan.lines(_("measured"), measured_lines(result, places), "#c3cad1", 1)
    for name, colour, width, wanted in ((_("shift"), BLUE, 2, False), (_("suspect shift"), RED, 4, True)):
        lines = [
            ((east, north), (east + factor * to_east, north + factor * to_north))
            for (east, north), (to_east, to_north), is_suspect in shifts
            if is_suspect == wanted
        ]
        plan.lines(f"{name} × {factor:.0f}", lines, colour, width)
        focus += [end for _start, end in lines]
    draw_points(plan, result, places)
    return plan.figure(focus)
