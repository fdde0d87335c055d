"""What leaving out one sight would cost."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from traverses.engine.geometry import Floats
from traverses.engine.least_squares.findings import UNCONTROLLED
from traverses.engine.least_squares.network import PLAN
from traverses.engine.least_squares.residuals import Residuals

_AT_ONCE = 100
_NOTHING = 1e-7


class Removal(NamedTuple):
    cost: float
    """The most that any position error grows."""
    sight: int
    point: int
    """The point that loses so much."""


def removals(residuals: Residuals) -> Iterator[Removal]:
    """Yield the sights without which all points stay determined, and all checked observations checked.

    With A over its standard deviations, leaving out the rows J adds Q·A[J]ᵀ(I − A[J]·Q·A[J]ᵀ)⁻¹A[J]·Q to Q.
    """
    system = residuals.system
    design, sources = (system.over_sd @ system.design).tocsr(), system.network.rows.source
    columns = system.unknowns.coordinates[:, PLAN]
    variances = np.append(residuals.cofactors.diagonal(), 0)[columns].sum(axis=1)
    sights = np.split(np.arange(len(sources)), np.flatnonzero(np.diff(sources // 2)) + 1)
    for start in range(0, len(sights), _AT_ONCE):
        first, last = sights[start][0], sights[start : start + _AT_ONCE][-1][-1]
        spread = system.cofactors_times(design[first : last + 1].T.toarray())
        shared, spread = design @ spread, np.vstack((spread, np.zeros(spread.shape[1])))[columns]
        for rows in sights[start : start + _AT_ONCE]:
            shares, axes = np.linalg.eigh(np.eye(len(rows)) - shared[np.ix_(rows, rows - first)])
            shifts, is_checked = _squares(spread[:, :, rows - first], axes).sum(axis=1), shares > _NOTHING
            # The only direction of a set is unchecked, but moves no point.
            if (_NOTHING * variances < shifts[:, ~is_checked].T).any():
                continue
            left = residuals.redundancy - _squares(shared[:, rows - first], axes)[:, is_checked] @ (
                1 / shares[is_checked]
            )
            left[rows] = 1
            if not (residuals.controlled & (left < UNCONTROLLED)).any():
                growth = np.sqrt(variances + shifts[:, is_checked] @ (1 / shares[is_checked])) - np.sqrt(variances)
                point = int(np.where(variances > 0, growth, -1).argmax())
                yield Removal(float(growth[point]), int(sources[rows[0]]) // 2, point)


def _squares(values: Floats, axes: Floats) -> Floats:
    return (values @ axes) ** 2
