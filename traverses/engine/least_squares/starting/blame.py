"""Find the points through which a blunder has misplaced others."""

from collections import Counter
from collections.abc import Mapping, Sequence

from traverses.engine.least_squares.network import NONE

_MOST_CONFLICTS = 500


def points_to_doubt(conflicts: Sequence[tuple[int, int]], parents: Mapping[int, int]) -> set[int]:
    """Each sight that misfits closes a loop with the ways by which its ends were placed. A blunder lies on many."""
    depth = {NONE: 0}
    for point, parent in parents.items():
        depth[point] = depth[parent] + 1
    loops = [_loop(*ends, parents, depth) for ends in conflicts[:: len(conflicts) // _MOST_CONFLICTS + 1]]
    doubted: set[int] = set()
    while counts := Counter(point for loop in loops for point in loop):
        culprit = max(counts, key=lambda point: (counts[point], depth[point]))
        if counts[culprit] < 2:
            break
        explained = [loop for loop in loops if culprit in loop]
        loops = [loop for loop in loops if culprit not in loop]
        on_all = set.intersection(*explained)
        while culprit in on_all:
            doubted.add(culprit)
            culprit = parents[culprit]
    return doubted


def _loop(first: int, second: int, parents: Mapping[int, int], depth: Mapping[int, int]) -> set[int]:
    loop = set()
    while first != second:
        if depth[first] < depth[second]:
            first, second = second, first
        loop.add(first)
        first = parents[first]
    return loop
