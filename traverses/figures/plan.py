"""The parts of a plan: equal axes, north up, in the project's unit of length."""

import html
import math
from collections.abc import Iterable, Sequence
from typing import Any

from traverses.engine.classical.working import EastNorth
from traverses.engine.least_squares.findings import Ellipse
from traverses.engine.units import METRES, Units
from traverses.formats.formatting import Formatter, decimal_mark, grouped, thousands_mark
from traverses.language import gettext as _

Figure = dict[str, Any]
Trace = dict[str, Any]

INK, MUTED, GRID = "#1f2933", "#7b8794", "#e8ecef"
BLUE, GREEN, AMBER, RED, VIOLET, TEAL = "#1f5fa8", "#1d7a46", "#b7791f", "#c0302b", "#7c4dbd", "#0e8a96"
SERIES = (BLUE, RED, GREEN, VIOLET, AMBER, TEAL, INK)


def needs_webgl(points: int) -> bool:
    """In SVG, each point and each line is an element of the page."""
    return points > 800


def plain(text: str) -> str:
    """Plotly reads markup in labels; a user's text must stay text."""
    return html.escape(text, quote=False)


def round_down(value: float) -> float:
    """The largest of 1, 2, 5, 10, 20, … that is not above the value; at least 1."""
    if value <= 1:
        return 1
    decade = 10.0 ** math.floor(math.log10(value))
    return max(step * decade for step in (1, 2, 5) if step * decade <= value)


def magnified(name: str, factor: float) -> str:
    return f"{name} × {grouped(factor)}"


def extent(places: Sequence[EastNorth]) -> float:
    easts, norths = zip(*places, strict=True)
    return float(max(max(easts) - min(easts), max(norths) - min(norths), 1.0))


def base_layout() -> dict[str, Any]:
    return {
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "separators": decimal_mark() + thousands_mark(),
        "hovermode": "closest",
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "y": 0, "yref": "container", "yanchor": "bottom"},
    }


def axis(title: str) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 4},
        "automargin": True,
        "gridcolor": GRID,
        "zeroline": False,
        "showline": True,
        "mirror": True,
        "linecolor": GRID,
        "tickformat": "~f",
    }


class Plan:
    """Collects traces. Each holds many lines or points, since the number of traces is what slows a map."""

    def __init__(self, units: Units, points: int = 0) -> None:
        self.kind = "scattergl" if needs_webgl(points) else "scatter"
        self.show = Formatter(units)
        self.scale = 1 / METRES[units.length]
        self.traces: list[Trace] = []

    def _xy(self, places: Sequence[EastNorth | None]) -> Trace:
        return {
            key: [None if place is None else round(place[index] * self.scale, 4) for place in places]
            for index, key in enumerate("xy")
        }

    def lines(
        self, name: str, lines: Iterable[Sequence[EastNorth]], colour: str, width: float = 1.5, dash: str = "solid"
    ) -> Trace:
        places = [place for line in lines for place in (*line, None)]
        trace = {"type": self.kind, "mode": "lines", "name": plain(name), "hoverinfo": "skip", **self._xy(places)}
        trace["line"] = {"color": colour, "width": width, "dash": dash}
        if places:
            self.traces.append(trace)
        return trace

    def points(
        self, name: str, places: dict[str, EastNorth], symbol: str, colour: str, size: int, *, labelled: bool = True
    ) -> None:
        """The page labels the points that are in view, from `customdata`, and links them to the tables."""
        if not places:
            return
        marker = {"symbol": symbol, "size": size, "color": colour, "line": {"color": colour, "width": 1.5}}
        if needs_webgl(len(places)):
            # So many would hide the lines between them.
            marker = {"symbol": symbol.removesuffix("-open"), "size": 2.5, "color": colour, "opacity": 0.6}
        trace: Trace = {"type": self.kind, "mode": "markers", "name": name, "marker": marker, "hoverinfo": "skip"}
        if labelled:
            hover = list(map(plain, places))
            if self.kind == "scatter":
                texts = ("  ".join(self.show.coordinates(*place)) for place in places.values())
                hover = [f"{point}<br>{text}" for point, text in zip(hover, texts, strict=True)]
            trace |= {"customdata": list(places), "hovertext": hover, "hoverinfo": "text"}
        self.traces.append(trace | self._xy(list(places.values())))

    def ellipses(self, name: str, ellipses: Iterable[tuple[EastNorth, Ellipse]], factor: float, colour: str) -> None:
        """Each is its centre, semi-axes and bearing. The page draws those in view: 10,000 outlines are too many."""
        size = factor * self.scale
        shapes = [
            [round(value, 4) for value in (east * self.scale, north * self.scale, major * size, minor * size, bearing)]
            for (east, north), (major, minor, bearing) in ellipses
        ]
        if shapes:
            trace = {"type": "scatter", "mode": "lines", "name": name, "hoverinfo": "skip", "x": [None], "y": [None]}
            self.traces.append(trace | {"line": {"color": colour, "width": 1.5}, "meta": {"ellipses": shapes}})

    def figure(self, focus: Sequence[EastNorth]) -> Figure:
        """Open on the places in focus: a far orientation target would shrink the traverse to a dot."""
        margin = 0.1 * extent(focus)
        layout: dict[str, Any] = base_layout() | {"dragmode": "pan", "meta": {"plan": True}}
        for index, (key, title) in enumerate((("xaxis", _("East")), ("yaxis", _("North")))):
            values = [place[index] for place in focus]
            limits = [(min(values) - margin) * self.scale, (max(values) + margin) * self.scale]
            layout[key] = axis(f"{title} [{self.show.length_unit}]") | {"range": limits}
        layout["yaxis"] |= {"scaleanchor": "x", "scaleratio": 1, "tickangle": -90, "nticks": 6}
        return {"data": self.traces, "layout": layout}
