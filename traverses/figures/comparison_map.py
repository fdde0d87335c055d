"""The points of several methods, as magnified shifts from those of the first."""

import math

from traverses.engine.options import Method
from traverses.engine.result import Result
from traverses.engine.units import Units
from traverses.figures.plan import MUTED, SERIES, Figure, Plan, extent, round_down
from traverses.figures.result_map import draw_points, focus_of, places_of
from traverses.reports import names

_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")


def comparison_map(results: dict[Method, Result], units: Units) -> tuple[Figure, float]:
    """Return the figure and its magnification."""
    (first, reference), *others = results.items()
    plan, places = Plan(units), places_of(reference)
    focus = focus_of(reference, places)
    moved = {method: {n: p for n, p in places_of(result).items() if n in places} for method, result in others}
    largest = max((math.dist(place, places[name]) for one in moved.values() for name, place in one.items()), default=0)
    factor = round_down(0.12 * extent(focus) / math.sqrt(len(reference.traverses) or 1) / max(largest, 1e-4))
    routes = [traverse.stations for traverse in reference.traverses]
    plan.lines(names.METHODS[first], ([places[name] for name in route] for route in routes), MUTED, 2.5)
    for (method, one), colour, dash in zip(moved.items(), SERIES, _DASHES, strict=False):
        shifted = {
            name: (
                places[name][0] + factor * (east - places[name][0]),
                places[name][1] + factor * (north - places[name][1]),
            )
            for name, (east, north) in one.items()
        }
        lines = [[shifted[name] for name in route if name in shifted] for route in routes]
        plan.lines(f"{names.METHODS[method]} × {factor:,.0f}", lines, colour, 1.5, dash)
        focus += [place for line in lines for place in line]
    draw_points(plan, reference, places)
    return plan.figure(focus), factor
