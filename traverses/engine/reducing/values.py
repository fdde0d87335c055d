"""Reduce each recorded value, and keep the steps."""

import math
from collections.abc import Mapping, Sequence

from traverses.engine.faces import face_pairs, reduce_to_face_one
from traverses.engine.geometry import on_circle
from traverses.engine.reducing.lines import UNREDUCED, Line, Lines
from traverses.engine.reducing.working import ReducedSight
from traverses.engine.reductions import horizontal_distance, slope_distance
from traverses.engine.survey import Observation, Sight

REDUCED_KINDS = frozenset({"direction", "angle", "distance", "slope_distance", "zenith"})


def reduce_sight(recorded: Sight, levelled: Sight, lines: Lines, bend: float) -> tuple[Sight, ReducedSight]:
    """`levelled` is the same sight in face I, without index error.

    The reduced sight has its distance on the grid. Its slope distance stays on the ground, for the heights.
    """
    at, factor = recorded[:2], lines.applied_factor
    line = lines.by_ends.get(at, UNREDUCED)
    if factor != 1:
        distance, slope = (length and length / factor for length in (levelled.distance, levelled.slope_distance))
        levelled = levelled._replace(distance=distance, slope_distance=slope)
    level, slope = horizontal_distance(levelled, bend), slope_distance(levelled, bend)
    steps = _steps(at, recorded, level, line, factor, line.arc_to_chord if recorded.direction is not None else None)
    if level is not None and recorded.distance is None and slope is not None:
        flat = level if levelled.zenith is None else slope * math.sin(levelled.zenith)
        curvature = level - flat if bend and levelled.zenith is not None else None
        steps = steps._replace(zenith=levelled.zenith, to_horizontal=flat - slope, curvature=curvature)
    direction = recorded.direction
    if direction is not None and line.arc_to_chord:
        direction = on_circle(direction + line.arc_to_chord)
    return recorded._replace(direction=direction, distance=steps.reduced, slope_distance=slope), steps


def with_lone_zeniths_reduced(sights: Sequence[Sight], lines: Lines) -> tuple[Sight, ...]:
    """A zenith angle without a distance in either face gets its distance from the grid, and must give the same rise."""
    if not lines.by_ends or all(s.zenith is None or s.distance or s.slope_distance for s in sights):
        return tuple(sights)
    in_face_one, second_face, _ = reduce_to_face_one(sights)
    pairs = face_pairs(in_face_one, second_face)
    lone = {s for pair in pairs if not any(s.distance or s.slope_distance for s in pair) for s in pair}
    return tuple(
        s._replace(zenith=_zenith_on_grid(s.zenith, lines.by_ends[s[:2]])) if s.zenith and turned in lone else s
        for s, turned in zip(sights, in_face_one, strict=True)
    )


def _zenith_on_grid(zenith: float, line: Line) -> float:
    return on_circle(math.atan2(line.factor * math.sin(zenith), math.cos(zenith)))


def reduce_observation(
    one: Observation, lines: Lines, places: Mapping[str, complex]
) -> tuple[Observation, ReducedSight | None]:
    """Slope distances and zenith angles are Cartesian here: their horizontal part is scaled, and their rise stays."""
    line, factor = lines.by_ends.get(one.at[:2], UNREDUCED), lines.applied_factor
    if one.kind == "distance":
        steps = _steps(one.at, one, one.value / factor, line, factor, None)
        return one._replace(value=one.value * lines.scale(one.at)), steps
    if one.kind in ("direction", "angle") and line.arc_to_chord is not None:
        turn = lines.turn(one.at)
        return one._replace(value=on_circle(one.value + turn)), _steps(one.at, one, None, line, factor, turn)
    if one.kind == "zenith":
        return one._replace(value=_zenith_on_grid(one.value, line)), None
    if one.kind == "slope_distance":
        slope = one.value / factor
        level = min(abs(places[one.at[0]] - places[one.at[1]]), slope) if places.keys() >= set(one.at) else slope
        value = math.sqrt(slope**2 + (line.factor**2 - 1) * level**2)
        return one._replace(value=value), _steps(one.at, one, level, line, factor, None)._replace(reduced=value)
    return one, None


def _steps(
    at: tuple[str, ...], source: Sight | Observation, level: float | None, line: Line, factor: float, turn: float | None
) -> ReducedSight:
    if level is None:
        return ReducedSight._make((at, source.origin, *[None] * 11, turn))
    recorded = (source.distance or source.slope_distance or 0.0) if isinstance(source, Sight) else source.value
    on_ellipsoid = level * (line.ellipsoid_factor or 1.0)
    reduced = level * line.factor
    return ReducedSight(
        *(at, source.origin, recorded, None, None if factor == 1 else recorded / factor - recorded, None, None, level),
        *(line.height, None if line.ellipsoid_factor is None else on_ellipsoid - level),
        *(line.grid_factor, None if line.grid_factor is None else reduced - on_ellipsoid, reduced, turn),
    )
