"""From a slope distance and a zenith angle to the horizontal and the vertical."""

import math

from traverses.engine.geometry import SAME_PLACE
from traverses.engine.survey import Sight

EARTH_RADIUS = 6_380_000.0
REFRACTION = 0.13
BEND = (1 - REFRACTION) / (2 * EARTH_RADIUS)
"""How much curvature and refraction add to a zenith angle, per metre."""


def horizontal_distance(sight: Sight) -> float | None:
    if sight.distance is not None:
        return sight.distance
    if sight.slope_distance is None or sight.zenith is None:
        return None
    level = sight.slope_distance * abs(math.sin(sight.zenith))
    return level if level >= SAME_PLACE else None


def rise(sight: Sight) -> float | None:
    """From the instrument's axis to the target: S·cos z + (1 − k)·D²/2R. The sight is in face I."""
    if sight.zenith is None:
        return sight.height_difference
    if sight.slope_distance is not None:
        return (
            sight.slope_distance * math.cos(sight.zenith) + BEND * (sight.slope_distance * math.sin(sight.zenith)) ** 2
        )
    if sight.distance is not None and math.sin(sight.zenith) > 1e-3:
        return sight.distance / math.tan(sight.zenith) + BEND * sight.distance**2
    return sight.height_difference
