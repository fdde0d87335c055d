"""The cofactor matrix Q where observations join two unknowns. The full inverse is never formed."""

from itertools import pairwise

import numpy as np
from scipy import sparse

from traverses.engine.geometry import Floats
from traverses.engine.least_squares.factor import ones_on
from traverses.engine.least_squares.system import System

_ENTRIES_AT_ONCE = 2_000_000


def cofactors_on_pattern(system: System) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Return Q before the datum is applied, in which residuals lose no digits, and Q in the datum."""
    if not system.unknowns.count:
        return (empty := sparse.csr_array((0, 0))), empty
    plain = system.factor.inverse_on_pattern()
    spread, inverse, _ = system.holding
    plain = _plus_products(plain, system.pattern, -spread @ inverse, spread)
    motions, fitting = system.datum
    carried = system.before_datum(fitting)
    left = np.hstack((motions, motions @ (fitting.T @ carried) - carried))
    return plain, _plus_products(plain, system.pattern, left, np.hstack((-carried, motions)))


def _plus_products(
    matrix: sparse.csr_array, pattern: sparse.csr_array, left: Floats, right: Floats
) -> sparse.csr_array:
    """Add left·rightᵀ on the pattern."""
    if not left.shape[1]:
        return matrix
    places = pattern.tocoo()
    values = np.zeros(places.nnz)
    for one, other in zip(left.T, right.T, strict=True):
        values += one[places.row] * other[places.col]
    return matrix + sparse.csr_array((values, (places.row, places.col)), shape=matrix.shape)


def products_on(rows: sparse.csr_array, cofactors: sparse.csr_array) -> sparse.csr_array:
    """Return rows·Q at the places where `rows` has entries."""
    if not rows.nnz:
        return rows
    places = ones_on(rows)
    work = np.cumsum(places @ np.diff(cofactors.indptr))
    cuts = np.unique([0, *np.searchsorted(work, np.arange(0, work[-1], _ENTRIES_AT_ONCE)), len(work)])
    parts = [(rows[start:end] @ cofactors).multiply(places[start:end]) for start, end in pairwise(cuts)]
    return sparse.vstack(parts, format="csr")
