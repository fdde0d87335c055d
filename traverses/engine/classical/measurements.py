"""A survey as the classical methods see it: mean directions, mean sides, control and known bearings."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from traverses.engine.classical.circles import Circle, DirectionSet, Reading, Turn, join_sets
from traverses.engine.faces import reduce_to_face_one
from traverses.engine.geometry import SAME_PLACE, angle_spread, bearing_of, on_circle, position, signed
from traverses.engine.observations import in_plan
from traverses.engine.precision import Precision
from traverses.engine.problems import NOWHERE, Origin, Problem, problem, refusal
from traverses.engine.survey import Observation, Survey

_ONLY_IN_HEIGHT = ("height_difference", "height")


class Side(NamedTuple):
    """The horizontal distances measured between two points, from either end."""

    value: float
    sources: tuple[Observation, ...]

    @property
    def spread(self) -> float | None:
        values = [source.value for source in self.sources]
        return max(values) - min(values) if len(values) > 1 else None


@dataclass(frozen=True)
class Measurements:
    control: dict[str, complex]
    circles: dict[str, list[Circle]]
    """By station, in the order of occupation."""
    sides: dict[str, dict[str, Side]]
    """By either end, then by the other."""
    bearings: dict[tuple[str, str], float]
    """Both ways."""
    mentions: dict[str, Origin]
    """Where each observed point is first named, in the order of the record."""
    warnings: tuple[Problem, ...] = ()

    @cached_property
    def occupation(self) -> dict[str, int]:
        return {station: index for index, station in enumerate(self.circles)}

    def circle(self, station: str, target: str) -> Circle | None:
        for circle in self.circles.get(station, ()):
            if target in circle.directions:
                return circle
        return None

    def turn(self, station: str, backsight: str, foresight: str) -> Turn | None:
        circle = self.circle(station, foresight)
        return circle.turn(backsight, foresight) if circle and backsight in circle.directions else None

    def side(self, start: str, end: str) -> Side | None:
        return self.sides.get(start, {}).get(end)

    def origin(self, point: str) -> Origin:
        return self.mentions.get(point, NOWHERE)

    def is_known(self, station: str, target: str) -> bool:
        return (station, target) in self.bearings or (station in self.control and target in self.control)

    def known_bearing(self, station: str, target: str) -> float:
        if (station, target) in self.bearings:
            return self.bearings[station, target]
        return bearing_of(self.between(station, target))

    def between(self, start: str, end: str) -> complex:
        """The coordinate difference of two control points, which must not coincide."""
        difference = self.control[end] - self.control[start]
        if abs(difference) < SAME_PLACE:
            raise refusal("same_place", first=start, second=end)
        return difference

    def known_targets(self, station: str, neighbour: str) -> list[str]:
        """The targets that can orient the side from the station to its neighbour."""
        circle = self.circle(station, neighbour)
        targets = circle.directions if circle else {}
        return [target for target in targets if target != neighbour and self.is_known(station, target)]


def average(survey: Survey, precision: Precision) -> Measurements:
    """Average the faces and sets, and each side's measurements from both ends."""
    sights, _, warnings = reduce_to_face_one(survey.sights)
    observations = [*in_plan(sights, warnings), *survey.observations]
    mentions: dict[str, Origin] = {}
    for observation in (one for one in observations if one.kind not in _ONLY_IN_HEIGHT):
        for name in observation.at:
            if name not in mentions:
                mentions[name] = observation.origin
    control = {
        point.name: position(point.east, point.north)
        for point in survey.points
        if point.role == "fixed" and point.east is not None and point.north is not None
    }
    circles, sides = _circles(observations), _sides(observations)
    warnings += _disagreeing_directions(circles, precision.for_screening())
    warnings += _disagreeing_sides(sides, precision.for_screening())
    return Measurements(control, circles, sides, _bearings(observations), mentions, tuple(warnings))


def _circles(observations: Iterable[Observation]) -> dict[str, list[Circle]]:
    sets: dict[str, dict[int, DirectionSet]] = defaultdict(dict)
    for index, observation in enumerate(observations):
        at = observation.at
        if observation.kind == "direction":
            one = sets[at[0]].setdefault(observation.setup, {})
            one.setdefault(at[1], []).append(Reading(observation.value, observation))
        elif observation.kind == "angle":
            back, forward = Reading(0.0, observation), Reading(observation.value, observation)
            sets[at[0]][-1 - index] = {at[1]: [back], at[2]: [forward]}
    return {station: join_sets(station, list(found.values())) for station, found in sets.items()}


def _sides(observations: Iterable[Observation]) -> dict[str, dict[str, Side]]:
    readings = defaultdict(list)
    for observation in observations:
        if observation.kind == "distance":
            readings[frozenset(observation.at)].append(observation)
    sides: dict[str, dict[str, Side]] = defaultdict(dict)
    for sources in readings.values():
        start, end = sources[0].at
        mean = math.fsum([source.value for source in sources]) / len(sources)
        sides[start][end] = sides[end][start] = Side(mean, tuple(sources))
    return dict(sides)


def _bearings(observations: Iterable[Observation]) -> dict[tuple[str, str], float]:
    bearings: dict[tuple[str, str], float] = {}
    for observation in observations:
        if observation.kind == "bearing":
            start, end = observation.at
            if abs(signed(bearings.get((start, end), observation.value) - observation.value)) > 1e-7:
                raise refusal("two_bearings", observation.origin, start=start, end=end)
            bearings[start, end] = on_circle(observation.value)
            bearings[end, start] = on_circle(observation.value + math.pi)
    return bearings


def _disagreeing_directions(circles: dict[str, list[Circle]], precision: Precision) -> Iterator[Problem]:
    tolerance = precision.direction_tolerance
    for circle in (circle for found in circles.values() for circle in found):
        worst, origin, name = tolerance, None, ""
        for one in circle.sets:
            first = next(iter(one))
            for target, readings in one.items():
                spread = angle_spread([reading.value for reading in readings]) if len(readings) > 1 else 0.0
                if len(circle.sets) > 1:
                    spread = max(spread, circle.turn(first, target).spread or 0.0)
                if spread > worst:
                    worst, origin, name = spread, readings[-1].source.origin, target
        if origin is not None:
            yield problem("directions_disagree", origin, station=circle.station, target=name, spread=worst)


def _disagreeing_sides(sides: dict[str, dict[str, Side]], precision: Precision) -> Iterator[Problem]:
    least = precision.distance_tolerance(0.0)
    for start, ends in sides.items():
        for end, side in ends.items():
            if (
                start < end
                and (spread := side.spread or 0.0) > least
                and spread > precision.distance_tolerance(side.value)
            ):
                first, second = side.sources[0].at
                yield problem("distances_disagree", side.sources[-1].origin, start=first, end=second, spread=spread)
