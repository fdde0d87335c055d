"""The heights along each traverse."""

from itertools import accumulate

from traverses.engine.classical.working import TraverseResult
from traverses.engine.result import AdjustedPoint, Result
from traverses.engine.units import METRES, Units
from traverses.figures.plan import BLUE, INK, SERIES, Figure, Trace, axis, base_layout, plain
from traverses.formats.formatting import Formatter
from traverses.language import gettext as _
from traverses.language import pgettext

_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_MOST_LABELS = 40

Station = tuple[float, AdjustedPoint]
"""With its distance from the start."""


def has_profile(result: Result) -> bool:
    with_height = {point.name for point in result.points if point.height is not None and not point.fixed}
    return any(not with_height.isdisjoint(traverse.stations) for traverse in result.traverses)


def profile(result: Result, units: Units, traverse: int | None = None) -> Figure:
    """Draw the traverse of that index, or else the longest few. A station without a height leaves a gap."""
    show, points = Formatter(units), {point.name: point for point in result.points}
    chosen = result.traverses if traverse is None else [result.traverses[traverse]]
    levelled = [one for one in chosen if sum(points[name].height is not None for name in one.stations) > 1]
    runs = [(one.name, _stations(one, points)) for one in sorted(levelled, key=lambda one: -one.length)[: len(SERIES)]]
    traces = [_line(name, stations, index, show) for index, (name, stations) in enumerate(runs)]
    marked = [station for _name, stations in runs for station in stations if station[1].height is not None]
    for name, symbol, colour, fixed in (
        (pgettext("legend", "control"), "triangle-up", INK, True),
        (pgettext("legend", "new"), "circle-open", BLUE, False),
    ):
        if stations := [station for station in marked if station[1].fixed == fixed]:
            marker = {"symbol": symbol, "size": 11 if fixed else 8, "color": colour}
            traces.append(_markers(name, stations, len(marked) <= _MOST_LABELS, show) | {"marker": marker})
    layout = base_layout() | {
        "xaxis": axis(_("Distance along the traverse [{unit}]").format(unit=show.length_unit)),
        "yaxis": axis(_("Height [{unit}]").format(unit=show.length_unit)),
    }
    return {"data": traces, "layout": layout}


def _stations(traverse: TraverseResult, points: dict[str, AdjustedPoint]) -> list[Station]:
    distances = accumulate((side.measured for side in traverse.sides), initial=0.0)
    return [(distance, points[name]) for distance, name in zip(distances, traverse.stations, strict=True)]


def _xy(stations: list[Station], show: Formatter) -> Trace:
    unit = METRES[show.units.length]
    heights = [None if point.height is None else round(point.height / unit, 4) for _distance, point in stations]
    return {"type": "scatter", "x": [round(distance / unit, 4) for distance, _point in stations], "y": heights}


def _line(name: str, stations: list[Station], index: int, show: Formatter) -> Trace:
    line = {"color": SERIES[index], "width": 2, "dash": _DASHES[index % len(_DASHES)]}
    return _xy(stations, show) | {"mode": "lines", "name": plain(name), "line": line, "hoverinfo": "skip"}


def _markers(name: str, stations: list[Station], labelled: bool, show: Formatter) -> Trace:
    labels = [plain(point.name) for _distance, point in stations]
    hover = [f"{plain(point.name)}<br>{show.length(point.height)}" for _distance, point in stations]
    trace = _xy(stations, show) | {"mode": "markers", "name": name, "hovertext": hover, "hoverinfo": "text"}
    if labelled:
        trace |= {"mode": "markers+text", "text": labels, "textposition": "top center", "cliponaxis": False}
    return trace
