"""Observe points of known position, as a crew would."""

import math
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from traverses.engine.problems import Origin
from traverses.engine.survey import Point, Sight, Survey

GON = math.pi / 200

Place = tuple[float, float]
"""East and north."""


@dataclass(frozen=True)
class Noise:
    """Standard deviations of one reading, in radians and metres."""

    direction: float
    distance: float
    both_ways: bool = True
    """Measure each side from both ends, not just forwards."""


EXACT = Noise(0.0, 0.0)
TOTAL_STATION = Noise(0.001 * GON, 0.003)


@dataclass(frozen=True)
class Simulation:
    truth: dict[str, Place]
    control: tuple[str, ...]
    runs: tuple[tuple[str, ...], ...]
    """The stations of each traverse, without the orientation targets."""
    sights: tuple[Sight, ...]

    @property
    def survey(self) -> Survey:
        points = (
            Point(name, *self.truth[name], origin=Origin("control.csv", line))
            for line, name in enumerate(self.control, 2)
        )
        return Survey(points=tuple(points), sights=self.sights)

    def control_csv(self) -> str:
        rows = (f"{name},{self.truth[name][0]:.4f},{self.truth[name][1]:.4f}\n" for name in self.control)
        return "point,east [m],north [m]\n" + "".join(rows)

    def field_book_csv(self) -> str:
        rows = (
            f"{s.station},{s.target},{s.direction / GON:.5f},{'' if s.distance is None else f'{s.distance:.4f}'}\n"
            for s in self.sights
        )
        return "station,target,direction [gon],distance [m]\n" + "".join(rows)

    def write(self, folder: Path) -> list[Path]:
        """Write field-book.csv and, if there is control, control.csv."""
        texts = {"field-book.csv": self.field_book_csv()} | (
            {"control.csv": self.control_csv()} if self.control else {}
        )
        for name, text in texts.items():
            (folder / name).write_text(text, encoding="utf-8")
        return [folder / name for name in texts]

    def with_wrong_direction(self, station: str, target: str, error: float) -> "Simulation":
        """On a foresight, this makes the station's angle too large by the error."""
        return self._changed(
            lambda s: s._replace(direction=(s.direction + error) % math.tau) if s[:2] == (station, target) else s
        )

    def with_wrong_side(self, start: str, end: str, error: float) -> "Simulation":
        """Every measurement of the side is too long by the error."""
        return self._changed(
            lambda s: s._replace(distance=s.distance + error) if {*s[:2]} == {start, end} and s.distance else s
        )

    def largest_error(self, points: Iterable) -> float:
        """The farthest that any of a result's points lies from its true place."""
        return max(math.dist((point.east, point.north), self.truth[point.name]) for point in points)

    def _changed(self, change: Callable[[Sight], Sight]) -> "Simulation":
        return replace(self, sights=tuple(map(change, self.sights)))


def observe(
    truth: dict[str, Place],
    control: Iterable[str],
    runs: Iterable[Sequence[str]],
    rays: Iterable[tuple[str, str]] = (),
    shots: Iterable[tuple[str, str]] = (),
    *,
    noise: Noise = EXACT,
    seed: int = 1,
) -> Simulation:
    """Read one set at every station of the runs.

    `rays` are further sights (station, target) with a direction alone, and `shots` those with a distance too.
    """
    runs = tuple(map(tuple, runs))
    measured: dict[str, dict[str, bool]] = {station: {} for run in runs for station in run}
    for station, target in rays:
        measured.setdefault(station, {})[target] = False
    for start, end in (side for run in runs for side in pairwise(run)):
        measured[start][end], measured[end][start] = True, noise.both_ways
    for station, target in shots:
        measured.setdefault(station, {})[target] = True

    chance = random.Random(f"readings {seed}")
    sights: list[Sight] = []
    for setup, (station, targets) in enumerate(measured.items()):
        zero = chance.uniform(0, math.tau)
        for target, has_distance in targets.items():
            east, north = (far - near for far, near in zip(truth[target], truth[station], strict=True))
            direction = (chance.gauss(math.atan2(east, north), noise.direction) - zero) % math.tau
            distance = chance.gauss(math.hypot(east, north), noise.distance) if has_distance else None
            origin = Origin("field-book.csv", len(sights) + 2)
            sights.append(Sight(station, target, setup, direction, distance, origin=origin))
    return Simulation(truth, tuple(control), runs, tuple(sights))
