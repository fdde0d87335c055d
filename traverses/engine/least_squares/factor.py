"""The sparse factor of the normal matrix."""

import numpy as np
import qdldl
from scipy import sparse

from traverses.engine.geometry import Floats, Mask
from traverses.engine.least_squares.selected_inverse import selected_inverse

# This share of the diagonal lets a singular matrix be factored, and changes a regular one in its last digits.
_RIDGE = 1e-14
_DAMPINGS = 6
_STILL_MOVING = 1e-7


def ones_on(matrix: sparse.csr_array) -> sparse.csr_array:
    """The matrix's pattern, with the entries that happen to be zero."""
    return sparse.csr_array((np.ones(matrix.nnz), matrix.indices, matrix.indptr), matrix.shape)


class Factor:
    """LDLᵀ of matrices that share one pattern. The ordering is found once."""

    def __init__(self, pattern: sparse.csr_array) -> None:
        # SciPy drops entries that cancel; adding these keeps every matrix on the same pattern.
        self.pattern = sparse.triu(pattern + sparse.eye_array(pattern.shape[0]), format="csc")
        self.pattern.data[:] = 1e-300
        self.solver: qdldl.Solver | None = None
        self.ridge = np.zeros(pattern.shape[0])

    @classmethod
    def for_design(cls, design: sparse.csr_array) -> "Factor":
        ones = ones_on(design)
        return cls((ones.T @ ones).tocsr())

    def update(self, normal: sparse.csr_array, scale: Floats, added: Floats) -> None:
        """`scale` is the size of each diagonal entry, and `added` goes onto the diagonal."""
        self.ridge = _RIDGE * scale
        upper = self.pattern + sparse.triu(normal, format="csc") + sparse.diags_array(self.ridge + added, format="csc")
        upper.sort_indices()
        if self.solver is None:
            self.solver = qdldl.Solver(upper, upper=True)
        else:
            self.solver.update(upper, upper=True)

    def solve(self, right: Floats) -> Floats:
        """For a vector, or for each column of a matrix."""
        assert self.solver
        if right.ndim == 1:
            return np.asarray(self.solver.solve(right))
        return (
            np.array([self.solver.solve(np.ascontiguousarray(column)) for column in right.T])
            .reshape(right.shape[::-1])
            .T
        )

    def undetermined(self) -> Mask:
        """Tell which unknowns can move without changing any observation.

        ε(N + ε)⁻¹ keeps what lies in the null space of N and all but removes the rest of a random vector.
        """
        size = np.sqrt(self.ridge / _RIDGE)
        vector = np.random.default_rng(0).uniform(0.5, 1.5, len(size)) / size
        for _ in range(_DAMPINGS):
            vector = self.solve(self.ridge * vector)
            if np.abs(vector * size).max() < _STILL_MOVING:
                break
        moving: Mask = np.abs(vector * size) >= _STILL_MOVING
        return moving

    def inverse_on_pattern(self) -> sparse.csr_array:
        assert self.solver
        lower, diagonal, order = self.solver.factors()
        inverse = selected_inverse(sparse.csc_array(lower), np.asarray(diagonal))
        place = np.argsort(order)
        wanted = self.pattern.tocoo()
        rows, columns = place[wanted.row], place[wanted.col]
        values = np.asarray(inverse[np.maximum(rows, columns), np.minimum(rows, columns)])
        upper = sparse.csr_array((values, (wanted.row, wanted.col)), shape=wanted.shape)
        return upper + sparse.triu(upper, 1, format="csr").T
