"""The distance to a horizontal bar of known length, from the angle that it subtends."""

import math
from typing import NamedTuple

from traverses.engine.problems import NOWHERE, Origin, refusal


class SubtenseDistance(NamedTuple):
    distance: float
    """Horizontal, since the angle is."""
    sd: float


def subtense_distance(
    angle: float, bar_length: float, sd_angle: float, sd_bar: float = 0.0, origin: Origin = NOWHERE
) -> SubtenseDistance:
    """D = b/2·cot(α/2), with σ² = (b·σα/(4·sin²(α/2)))² + (D·σb/b)². The first term is about D²·σα/b."""
    if not 1e-6 < angle < math.pi / 2:
        raise refusal("subtense_angle_impossible", origin)
    if not bar_length > 0:
        raise refusal("bar_length_impossible", origin)
    distance = bar_length / 2 / math.tan(angle / 2)
    from_angle = bar_length * sd_angle / (4 * math.sin(angle / 2) ** 2)
    return SubtenseDistance(distance, math.hypot(from_angle, distance * sd_bar / bar_length))
