"""What was given and measured, whichever file it came from.

Runs store these classes field by field: add fields at the end, with defaults, and never rename or reorder them.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from traverses.engine.problems import NOWHERE, Origin, Problem, Refusal, problem
from traverses.engine.units import Units

Role = Literal["fixed", "new"]
Kind = Literal["direction", "angle", "bearing", "distance", "slope_distance", "zenith"]

ANGULAR_KINDS = frozenset({"direction", "angle", "bearing", "zenith"})

_SAME_COORDINATE = 0.00005


class Point(NamedTuple):
    name: str
    east: float | None
    north: float | None
    height: float | None = None
    origin: Origin = NOWHERE
    role: Role = "fixed"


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


class Observation(NamedTuple):
    """One value. `at` is (station, target), or (station, backsight, foresight) for an angle.

    A "bearing" is known and errorless.
    """

    kind: Kind
    at: tuple[str, ...]
    value: float
    origin: Origin = NOWHERE
    setup: int = 0
    """The set that a direction belongs to, numbered along with the sights' set-ups."""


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
    )


def unique_points(points: Iterable[Point]) -> tuple[Point, ...]:
    """Keep each name once, completing it from its repetitions."""
    kept: dict[str, Point] = {}
    conflicts = []
    for point in points:
        first = kept.setdefault(point.name, point)
        if first is point:
            continue
        pairs = [(first.east, point.east), (first.north, point.north), (first.height, point.height)]
        gap = math.hypot(*(a - b for a, b in pairs if a is not None and b is not None))
        if gap > _SAME_COORDINATE:
            conflicts.append(_conflict(first, point, gap))
            continue
        if first.east is None:
            first = first._replace(east=point.east, north=point.north)
        kept[point.name] = first._replace(height=point.height) if first.height is None else first
    if conflicts:
        raise Refusal(conflicts)
    return tuple(kept.values())


def _conflict(first: Point, second: Point, gap: float) -> Problem:
    other = first.origin.file + (f", line {first.origin.line}" if first.origin.line else "")
    return problem("two_coordinates", second.origin, point=second.name, gap=gap, other=other)
