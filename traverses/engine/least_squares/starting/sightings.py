"""The observations as a graph that is quick to walk. Points and circles are numbers; places are north + i·east."""

import math
from collections import defaultdict
from dataclasses import dataclass
from statistics import median

import numpy as np

from traverses.engine.least_squares.network import HEIGHT, NONE, Network, Rows
from traverses.engine.survey import Kind


@dataclass(frozen=True)
class Sightings:
    """A set of directions is a circle. So is an angle, and so are a station's azimuths, whose zero is north."""

    stations: list[int]
    """Of each circle."""
    directions: list[dict[int, float]]
    """Of each circle, by target."""
    northward: dict[int, float]
    """The circles whose orientation is known."""
    circles_at: list[list[int]]
    circles_seeing: list[list[int]]
    distances: list[dict[int, float]]
    """Horizontal, by either end and then by the other."""


def sightings_of(network: Network) -> Sightings:
    rows, count = network.rows, len(network.points.names)
    found = Sightings([], [], {}, [[] for _ in range(count)], [[] for _ in range(count)], [{} for _ in range(count)])
    circles: dict[tuple[str, int], int] = {}

    def add(key: tuple[str, int], station: int, target: int, direction: float) -> int:
        if (circle := circles.setdefault(key, len(circles))) == len(found.stations):
            found.stations.append(station)
            found.directions.append({})
            found.circles_at[station].append(circle)
        if target != NONE and target not in found.directions[circle]:
            found.directions[circle][target] = direction
            found.circles_seeing[target].append(circle)
        return circle

    for number, station, target, value, known in _columns(rows, ("direction",), "circle station target value constant"):
        circle = add(("set", number), station, target, value)
        if target == NONE:
            found.northward[circle] = known - value
    for number, station, back, target, value, known in _columns(
        rows, ("angle",), "source station backsight target value constant"
    ):
        add(("angle", number), station, back, 0.0)
        circle = add(("angle", number), station, target, value)
        if (back == NONE) != (target == NONE):
            found.northward[circle] = -known if back == NONE else known - value
    vectors = _vectors(rows)
    azimuths = [(*ends, math.atan2(*along)) for ends, along in vectors.items()]
    for station, target, value in (*_columns(rows, ("azimuth", "bearing"), "station target value"), *azimuths):
        found.northward[add(("north", station), station, target, value)] = 0.0
    for (start, end), values in _distances(network, vectors).items():
        found.distances[start][end] = found.distances[end][start] = values[0] if len(values) < 3 else median(values)
    return found


def _columns(rows: Rows, kinds: tuple[Kind, ...], names: str) -> list[tuple]:  # type: ignore[type-arg]
    chosen = rows.are(*kinds)
    return list(zip(*(getattr(rows, name)[chosen].tolist() for name in names.split()), strict=True))


def _vectors(rows: Rows) -> dict[tuple[int, int], tuple[float, float]]:
    east, north = (
        {(a, b): v for a, b, v in _columns(rows, (k,), "station target value")} for k in ("vector_east", "vector_north")
    )
    return {ends: (value, north[ends]) for ends, value in east.items() if ends in north}


def _distances(
    network: Network, vectors: dict[tuple[int, int], tuple[float, float]]
) -> dict[tuple[int, int], list[float]]:
    rows = network.rows
    found = defaultdict(list)
    for start, end, value in (
        *_columns(rows, ("distance",), "station target value"),
        *((*e, math.hypot(*v)) for e, v in vectors.items()),
    ):
        found[(start, end) if start < end else (end, start)].append(value)
    zeniths = {frozenset((a, b)): value for a, b, value in _columns(rows, ("zenith",), "station target value")}
    rises = {
        frozenset((a, b)): v for a, b, v in _columns(rows, ("height_difference", "vector_up"), "station target value")
    }
    heights = network.points.given[:, HEIGHT]
    for start, end, slope in _columns(rows, ("slope_distance",), "station target value"):
        ends = frozenset((start, end))
        rise = slope * math.cos(zeniths[ends]) if ends in zeniths else rises.get(ends, heights[end] - heights[start])
        # With nothing to tell its slope, a sight is taken as level, and the iteration does the rest.
        found[min(ends), max(ends)].append(math.sqrt(max(slope**2 - float(np.nan_to_num(rise)) ** 2, 1e-6)))
    return found
