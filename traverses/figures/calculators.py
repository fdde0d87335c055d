"""The figures of the calculators."""

import math
from collections.abc import Sequence

from traverses.engine import salonen
from traverses.engine.classical.working import EastNorth
from traverses.engine.kovarik import PositionError, Ray
from traverses.engine.subtense import subtense_distance
from traverses.engine.units import Units
from traverses.figures.plan import BLUE, INK, MUTED, RED, SERIES, Figure, Plan, axis, base_layout, magnified, round_down
from traverses.language import gettext as _
from traverses.language import pgettext

_DASHES = ("dot", "solid", "dash", "dashdot", "longdash")


def _curve(name: str, xs: Sequence[int], ys: Sequence[float], index: int) -> dict[str, object]:
    line = {"color": SERIES[index], "dash": _DASHES[index % len(_DASHES)]}
    return {"type": "scatter", "mode": "lines", "name": name, "x": list(xs), "y": list(ys), "line": line}


def _chart(curves: list[dict[str, object]], title: str) -> Figure:
    layout = base_layout() | {
        "xaxis": axis(_("Sides of each traverse, n")),
        "yaxis": axis(title) | {"rangemode": "tozero"},
    }
    return {"data": curves, "layout": layout}


def node_accuracy(traverses: int, sides: int, length: float, sd_distance: float, sd_angle: float) -> Figure:
    counts = range(1, max(12, sides + 2) + 1)
    curves = [
        _curve(f"z = {z}", counts, [1000 * salonen.node_error(z, n, length, sd_distance, sd_angle) for n in counts], i)
        for i, z in enumerate(sorted({2, 3, 4, 6, traverses}))
    ]
    chosen = 1000 * salonen.node_error(traverses, sides, length, sd_distance, sd_angle)
    marker = {"size": 11, "color": INK}
    curves.append(
        {"type": "scatter", "mode": "markers", "name": _("yours"), "x": [sides], "y": [chosen], "marker": marker}
    )
    return _chart(curves, _("Position error M [mm]"))


def balance(sides: int, length: float, sd_distance: float, sd_angle: float) -> Figure:
    counts = range(1, max(12, sides + 2) + 1)
    distances = [1e6 * salonen.distance_term(n, sd_distance) for n in counts]
    angles = [1e6 * salonen.angle_term(n, length, sd_angle) for n in counts]
    curves = [_curve(_("from the distances"), counts, distances, 0), _curve(_("from the angles"), counts, angles, 1)]
    return _chart(curves, _("Variance of one traverse [mm²]"))


def ellipse_outline(
    centre: EastNorth, major: float, minor: float, bearing: float, corners: int = 48
) -> list[EastNorth]:
    sine, cosine = math.sin(bearing), math.cos(bearing)
    turns = (math.tau * index / corners for index in range(corners + 1))
    outline = ((major * math.cos(turn), minor * math.sin(turn)) for turn in turns)
    return [(centre[0] + a * sine + b * cosine, centre[1] + a * cosine - b * sine) for a, b in outline]


def rays(outer: Sequence[Ray], inner: Sequence[Ray], error: PositionError | None, units: Units) -> Figure:
    """All bearings lead from the new point to the known ones."""
    plan = Plan(units)
    groups = [
        [(r.length * math.sin(r.bearing), r.length * math.cos(r.bearing)) for r in group] for group in (outer, inner)
    ]
    plan.lines(_("observed at the known point"), ([(0, 0), end] for end in groups[0]), MUTED, 1.5, "dash")
    plan.lines(_("observed at the new point"), ([(0, 0), end] for end in groups[1]), BLUE, 1.5)
    known = list(dict.fromkeys(groups[0] + groups[1]))
    if len(inner) >= 3 and (error is None or error.near_danger_circle) and (circle := _circle(*groups[1][:3])):
        plan.lines(_("danger circle"), [ellipse_outline(circle[0], circle[1], circle[1], 0, 180)], RED, 1, "dot")
    if error:
        factor = round_down(0.4 * max(ray.length for ray in (*outer, *inner)) / error.major)
        outline = ellipse_outline((0, 0), factor * error.major, factor * error.minor, error.bearing)
        plan.lines(magnified(_("ellipse"), factor), [outline], RED, 2)
    plan.points(
        _("known points"), {str(number): place for number, place in enumerate(known, 1)}, "triangle-up", INK, 12
    )
    plan.points(_("new point"), {"N": (0, 0)}, "circle-open", BLUE, 8)
    return plan.figure([(0, 0), *known])


def _circle(first: EastNorth, second: EastNorth, third: EastNorth) -> tuple[EastNorth, float] | None:
    a, b, c = (complex(*place) for place in (first, second, third))
    if a == b or abs((ratio := (c - a) / (b - a)).imag) < 1e-9:
        return None
    centre = a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    return (centre.real, centre.imag), abs(centre - a)


def line_between(start: EastNorth, end: EastNorth, units: Units, *, end_is_new: bool) -> Figure:
    plan = Plan(units)
    north = (start[0], start[1] + 0.5 * math.dist(start, end))
    plan.lines(pgettext("compass", "north"), [[start, north]], MUTED, 1, "dash")
    plan.lines(pgettext("drawn", "line"), [[start, end]], BLUE, 2)
    plan.points(_("known"), {_("From"): start} | ({} if end_is_new else {_("To"): end}), "triangle-up", INK, 12)
    plan.points(_("new point"), {pgettext("point", "New"): end} if end_is_new else {}, "circle-open", BLUE, 8)
    return plan.figure([start, end, north])


def subtense_precision(distance: float, bar_length: float, sd_angle: float) -> Figure:
    def millimetres(length: float) -> float:
        return 1000 * subtense_distance(2 * math.atan(bar_length / 2 / length), bar_length, sd_angle).sd

    nearest, farthest = 0.51 * bar_length, min(2 * distance, 9e5 * bar_length)
    lengths = [nearest + (farthest - nearest) * step / 40 for step in range(41)]
    curve = {"type": "scatter", "mode": "lines", "name": "σ", "x": lengths, "y": list(map(millimetres, lengths))}
    yours = {"type": "scatter", "mode": "markers", "name": _("yours"), "x": [distance], "y": [millimetres(distance)]}
    layout = base_layout() | {"xaxis": axis(_("Distance [m]")), "yaxis": axis(_("Standard deviation [mm]"))}
    return {
        "data": [curve | {"line": {"color": BLUE}}, yours | {"marker": {"size": 11, "color": INK}}],
        "layout": layout,
    }
