"""The inverse of LDLᵀ on the pattern of L, by Takahashi's recurrence over supernodes.

A supernode is a run of columns J with the same rows R below them. With Y = L[R,J]·L[J,J]⁻¹:

    Z[R,J] = −Z[R,R]·Y
    Z[J,J] = L[J,J]⁻ᵀ·D⁻¹·L[J,J]⁻¹ − Yᵀ·Z[R,J]

Z on J ∪ R is the supernode's front, and Z[R,R] is a part of its parent's front. So the tree is walked down level by
level, and all supernodes of one level and shape go through NumPy together.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from traverses.engine.geometry import Floats, Indices


@dataclass(frozen=True)
class _Supernodes:
    first: Indices
    width: Indices
    size: Indices
    """Of the front."""
    parent: Indices
    depth: Indices
    within_parent: Indices
    """For all supernodes in turn, where each row of the front lies in the parent's front."""
    front_start: Indices
    """Where each supernode's entries begin in `within_parent`."""


def selected_inverse(strictly_lower: sparse.csc_array, diagonal: Floats) -> sparse.csc_array:
    """Return the lower triangle of the inverse."""
    lower = _with_unit_diagonal(strictly_lower)
    tree = _supernodes(lower)
    inverse, above = np.empty(lower.nnz), np.empty(0)
    offsets = np.zeros(len(tree.first), dtype=np.intp)
    for level in _runs(np.lexsort((tree.size, tree.width, tree.depth)), tree.depth):
        areas = tree.size[level] ** 2
        offsets[level] = np.cumsum(areas) - areas
        fronts = np.empty(areas.sum())
        for batch in _runs(level, tree.width * len(diagonal) + tree.size):
            size, start = tree.size[batch[0]], offsets[batch[0]]
            front = fronts[start : start + len(batch) * size**2].reshape(-1, size, size)
            _inherit(front, batch, tree, above, offsets)
            _complete(front, tree.first[batch], tree.width[batch[0]], lower, diagonal, inverse)
        above = fronts
    return sparse.csc_array((inverse, lower.indices, lower.indptr), shape=lower.shape)


def _with_unit_diagonal(lower: sparse.csc_array) -> sparse.csc_array:
    """A sum of matrices would drop the entries that happen to be zero."""
    lower.sort_indices()
    count, starts = lower.shape[0], lower.indptr[:-1]
    parts = np.insert(lower.data, starts, 1.0), np.insert(lower.indices, starts, np.arange(count))
    return sparse.csc_array((*parts, lower.indptr + np.arange(count + 1)), shape=lower.shape)


def _supernodes(lower: sparse.csc_array) -> _Supernodes:
    count, starts, heights = lower.shape[0], lower.indptr[:-1], np.diff(lower.indptr)
    above = np.where(heights > 1, lower.indices[np.minimum(starts + 1, lower.nnz - 1)], -1)
    continues = (above[:-1] == np.arange(1, count)) & (heights[:-1] == heights[1:] + 1)
    begins = np.concatenate(([True], ~continues))
    first, owner = np.flatnonzero(begins), np.cumsum(begins) - 1
    width, size = np.diff(first, append=count), heights[first].astype(np.intp)
    last_above = above[first + width - 1]
    parent = np.where(last_above >= 0, owner[last_above], -1)
    depth = [0] * len(first) + [-1]
    for node, over in reversed(list(enumerate(parent.tolist()))):
        depth[node] = depth[over] + 1
    front_start = np.cumsum(size) - size
    nodes = np.repeat(np.arange(len(first)), size)
    rows = lower.indices[starts[first][nodes] + np.arange(len(nodes)) - front_start[nodes]]
    within_parent = np.searchsorted(nodes * count + rows, parent[nodes] * count + rows) - front_start[parent[nodes]]
    return _Supernodes(first, width, size, parent, np.array(depth[:-1]), within_parent, front_start)


def _runs(members: Indices, keys: Indices) -> Iterator[Indices]:
    yield from np.split(members, np.flatnonzero(np.diff(keys[members])) + 1)


def _inherit(front: Floats, batch: Indices, tree: _Supernodes, above: Floats, offsets: Indices) -> None:
    """Fill in Z[R,R] from the fronts of the level above."""
    width, parents = tree.width[batch[0]], tree.parent[batch]
    rows = tree.within_parent[tree.front_start[batch, None] + np.arange(width, front.shape[1])]
    row_starts = offsets[parents, None] + rows * tree.size[parents, None]
    front[:, width:, width:] = above[row_starts[:, :, None] + rows[:, None, :]]


def _complete(
    front: Floats, first: Indices, width: int, lower: sparse.csc_array, diagonal: Floats, inverse: Floats
) -> None:
    """Compute the columns J of each front, and write them into the inverse. All blocks here are transposed."""
    stored = np.arange(front.shape[1]) >= np.arange(width)[:, None]
    places = lower.indptr[first, None] + np.arange(stored.sum())
    panel = np.zeros((len(first), *stored.shape))
    panel[:, stored] = lower.data[places]
    corner = panel[:, :, :1] if width == 1 else np.linalg.inv(panel[:, :, :width])
    reduced = corner @ panel[:, :, width:]
    beside = -reduced @ front[:, width:, width:]
    pivots = diagonal[first[:, None] + np.arange(width)]
    front[:, :width, :width] = (corner / pivots[:, None, :]) @ corner.mT - beside @ reduced.mT
    front[:, :width, width:], front[:, width:, :width] = beside, beside.mT
    inverse[places] = front[:, :width][:, stored]
