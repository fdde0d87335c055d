"""The weighted means of many nodes at once: least squares on measured differences between them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from traverses.engine.geometry import Floats

GIVEN = -1
"""Stands for every end whose value is given. It counts as 0."""


class Link(NamedTuple):
    """A measurement of value[end] − value[start]."""

    start: int
    end: int
    difference: complex
    weight: float


class WeightedMeans:
    def __init__(self, links: Sequence[Link], count: int) -> None:
        # Least squares imports the node method's neighbours, and should not wait for SciPy's solvers to load.
        from scipy.sparse.linalg import splu

        rows = np.arange(len(links))
        ends = np.array([(link.start, link.end) for link in links], dtype=int).reshape(-1, 2) % (count + 1)
        entries = (np.tile([-1.0, 1.0], len(links)), (rows.repeat(2), ends.ravel()))
        self._design = sparse.csr_array(entries, shape=(len(links), count + 1))[:, :count]
        self._weights = np.array([link.weight for link in links], dtype=float)
        differences = np.array([link.difference for link in links], dtype=complex)
        weighted = self._design.T @ sparse.diags_array(self._weights) if count else None
        self._factor = splu(sparse.csc_array(weighted @ self._design)) if weighted is not None else None
        self.values = np.zeros(count, dtype=complex)
        if weighted is not None:
            self.values = self._solve(weighted @ differences.real) + 1j * self._solve(weighted @ differences.imag)
        self._residuals = self._design @ self.values - differences

    def _solve(self, right: Floats) -> Floats:
        solution: Floats = self._factor.solve(right) if self._factor else right
        return solution

    def worst_links(self, count: int) -> list[int]:
        """Return the links with the largest normalized residuals.

        A short traverse pulls the mean towards itself, so the largest plain residual may be another's.
        """
        squares = np.abs(self._residuals) ** 2
        likely = np.argsort(-squares * self._weights)[:50]
        rows = self._design[likely].toarray()
        cofactors = 1 / self._weights[likely] - np.sum(rows.T * self._solve(rows.T), axis=0)
        checked = cofactors * self._weights[likely] > 1e-9
        normalized = squares[likely[checked]] / cofactors[checked]
        return [int(index) for index in likely[checked][np.argsort(-normalized)[:count]]]
