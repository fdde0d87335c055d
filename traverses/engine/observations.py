"""A survey as single observations: the two faces of a sight averaged, and every other repetition kept."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from traverses.engine.faces import face_pairs, mean_of_faces, reduce_to_face_one
from traverses.engine.options import Exclusion, Options
from traverses.engine.problems import Problem, Refusal, problem
from traverses.engine.reductions import EARTH_RADIUS, REFRACTION, bend_of, horizontal_distance, rise
from traverses.engine.survey import CONTROL_ROLES, Observation, Sight, Survey

# Instrument and target heights are taped.
_SD_OF_HEIGHTS = 0.002


@dataclass(frozen=True)
class Observed:
    observations: list[Observation]
    excluded: dict[int, str]
    """The user's reasons, by index."""
    warnings: list[Problem]

    @property
    def kept(self) -> list[Observation]:
        if not self.excluded:
            return self.observations
        return [one for index, one in enumerate(self.observations) if index not in self.excluded]


def single_observations(survey: Survey, options: Options) -> Observed:
    sights, warnings = mean_of_faces(survey.sights, options.precision)
    observations = [
        *in_plan(sights, warnings),
        *(_height_observation(sight, options) for sight in _giving_heights(sights, survey, warnings)),
        *survey.observations,
        *_weighted_control(survey, options.control_sd),
    ]
    return Observed(observations, _excluded(observations, options.exclusions, warnings), warnings)


def with_faces_apart(survey: Survey, options: Options) -> Survey:
    """What the exclusions leave, for the classical methods. Each face keeps its row, so that it can be corrected.

    An exclusion names the mean of two faces, and takes both.
    """
    observed = single_observations(survey, options)
    gone = {(*one[:2], one.origin) for one in (observed.observations[index] for index in observed.excluded)}
    gone |= {("height_difference", at, origin) for kind, at, origin in gone if kind == "zenith"}
    readings = (
        one
        for pair in face_pairs(*reduce_to_face_one(survey.sights)[:2])
        for one in in_plan(pair, [])
        if (*one[:2], pair[0].origin) not in gone
    )
    others = [one for one in survey.observations if one.kind != "height_difference"]
    others += height_differences(survey, options, [])
    kept = (*readings, *(one for one in others if (*one[:2], one.origin) not in gone))
    # The classical methods compare the readings that are kept.
    warnings = (one for one in observed.warnings if one.code not in ("directions_disagree", "distances_disagree"))
    return replace(survey, sights=(), observations=kept, warnings=(*survey.warnings, *warnings))


def in_plan(sights: Iterable[Sight], warnings: list[Problem]) -> Iterator[Observation]:
    for sight in sights:
        at = sight[:2]
        if sight.direction is not None:
            yield Observation("direction", at, sight.direction, sight.origin, sight.setup, sight.sd_direction)
        if (distance := sight.distance or horizontal_distance(sight)) is not None:
            yield Observation("distance", at, distance, sight.origin, sight.setup, sight.sd_distance)
        elif sight.slope_distance is not None and sight.zenith is None:
            warnings.append(problem("slope_without_zenith", sight.origin, station=sight.station, target=sight.target))


def height_differences(survey: Survey, options: Options, warnings: list[Problem]) -> list[Observation]:
    """Those that were levelled, and the trigonometric ones. A zenith angle may borrow its side from another sight."""
    levelled = [one for one in survey.observations if one.kind == "height_difference"]
    if not any(map(_is_inclined, survey.sights)):
        return levelled
    sights, bend = mean_of_faces(survey.sights, options.precision)[0], bend_of(options.reduction)
    doubted = {one.at for one in options.exclusions if one.kind == "distance"}
    lending = (sight for sight in sights if sight[:2] not in doubted)
    sides = {frozenset(s[:2]): level for s in lending if (level := horizontal_distance(s, bend)) is not None}
    sights = [
        s._replace(distance=sides.get(frozenset(s[:2]))) if s.distance is None and s.slope_distance is None else s
        for s in sights
    ]
    sights = [sight for sight in sights if rise(sight) is not None]
    usable = _giving_heights(sights, survey, warnings)
    # A ring has a misclosure to show even without a known height.
    usable = usable or [s for s in sights if s.instrument_height is not None and s.target_height is not None]
    return [*(_height_observation(sight, options) for sight in usable), *levelled]


