"""The transit rule."""

import numpy as np

from traverses.engine.classical.closure import Closure, Distribution
from traverses.engine.classical.traverse import Traverse
from traverses.engine.geometry import Floats
from traverses.engine.options import Options
from traverses.engine.problems import refusal

_NOTHING = 1e-7


def distribute(traverse: Traverse, closure: Closure, misclosure: complex, options: Options) -> Distribution:
    """Each difference changes by fE·|ΔE|/Σ|ΔE|, and likewise north."""
    north = _share(misclosure.real, closure.differences.real, traverse)
    east = _share(misclosure.imag, closure.differences.imag, traverse)
    return Distribution(closure.differences + north + 1j * east)


def _share(misclosure: float, differences: Floats, traverse: Traverse) -> Floats:
    sizes = np.abs(differences)
    if sizes.sum() > max(abs(misclosure), _NOTHING):
        shares: Floats = misclosure * sizes / sizes.sum()
        return shares
    if abs(misclosure) > _NOTHING:
        raise refusal("transit_along_axis", route=traverse.route.stations)
    return np.zeros(len(sizes))
