"""The points, lines and ellipses of a result, as every plan shows them. In metres, east and north."""

import math
import statistics
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from traverses.engine.classical.working import EastNorth
from traverses.engine.least_squares.findings import Ellipse
from traverses.engine.problems import refusal
from traverses.engine.result import AdjustedPoint, Result
from traverses.formats.formatting import number, trimmed
from traverses.language import gettext as _

LineKind = Literal["measured", "side shot", "direction"]

_GIVEN_ROLES = frozenset({"control", "weighted", "datum"})
_ONLY_ANGLES = frozenset({"direction", "angle", "bearing", "azimuth", "zenith"})
_INVISIBLE = 1e-6


class Line(NamedTuple):
    start: str
    end: str
    kind: LineKind


@dataclass(frozen=True)
class Drawing:
    points: dict[str, AdjustedPoint]
    """Those with a place in plan."""
    places: dict[str, EastNorth]
    lines: list[Line]
    ellipses: dict[str, Ellipse]
    spacing: float
    """The usual length of a line, which symbols and lettering take their size from."""

    @cached_property
    def magnification(self) -> float:
        """Most ellipses stay clear of their neighbours, and the largest does not cover the plan."""
        majors = sorted(ellipse.major for ellipse in self.ellipses.values())
        if not majors:
            return 1
        usual = 0.3 * self.spacing / majors[len(majors) * 9 // 10]
        return round_below(min(usual, 0.06 * span(self.places.values()) / majors[-1]))


def is_control(point: AdjustedPoint) -> bool:
    return point.role in _GIVEN_ROLES


def round_below(value: float) -> float:
    """The largest of …, 0.5, 1, 2, 5, 10, … that is not above the value."""
    decade = 10.0 ** math.floor(math.log10(value))
    return decade * (5 if value >= 5 * decade else 2 if value >= 2 * decade else 1)


def bounds(places: Iterable[EastNorth]) -> tuple[float, float, float, float]:
    """West, south, east and north."""
    easts, norths = zip(*places, strict=True)
    return min(easts), min(norths), max(easts), max(norths)


def span(places: Iterable[EastNorth]) -> float:
    west, south, east, north = bounds(places)
    return max(east - west, north - south, 1.0)


def ellipse_note(magnification: float) -> str:
    factor = trimmed(number(magnification, 6), 0)
    return _("Error ellipses at one standard deviation, magnified {factor} times.").format(factor=factor)


def has_plan(result: Result) -> bool:
    return any(point.east is not None and point.north is not None for point in result.points)


def drawing_of(result: Result) -> Drawing:
    places = {p.name: (p.east, p.north) for p in result.points if p.east is not None and p.north is not None}
    if not places:
        raise refusal("export_no_plan")
    points = {point.name: point for point in result.points if point.name in places}
    joined: dict[frozenset[str], Line] = {}
    for line in _lines(result):
        if line.start in places and line.end in places:
            joined.setdefault(frozenset(line[:2]), line)
    lines = list(joined.values())
    ellipses = {
        name: ellipse
        for name, point in points.items()
        if point.accuracy and (ellipse := point.accuracy.ellipse) and ellipse.major > _INVISIBLE
    }
    measured = [line for line in lines if line.kind == "measured"] or lines
    lengths = [math.dist(places[line.start], places[line.end]) for line in measured]
    spacing = statistics.median(lengths) if lengths else span(places.values()) / math.sqrt(len(places))
    return Drawing(points, places, lines, ellipses, max(spacing, 0.1))


def _lines(result: Result) -> Iterator[Line]:
    """The kind that says most comes first."""
    used = [one for one in result.observations if one.excluded is None]
    for traverse in result.traverses:
        yield from (Line(start, end, "measured") for start, end in pairwise(traverse.stations))
    yield from (Line(station, target, "side shot") for station, target in result.side_shots)
    yield from (Line(one.at[0], end, "measured") for one in used if one.kind not in _ONLY_ANGLES for end in one.at[1:])
    yield from (Line(one.at[0], end, "direction") for one in used if one.kind in _ONLY_ANGLES for end in one.at[1:])
    for traverse in result.traverses:
        yield from (Line(sight.station, sight.target, "direction") for sight in traverse.orientations)
    for found in result.indirect_connections:
        yield Line(found.station, found.base_end, "measured")
        yield Line(found.base_end, found.known_point, "direction")
        yield Line(found.station, found.far_point, "direction")
