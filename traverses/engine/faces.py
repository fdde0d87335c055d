"""Bring readings of the second telescope face to the first."""

import math
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import Any

from traverses.engine.geometry import GON, mean_angle, on_circle, signed
from traverses.engine.precision import Precision
from traverses.engine.problems import Problem, problem
from traverses.engine.survey import Sight

_OPPOSITE = math.pi - 1 * GON


def reduce_to_face_one(sights: Sequence[Sight]) -> tuple[list[Sight], list[bool], list[Problem]]:
    """Return the sights in face I, whether each was read in face II, and warnings.

    The zenith angle tells the face. Without one, a reading opposite the set's first to that target is face II.
    """
    if all((s.zenith or 0.0) <= math.pi for s in sights) and len({s[1:3] for s in sights}) == len(sights):
        return list(map(_without_filler, sights)), [False] * len(sights), []
    first_readings: dict[tuple[int, str], float] = {}
    latest_was_turned: dict[int, bool] = {}
    reduced, second_face = [], []
    doubts: dict[int, Problem] = {}
    for sight in sights:
        key = (sight.setup, sight.target)
        turned = sight.zenith is not None and sight.zenith > math.pi
        if sight.zenith is None and sight.direction is not None:
            if key in first_readings:
                turned = abs(signed(sight.direction - first_readings[key])) > _OPPOSITE
            elif latest_was_turned.get(sight.setup):
                doubt = problem("face_assumed", sight.origin, station=sight.station, target=sight.target)
                doubts.setdefault(sight.setup, doubt)
        in_face_one = _turn(sight) if turned else sight
        if in_face_one.direction is not None:
            first_readings.setdefault(key, in_face_one.direction)
            latest_was_turned[sight.setup] = turned
        reduced.append(_without_filler(in_face_one))
        second_face.append(turned)
    return reduced, second_face, list(doubts.values())


def _without_filler(sight: Sight) -> Sight:
    """Where only the circle was read, field computers fill in a zenith angle of exactly 100 gon."""
    if sight.zenith is None or sight.distance or sight.slope_distance or abs(math.cos(sight.zenith)) > 1e-12:
        return sight
    return sight._replace(zenith=None)


def _turn(sight: Sight) -> Sight:
    return sight._replace(
        direction=None if sight.direction is None else on_circle(sight.direction - math.pi),
        zenith=None if sight.zenith is None else math.tau - sight.zenith,
    )


def without_index_error(sights: Sequence[Sight], second_face: Sequence[bool]) -> list[Sight]:
    """Give each sight in face I the mean zenith angle of both faces: many crews measure the distance in one only."""
    if not any(second_face):
        return list(sights)
    faces: dict[tuple[int, str, float | None], tuple[list[float], list[float]]] = defaultdict(lambda: ([], []))
    for sight, turned in zip(sights, second_face, strict=True):
        if sight.zenith is not None:
            faces[sight.setup, sight.target, sight.target_height][turned].append(sight.zenith)
    means = {key: (fmean(first) + fmean(second)) / 2 for key, (first, second) in faces.items() if first and second}
    return [
        s._replace(zenith=means[key]) if s.zenith is not None and key in means else s
        for s in sights
        for key in ((s.setup, s.target, s.target_height),)
    ]


def mean_of_faces(sights: Sequence[Sight], precision: Precision) -> tuple[list[Sight], list[Problem]]:
    """Average each face II reading with a face I reading of its set. The mean has the origin of the latter."""
    reduced, second_face, warnings = reduce_to_face_one(sights)
    if not any(second_face):
        return reduced, warnings
    means: list[Sight] = []
    for first, *second in face_pairs(reduced, second_face):
        means.append(_mean(first, second[0]) if second else first)
        warnings += _disagreements(first, second[0], precision.for_screening()) if second else ()
    return means, warnings


def face_pairs(reduced: Sequence[Sight], second_face: Sequence[bool]) -> list[tuple[Sight, ...]]:
    """Each face I reading with a face II reading of its set, in this order. One without a partner stands alone."""
    waiting: dict[tuple[int, str, float | None, bool], deque[int]] = defaultdict(deque)
    pairs: list[tuple[Sight, ...]] = []
    for sight, turned in zip(reduced, second_face, strict=True):
        key = (sight.setup, sight.target, sight.target_height)
        if partners := waiting[(*key, not turned)]:
            index = partners.popleft()
            pairs[index] = (pairs[index][0], sight) if turned else (sight, pairs[index][0])
        else:
            waiting[(*key, turned)].append(len(pairs))
            pairs.append((sight,))
    return pairs


def _mean(first: Sight, second: Sight) -> Sight:
    means: dict[str, Any] = {}
    for field in ("direction", "distance", "slope_distance", "zenith", "height_difference"):
        if values := [value for sight in (first, second) if (value := getattr(sight, field)) is not None]:
            means[field] = mean_angle(values) if field == "direction" else sum(values) / len(values)
    return first._replace(**means)


def _disagreements(first: Sight, second: Sight, precision: Precision) -> Iterator[Problem]:
    if first.direction is not None and second.direction is not None:
        spread = abs(signed(first.direction - second.direction))
        if spread > precision.direction_tolerance:
            yield problem(
                "directions_disagree", second.origin, station=first.station, target=first.target, spread=spread
            )
    lengths = [length for sight in (first, second) if (length := sight.slope_distance or sight.distance)]
    if len(lengths) == 2 and (spread := abs(lengths[0] - lengths[1])) > precision.distance_tolerance(lengths[0]):
        yield problem("distances_disagree", second.origin, start=first.station, end=first.target, spread=spread)
