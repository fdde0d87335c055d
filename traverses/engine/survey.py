"""What was given and measured, whichever file it came from.

Runs store these classes field by field: add fields at the end, with defaults, and never rename or reorder them.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from traverses.engine.problems import NOWHERE, Origin, Problem, Refusal, problem
from traverses.engine.units import Units

Role = Literal["fixed", "weighted", "free", "check", "new", "listed", "unused"]
"""What a point's coordinates are for, the most binding first.

fixed: held. weighted: observed, with the control's precision. free: the datum of a free network. check: compared with
the result. new: approximate. listed: an instrument's, often dummies, and ignored until the user makes them control.
unused: the file keeps the point out of the adjustment.
"""

Kind = Literal[
    "direction",
    "angle",
    "bearing",
    "azimuth",
    "distance",
    "slope_distance",
    "zenith",
    "height_difference",
    "east",
    "north",
    "height",
    "vector_east",
    "vector_north",
    "vector_up",
]

ROLES: tuple[Role, ...] = get_args(Role)
CONTROL_ROLES = frozenset({"fixed", "weighted", "free", "check"})
ANGULAR_KINDS = frozenset({"direction", "angle", "bearing", "azimuth", "zenith"})

_SAME_COORDINATE = 0.00005


class Point(NamedTuple):
    name: str
    east: float | None
    north: float | None
    height: float | None = None
    origin: Origin = NOWHERE
    role: Role = "fixed"
    height_role: Role | None = None
    """Where it differs from the role in plan."""

    @property
    def role_in_height(self) -> Role:
        return self.height_role or self.role


class Sight(NamedTuple):
    """One row of a field book, as recorded."""

    station: str
    target: str
    setup: int
    """Sights of one set-up share the circle's zero."""
    direction: float | None = None
    distance: float | None = None
    slope_distance: float | None = None
    zenith: float | None = None
    instrument_height: float | None = None
    target_height: float | None = None
    origin: Origin = NOWHERE
    height_difference: float | None = None
    """From the instrument's axis to the target, where it was recorded in place of a zenith angle."""
    sd_direction: float | None = None
    sd_distance: float | None = None
    sd_zenith: float | None = None
    code: str = ""
    """The crew's remark."""


class Observation(NamedTuple):
    """One value. `at` is (station, target), (station, backsight, foresight) for an angle, or (point,) for a coordinate.

    A "bearing" is known and errorless; an "azimuth" is observed. Slope distances and zenith angles are Cartesian here:
    those that need curvature and refraction come as sights.
    """

    kind: Kind
    at: tuple[str, ...]
    value: float
    origin: Origin = NOWHERE
    setup: int = 0
    """The set that a direction belongs to, numbered along with the sights' set-ups."""
    sd: float | None = None
    """None takes the instrument's precision, and 0 holds the value exactly."""
    instrument_height: float = 0.0
    target_height: float = 0.0
    correlations: tuple[float, ...] = ()
    """The correlation coefficients with the observations that follow it."""


@dataclass(frozen=True)
class NetworkSettings:
    """What a file that is written for least squares says about its statistics."""

    a_priori: bool = False
    """Do not scale the standard deviations by the a posteriori variance."""
    confidence: float = 0.95


@dataclass(frozen=True)
class Survey:
    points: tuple[Point, ...] = ()
    sights: tuple[Sight, ...] = ()
    observations: tuple[Observation, ...] = ()
    routes: tuple[tuple[str, ...], ...] = ()
    """The order of the stations, where the file states it."""
    units: Units = field(default_factory=Units)
    """The units of the record, in which a slip of the pen is looked for."""
    warnings: tuple[Problem, ...] = ()
    network: NetworkSettings | None = None
    """Where it is given, least squares is the default method."""


def observed_names(survey: Survey) -> set[str]:
    names = {sight.station for sight in survey.sights} | {sight.target for sight in survey.sights}
    return names.union(*(one.at for one in survey.observations))


def merge(surveys: Sequence[Survey]) -> Survey:
    """Join the surveys of several files. Refuses one name with two different coordinates."""
    sights: list[Sight] = []
    observations: list[Observation] = []
    offset = 0
    for survey in surveys:
        sights += [s._replace(setup=s.setup + offset) for s in survey.sights] if offset else survey.sights
        observations += [o._replace(setup=o.setup + offset) for o in survey.observations]
        setups = [s.setup for s in survey.sights] + [o.setup for o in survey.observations]
        offset += max(setups, default=-1) + 1
    measured = next((survey.units for survey in surveys if survey.sights or survey.observations), Units())
    axes = next((survey.units.axes for survey in surveys if survey.units.axes), "")
    return Survey(
        points=unique_points(point for survey in surveys for point in survey.points),
        sights=tuple(sights),
        observations=tuple(observations),
        routes=tuple(route for survey in surveys for route in survey.routes),
        units=Units(measured.angle, measured.length, axes),
        warnings=tuple(warning for survey in surveys for warning in survey.warnings),
        network=next((survey.network for survey in surveys if survey.network), None),
    )


def unique_points(points: Iterable[Point]) -> tuple[Point, ...]:
    """Keep each name once, completing it from its repetitions. Only control can contradict control."""
    kept: dict[str, Point] = {}
    conflicts = []
    for point in points:
        first = kept.setdefault(point.name, point)
        if first is point:
            continue
        pairs = zip(_as_control(first), _as_control(point), strict=True)
        gap = math.hypot(*(a - b for a, b in pairs if a is not None and b is not None))
        if gap > _SAME_COORDINATE:
            conflicts.append(_conflict(first, point, gap))
            continue
        plan = min(first, point, key=lambda one: (one.east is None, ROLES.index(one.role)))
        level = min(first, point, key=lambda one: (one.height is None, ROLES.index(one.role_in_height)))
        height_role = None if level.role_in_height == plan.role else level.role_in_height
        kept[point.name] = plan._replace(height=level.height, height_role=height_role)
    if conflicts:
        raise Refusal(conflicts)
    return tuple(kept.values())


def _as_control(point: Point) -> tuple[float | None, ...]:
    plan = (point.east, point.north) if point.role in CONTROL_ROLES else (None, None)
    return (*plan, point.height if point.role_in_height in CONTROL_ROLES else None)


def _conflict(first: Point, second: Point, gap: float) -> Problem:
    other = first.origin.file + (f", line {first.origin.line}" if first.origin.line else "")
    return problem("two_coordinates", second.origin, point=second.name, gap=gap, other=other)
