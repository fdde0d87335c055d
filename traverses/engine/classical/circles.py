"""Join the sets of one station into one list of directions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from traverses.engine.geometry import angle_spread, mean_angle, on_circle, signed
from traverses.engine.survey import Observation

_ROUNDS = 500
_SETTLED = 1e-13


class Reading(NamedTuple):
    value: float
    source: Observation


DirectionSet = dict[str, list[Reading]]


class Turn(NamedTuple):
    """A measured angle, clockwise from backsight to foresight."""

    station: str
    backsight: str
    foresight: str
    value: float
    count: int  # type: ignore[assignment]
    spread: float | None
    sources: tuple[Observation, ...]


@dataclass(frozen=True, eq=False)
class Circle:
    """The mean directions of a station's sets, as far as common targets link them."""

    station: str
    directions: dict[str, float]
    sets: tuple[DirectionSet, ...]

    def turn(self, backsight: str, foresight: str) -> Turn:
        value = on_circle(self.directions[foresight] - self.directions[backsight])
        first = self.sets[0]
        if len(self.sets) == len(first.get(backsight, ())) == len(first.get(foresight, ())) == 1:
            # The usual case in a large network, at a third of the cost.
            sources: tuple[Observation, ...] = first[backsight][0].source, first[foresight][0].source
            return Turn(self.station, backsight, foresight, value, 1, None, sources)
        both = [one for one in self.sets if backsight in one and foresight in one]
        angles = [angle for one in both for angle in _paired_angles(one[backsight], one[foresight])]
        sources = self.sources(backsight) + self.sources(foresight)
        spread = angle_spread(angles) if len(angles) > 1 else None
        return Turn(self.station, backsight, foresight, value, max(len(angles), 1), spread, sources)

    def sources(self, target: str) -> tuple[Observation, ...]:
        return tuple(reading.source for one in self.sets for reading in one.get(target, ()))

    def in_one_set(self, first: str, second: str) -> bool:
        return any(first in one and second in one for one in self.sets)


def _paired_angles(back: list[Reading], forward: list[Reading]) -> list[float]:
    """One angle for each round; a target that was read less often keeps its last reading."""
    rounds = range(max(len(back), len(forward)))
    return [forward[min(i, len(forward) - 1)].value - back[min(i, len(back) - 1)].value for i in rounds]


def join_sets(station: str, sets: Sequence[DirectionSet]) -> list[Circle]:
    """Return one circle for each group of sets that share targets. The group's first set gives the zero."""
    means = [{target: _mean_reading(readings) for target, readings in one.items()} for one in sets]
    if len(sets) == 1:
        return [Circle(station, means[0], (sets[0],))]
    return [Circle(station, directions, tuple(sets[i] for i in group)) for group, directions in join_means(means)]


def _mean_reading(readings: list[Reading]) -> float:
    return on_circle(readings[0].value) if len(readings) == 1 else mean_angle([one.value for one in readings])


def join_means(sets: Sequence[dict[str, float]]) -> Iterator[tuple[list[int], dict[str, float]]]:
    """Yield the indices of each group of sets that share targets, and the group's mean directions."""
    waiting = list(range(len(sets)))
    while waiting:
        group = [waiting.pop(0)]
        directions = dict(sets[group[0]])
        while linked := next((index for index in waiting if not directions.keys().isdisjoint(sets[index])), None):
            waiting.remove(linked)
            group.append(linked)
            zero = _zero(sets[linked], directions)
            directions |= {t: value + zero for t, value in sets[linked].items() if t not in directions}
        yield group, _station_adjustment([sets[i] for i in group], directions) if len(group) > 1 else directions


def _zero(readings: dict[str, float], directions: dict[str, float]) -> float:
    return mean_angle([directions[target] - value for target, value in readings.items() if target in directions])


def _station_adjustment(sets: list[dict[str, float]], directions: dict[str, float]) -> dict[str, float]:
    """Least squares by turns over the sets' zeros and the directions. Complete sets give the plain mean at once."""
    for _ in range(_ROUNDS):
        turned = defaultdict(list)
        for readings in sets:
            zero = _zero(readings, directions)
            for target, value in readings.items():
                turned[target].append(value + zero)
        previous, directions = directions, {target: mean_angle(values) for target, values in turned.items()}
        if max(abs(signed(directions[target] - previous[target])) for target in directions) < _SETTLED:
            break
    return directions
