"""Networks of any kinds of observation, each with its own standard deviation, in a Cartesian world."""

import math
import random
from dataclasses import dataclass, replace
from itertools import product

from tests.simulation.field_work import GON
from traverses.engine.problems import Origin
from traverses.engine.survey import NetworkSettings, Observation, Point, Survey

ANGULAR = ("direction", "angle", "azimuth", "bearing", "zenith")
SD_ANGLE, SD_LENGTH = 0.001 * GON, 0.003

_AXES = {
    "east": 0,
    "north": 1,
    "height": 2,
    "vector_east": 0,
    "vector_north": 1,
    "vector_up": 2,
    "height_difference": 2,
}


def true_value(kind, at, places):
    """A direction comes as a bearing."""
    start = places[at[0]] if len(at) > 1 else (0, 0, 0)
    east, north, up = leg = [far - near for far, near in zip(places[at[-1]], start, strict=True)]
    if kind in _AXES:
        return leg[_AXES[kind]]
    if kind == "angle":
        return (math.atan2(east, north) - true_value("azimuth", at[:2], places)) % math.tau
    level = math.hypot(east, north)
    others = {"distance": level, "slope_distance": math.hypot(level, up), "zenith": math.atan2(level, up)}
    return others.get(kind, math.atan2(east, north) % math.tau)


@dataclass(frozen=True)
class Network:
    truth: dict[str, tuple[float, float, float]]
    roles: dict[str, str]
    """Of the points that come with their true coordinates."""
    observations: tuple[Observation, ...]
    a_priori: bool = True

    @property
    def survey(self):
        points = tuple(Point(name, *self.truth[name], role=role) for name, role in self.roles.items())
        return Survey(points, observations=self.observations, network=NetworkSettings(self.a_priori))

    def with_error(self, index, error):
        one = self.observations[index]
        return self.with_changed(
            index, value=(one.value + error) % math.tau if one.kind in ANGULAR else one.value + error
        )

    def with_changed(self, index, **fields):
        changed = self.observations[index]._replace(**fields)
        return replace(self, observations=(*self.observations[:index], changed, *self.observations[index + 1 :]))

    def index(self, kind, *at):
        return next(index for index, one in enumerate(self.observations) if one[:2] == (kind, at))

    def errors(self, points):
        """How far each of a result's points lies from its true place."""
        pairs = {p.name: zip(p[1:4], self.truth[p.name], strict=True) for p in points}
        return {name: math.hypot(*(a - b for a, b in pair if a is not None)) for name, pair in pairs.items()}


def measure(truth, roles, wanted, *, seed=1, noise=1.0):
    """`wanted` holds (kind, name, …), or the same as one string. Each station reads one set of directions.

    `roles` may be just the names of the fixed points.
    """
    truth = {name: (*place, 0.0)[:3] for name, place in truth.items()}
    chance, setups, observations = random.Random(f"readings {seed}"), {}, []
    for line, entry in enumerate(wanted, 1):
        kind, *at = entry.split() if isinstance(entry, str) else entry
        setup, zero = setups.setdefault(at[0], (len(setups), chance.uniform(0, math.tau)))
        sd = 0.0 if kind == "bearing" else SD_ANGLE if kind in ANGULAR else SD_LENGTH
        value = chance.gauss(true_value(kind, at, truth), sd * noise) - (zero if kind == "direction" else 0)
        value = value % math.tau if kind in ANGULAR else value
        observations.append(Observation(kind, tuple(at), value, Origin("network", line), setup, sd))
    return Network(truth, roles if isinstance(roles, dict) else dict.fromkeys(roles, "fixed"), tuple(observations))


def lattice(columns, rows, *, seed=1):
    """Points "column-row", roughly 200 m apart, on rolling ground."""
    chance = random.Random(f"shape {seed}")
    return {
        f"{column}-{row}": (
            round(412_000 + 200 * column + chance.uniform(-50, 50), 4),
            round(5_318_000 + 200 * row + chance.uniform(-50, 50), 4),
            round(chance.uniform(400, 440), 4),
        )
        for column, row in product(range(columns), range(rows))
    }


def to_nearest(truth, kinds, count, stations=None, targets=None):
    """From each station, these kinds of observation to its nearest targets."""
    wanted = []
    for station in stations or truth:
        others = sorted(set(targets or truth) - {station}, key=lambda name: math.dist(truth[name], truth[station]))
        wanted += [(kind, station, target) for target in others[:count] for kind in kinds]
    return wanted


def mesh(kinds=("direction", "distance"), size=4, *, role="fixed", seed=1, noise=1.0):
    """A square lattice in which each point sights its six nearest, with control at the corners."""
    truth = lattice(size, size, seed=seed)
    corners = [f"{column}-{row}" for column, row in product((0, size - 1), repeat=2)]
    return measure(
        truth, dict.fromkeys(corners if role else (), role), to_nearest(truth, kinds, 6), seed=seed, noise=noise
    )


def free_stations(length=8, *, seed=1):
    """A row of free stations along two rows of marks. The only control is a mark at either end."""
    truth = lattice(length, 3, seed=seed)
    stations = [name for name in truth if name.endswith("-1")]
    wanted = to_nearest(truth, ("direction", "distance"), 6, stations, truth.keys() - stations)
    return measure(truth, ["0-0", f"{length - 1}-2"], wanted, seed=seed)
