"""Join the sets of one station into one list of directions."""

from collections import defaultdict
from collections.abc import Sequence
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
    waiting = [(one, {target: mean_angle([r.value for r in one[target]]) for target in one}) for one in sets]
    circles = []
    while waiting:
        group = [waiting.pop(0)]
        directions = dict(group[0][1])
        while linked := next((entry for entry in waiting if not directions.keys().isdisjoint(entry[1])), None):
            waiting = [entry for entry in waiting if entry is not linked]
            group.append(linked)
            zero = _zero(linked[1], directions)
            directions |= {t: value + zero for t, value in linked[1].items() if t not in directions}
        if len(group) > 1:
            directions = _station_adjustment([means for _, means in group], directions)
        circles.append(Circle(station, directions, tuple(one for one, _ in group)))
    return circles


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
