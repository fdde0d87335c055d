"""Bring readings of the second telescope face to the first."""

import math
from collections.abc import Sequence

from traverses.engine.geometry import GON, on_circle, signed
from traverses.engine.problems import Problem, problem
from traverses.engine.survey import Sight

_OPPOSITE = math.pi - 1 * GON


def reduce_to_face_one(sights: Sequence[Sight]) -> tuple[list[Sight], list[bool], list[Problem]]:
    """Return the sights in face I, whether each was read in face II, and warnings.

    The zenith angle tells the face. Without one, a reading opposite the set's first to that target is face II.
    """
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
        reduced.append(in_face_one)
        second_face.append(turned)
    return reduced, second_face, list(doubts.values())


def _turn(sight: Sight) -> Sight:
    return sight._replace(
        direction=None if sight.direction is None else on_circle(sight.direction - math.pi),
        zenith=None if sight.zenith is None else math.tau - sight.zenith,
    )
