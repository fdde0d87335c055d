"""From a slope distance and a zenith angle to the horizontal and the vertical.

The horizontal is that of the middle of the sight, so that both ends of a line give the same values.
"""

import math

from traverses.engine.geometry import SAME_PLACE
from traverses.engine.options import Reduction
from traverses.engine.survey import Sight

EARTH_RADIUS = 6_380_000.0
REFRACTION = Reduction().refraction
_STEEPEST = 1e-3


def bend_of(reduction: Reduction) -> float:
    """How much curvature and refraction add to a zenith angle, per metre: (1 − k)/2R."""
    return 0.0 if "curvature" in reduction.applied else (1 - reduction.refraction) / (2 * EARTH_RADIUS)


BEND = bend_of(Reduction())


def horizontal_distance(sight: Sight, bend: float = BEND) -> float | None:
    """S·sin(z − (1 − k)·D/2R), in either face."""
    slope, zenith = sight.slope_distance, sight.zenith
    if sight.distance is not None or slope is None:
        return sight.distance
    if zenith is not None:
        zenith = min(zenith, math.tau - zenith)
        level = slope * math.sin(zenith - bend * slope * math.sin(zenith))
    elif sight.height_difference is not None:
        level = math.sqrt(max(slope**2 - sight.height_difference**2, 0.0))
    else:
        return None
    return level if level >= SAME_PLACE else None


def slope_distance(sight: Sight, bend: float = BEND) -> float | None:
    """The recorded one, or the one that a horizontal distance and a zenith angle imply. The sight is in face I."""
    if sight.slope_distance is not None or sight.distance is None or sight.zenith is None:
        return sight.slope_distance
    sine = math.sin(sight.zenith - bend * sight.distance)
    return sight.distance / sine if sine > _STEEPEST else None


def rise(sight: Sight, bend: float = BEND) -> float | None:
    """From the instrument's axis to the target: S·cos z + (1 − k)·D²/2R. The sight is in face I."""
    if sight.zenith is None or (slope := slope_distance(sight, bend)) is None:
        return sight.height_difference
    return slope * math.cos(sight.zenith) + bend * (slope * math.sin(sight.zenith)) ** 2
