"""Angles on the circle, and positions in the plane.

A position is the complex number north + i·east. Its phase is then the bearing, clockwise from north, and
multiplying by exp(iα) turns it clockwise by α.
"""

import cmath
import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Positions = NDArray[np.complex128]

GON = math.pi / 200
DEGREE = math.pi / 180
MIL = math.pi / 3200
ARC_SECOND = DEGREE / 3600

SAME_PLACE = 0.001
"""Points closer than this many metres have no bearing between them."""


def on_circle(angle: float) -> float:
    """Return the angle within [0, 2π)."""
    reduced = angle % math.tau
    return 0.0 if reduced == math.tau else reduced


def signed(angle: float) -> float:
    """Return the angle within [−π, π]."""
    return math.remainder(angle, math.tau)


def mean_angle(angles: Sequence[float]) -> float:
    """Average readings that may straddle zero: 399.9996 and 0.0004 gon give 0."""
    first = angles[0]
    return on_circle(first + math.fsum(signed(angle - first) for angle in angles) / len(angles))


def angle_spread(angles: Sequence[float]) -> float:
    """Return the largest reading minus the smallest, across zero too."""
    offsets = [signed(angle - angles[0]) for angle in angles]
    return max(offsets) - min(offsets)


def position(east: float, north: float) -> complex:
    return complex(north, east)


def bearing_of(difference: complex) -> float:
    return on_circle(cmath.phase(difference))


def polar(bearing: float, distance: float) -> complex:
    return cmath.rect(distance, bearing)
