"""Polar points from the adjusted stations, and from the points that those give in turn."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations

from traverses.engine.classical.measurements import Measurements
from traverses.engine.geometry import GON, SAME_PLACE, angle_spread, bearing_of, mean_angle, polar
from traverses.engine.problems import Problem, problem

# Adjusted neighbours a few metres away always disagree a little, so both must be exceeded.
_DOUBTFUL_SPREAD = 0.03 * GON
_DOUBTFUL_SHIFT = 0.05


@dataclass
class SideShots:
    places: dict[str, complex] = field(default_factory=dict)
    sights: list[tuple[str, str]] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


def shoot(measurements: Measurements, adjusted: dict[str, complex], left_alone: set[str]) -> SideShots:
    """Return the points that hang on the adjusted ones. A point shot from several stations gets the mean."""
    shots = SideShots()
    known = dict(adjusted)
    stations = list(adjusted)
    while stations:
        found: dict[str, dict[str, complex]] = defaultdict(dict)
        for station in stations:
            for target, place in _polar_points(measurements, station, known, shots.warnings):
                if target not in left_alone:
                    found[target][station] = place
        for target, places in found.items():
            known[target] = shots.places[target] = sum(places.values()) / len(places)
            shots.sights += [(station, target) for station in places]
            if len(places) > 1:
                gap = max(abs(first - second) for first, second in combinations(places.values(), 2))
                origin = measurements.origin(target)
                shots.warnings.append(problem("shot_twice", origin, point=target, stations=tuple(places), gap=gap))
        stations = list(found)
    return shots


def _polar_points(
    measurements: Measurements, station: str, known: dict[str, complex], warnings: list[Problem]
) -> Iterator[tuple[str, complex]]:
    sides = {target: side for target, side in measurements.sides.get(station, {}).items() if target not in known}
    circles = measurements.circles.get(station, ()) if sides else ()
    zeros = {}
    for circle in circles:
        reach = max((side.value for target, side in sides.items() if target in circle.directions), default=0.0)
        if reach and (found := _orientations(measurements, station, circle.directions, known)):
            zeros[circle] = mean_angle(found)
            if (spread := angle_spread(found)) > max(_DOUBTFUL_SPREAD, _DOUBTFUL_SHIFT / reach):
                warnings.append(problem("shots_doubtful", measurements.origin(station), station=station, spread=spread))
    for target, side in sides.items():
        bearing = measurements.bearings.get((station, target))
        sighting = measurements.circle(station, target)
        if bearing is None and sighting in zeros:
            bearing = zeros[sighting] + sighting.directions[target]
        if bearing is not None:
            yield target, known[station] + polar(bearing, side.value)


def _orientations(
    measurements: Measurements, station: str, directions: dict[str, float], known: dict[str, complex]
) -> list[float]:
    """The bearing of the circle's zero, as each known target gives it."""
    zeros = []
    for target, direction in directions.items():
        if target in known and abs(known[target] - known[station]) >= SAME_PLACE:
            zeros.append(bearing_of(known[target] - known[station]) - direction)
        elif (station, target) in measurements.bearings:
            zeros.append(measurements.bearings[station, target] - direction)
    return zeros
