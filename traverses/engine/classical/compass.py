"""The compass (Bowditch) rule."""

from traverses.engine.classical.closure import Closure, Distribution
from traverses.engine.classical.traverse import Traverse
from traverses.engine.options import Options


def distribute(traverse: Traverse, closure: Closure, misclosure: complex, options: Options) -> Distribution:
    """Each coordinate difference changes by f·s/Σs."""
    return Distribution(closure.differences + misclosure * traverse.lengths / traverse.lengths.sum())
