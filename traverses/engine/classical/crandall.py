"""Crandall's rule."""

import numpy as np

from traverses.engine.classical.closure import Closure, Distribution
from traverses.engine.classical.traverse import Traverse
from traverses.engine.geometry import GON
from traverses.engine.options import Options
from traverses.engine.problems import refusal

# Sides that stray less than this from one line would change by 30 times the lateral misclosure and more.
_STRAIGHT = 2 * GON


def distribute(traverse: Traverse, closure: Closure, misclosure: complex, options: Options) -> Distribution:
    """The balanced bearings stay; the sides change by v with Σv²/s least."""
    along = closure.differences / traverse.lengths
    coefficients = np.column_stack((along.real, along.imag))
    normal = coefficients.T @ (coefficients * traverse.lengths[:, None])
    smallest, largest = np.linalg.eigvalsh(normal)
    if smallest < _STRAIGHT**2 * largest:
        raise refusal("crandall_straight", route=traverse.route.stations)
    factors = 1 + coefficients @ np.linalg.solve(normal, [misclosure.real, misclosure.imag])
    if factors.min() <= 0:
        raise refusal("cannot_close", route=traverse.route.stations)
    return Distribution(closure.differences * factors)