def _is_inclined(sight: Sight) -> bool:
    return sight.zenith is not None or sight.height_difference is not None


def _giving_heights(sights: Sequence[Sight], survey: Survey, warnings: list[Problem]) -> list[Sight]:
    """Heights are computed only where they hang on a known one: many a field book records them carelessly."""
    steep = list(filter(_is_inclined, sights))
    if not steep:
        return []
    known = {p.name for p in survey.points if p.height is not None and p.role_in_height in CONTROL_ROLES}
    known |= {one.at[0] for one in survey.observations if one.kind == "height"}
    has_target_heights = any(sight.target_height is not None for sight in steep)
    usable = [sight for sight in steep if sight.target_height is not None or not has_target_heights]
    levelled = (one.at for one in survey.observations if one.kind in ("height_difference", "vector_up"))
    reached = _reached(known, [*(sight[:2] for sight in usable), *levelled])
    usable = [sight for sight in usable if sight.station in reached]
    if not usable:
        warnings.append(problem("no_known_height"))
    elif len(usable) < len(steep):
        warnings.append(problem("heights_left_out", count=len(steep) - len(usable)))
    if bare := next((s for s in usable if s.instrument_height is None or s.target_height is None), None):
        warnings.append(problem("heights_taken_as_zero", bare.origin, station=bare.station))
    return usable


def _height_observation(sight: Sight, options: Options) -> Observation:
    heights, precision = (sight.instrument_height or 0.0, sight.target_height or 0.0), options.precision
    if (up := rise(sight, bend_of(options.reduction))) is None:
        assert sight.zenith is not None
        return Observation("zenith", sight[:2], sight.zenith, sight.origin, sight.setup, sight.sd_zenith, *heights)
    level = horizontal_distance(sight) or 0.0
    slope = math.hypot(level, up)
    sd = math.hypot(
        level * (sight.sd_zenith or precision.direction),
        up / slope * (sight.sd_distance or precision.of_distance(slope)) if slope else 0.0,
        # Near the ground, refraction is uncertain by as much as its usual value.
        REFRACTION * level**2 / (2 * EARTH_RADIUS),
        _SD_OF_HEIGHTS,
    )
    return Observation("height_difference", sight[:2], up + heights[0] - heights[1], sight.origin, sight.setup, sd)


def _reached(start: set[str], links: Iterable[tuple[str, ...]]) -> set[str]:
    around = defaultdict(set)
    for first, second in links:
        around[first].add(second)
        around[second].add(first)
    reached, frontier = set(start), start
    while frontier := set().union(*(around[name] for name in frontier)) - reached:
        reached |= frontier
    return reached


def _weighted_control(survey: Survey, sd: float) -> Iterator[Observation]:
    weighted = [point for point in survey.points if "weighted" in (point.role, point.height_role)]
    observed = set().union(*(s[:2] for s in survey.sights), *(o.at for o in survey.observations)) if weighted else ()
    for point in (point for point in weighted if point.name in observed):
        if point.role == "weighted" and point.east is not None and point.north is not None:
            yield Observation("east", (point.name,), point.east, point.origin, sd=sd)
            yield Observation("north", (point.name,), point.north, point.origin, sd=sd)
        if point.role_in_height == "weighted" and point.height is not None:
            yield Observation("height", (point.name,), point.height, point.origin, sd=sd)


def _excluded(
    observations: Sequence[Observation], exclusions: Sequence[Exclusion], warnings: list[Problem]
) -> dict[int, str]:
    wanted = defaultdict(list)
    for exclusion in exclusions:
        wanted[exclusion.kind, exclusion.at].append(exclusion)
    found, used = {}, set()
    for index, observation in enumerate(observations if wanted else ()):
        for one in wanted.get(observation[:2], ()):
            if one.key in ("", observation.origin.key) and one.line in (None, observation.origin.line):
                found[index] = one.reason
                used.add(one)
    unused = [(one, problem("exclusion_unused", kind=one.kind, at=one.at)) for one in exclusions if one not in used]
    # A stored row may have gone since it was excluded; an exclusion that was typed is simply wrong.
    if typed := [fault for one, fault in unused if not one.key]:
        raise Refusal(typed)
    warnings += [fault for _, fault in unused]
    return found
