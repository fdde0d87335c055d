"""The normal equations at one estimate, with their held values and their datum."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from traverses.engine.geometry import Floats
from traverses.engine.least_squares.datum import FreePart, unnoticed_motions
from traverses.engine.least_squares.equations import Estimate, Geometry, Unknowns
from traverses.engine.least_squares.factor import Factor, ones_on
from traverses.engine.least_squares.network import NONE, PLAN, Network
from traverses.engine.least_squares.weights import inverse_correlations, standard_deviations
from traverses.engine.precision import Precision


class System:
    """Linearize it at an estimate, then ask it for the step or for products with the cofactor matrix Q.

    A held value enters with an ordinary weight and is then enforced exactly: Q = Q₀ − Q₀Cᵀ(CQ₀Cᵀ)⁺CQ₀. A free part is
    solved with a few unknowns held, and then moved onto its datum points: Q ← S·Q·Sᵀ with S = I − G(BᵀG)⁻¹Bᵀ.
    """

    def __init__(self, network: Network, estimate: Estimate, precision: Precision) -> None:
        self.network, self.precision = network, precision
        self.unknowns = Unknowns.of(network, estimate)
        self.uncorrelating = inverse_correlations(network)
        self.weight_factors = np.ones(len(network.rows))
        self.free_parts: Sequence[FreePart] = ()
        self._evaluate(estimate, Geometry(network, estimate))
        ones = ones_on(self.design)
        self.pattern = (ones.T @ abs(self.uncorrelating) @ ones).tocsr()
        self.factor = Factor(self.pattern)
        self.refactor()

    def linearize(self, estimate: Estimate, geometry: Geometry | None = None) -> None:
        self._evaluate(estimate, geometry or Geometry(self.network, estimate))
        self.refactor()

    def _evaluate(self, estimate: Estimate, geometry: Geometry) -> None:
        self.estimate, self.geometry = estimate, geometry
        self.design = geometry.design(self.unknowns)
        self.sd = standard_deviations(geometry, self.precision) / np.sqrt(self.weight_factors)
        self.over_sd = sparse.diags_array(1 / self.sd, format="csr")
        self.weights = self.over_sd @ self.uncorrelating @ self.over_sd
        self.normal = (self.design.T @ (self.weights @ self.design)).tocsr()
        self.scale = self._scale()

    def _scale(self) -> Floats:
        """The diagonal, with a point's east and north alike so that nothing depends on the axes."""
        scale: Floats = self.normal.diagonal()
        plan = self.unknowns.coordinates[:, PLAN]
        plan = plan[(plan != NONE).all(axis=1)]
        scale[plan] = scale[plan].mean(axis=1, keepdims=True)
        return np.where(scale > 0, scale, 1.0)

    def refactor(self) -> None:
        added = np.zeros(self.unknowns.count)
        for part in self.free_parts:
            added[part.held] = self.scale[part.held]
        if self.unknowns.count:
            self.factor.update(self.normal, self.scale, added)
        for name in ("holding", "datum"):
            self.__dict__.pop(name, None)

    def _solve(self, right: Floats) -> Floats:
        return self.factor.solve(right) if self.unknowns.count else right

    @cached_property
    def holding(self) -> tuple[Floats, Floats, int]:
        """Q₀Cᵀ, (CQ₀Cᵀ)⁺, and the number of independent held values."""
        held = self.network.rows.held
        conditions = self.design[held]
        spread = self._solve(conditions.T.toarray())
        size = np.outer(self.sd[held], self.sd[held])
        strengths, axes = np.linalg.eigh(conditions @ spread / size)
        kept = strengths > 1e-10
        return spread, (axes[:, kept] / strengths[kept]) @ axes[:, kept].T / size, int(kept.sum())

    @cached_property
    def datum(self) -> tuple[Floats, Floats]:
        """G, and B(BᵀG)⁻¹."""
        motions: list[Floats] = [np.empty((self.unknowns.count, 0))]
        fitting = motions.copy()
        for part in self.free_parts:
            weighted = self.over_sd @ self.design
            motions.append(
                unnoticed_motions(part.members, self.unknowns, self.estimate, weighted, self.scale, part.defect)
            )
            fitting.append(np.asarray(np.linalg.pinv(motions[-1] * part.in_datum[:, None]), float).T)
        return np.hstack(motions), np.hstack(fitting)

    def before_datum(self, right: Floats) -> Floats:
        """Q·right, with the free parts still hanging on their held unknowns. Residuals do not mind that."""
        spread, inverse, _ = self.holding
        return self._solve(right) - spread @ (inverse @ (spread.T @ right))

    def cofactors_times(self, right: Floats) -> Floats:
        motions, fitting = self.datum
        product = self.before_datum(right - fitting @ (motions.T @ right))
        return product - motions @ (fitting.T @ product)

    def step(self, reference: Floats) -> Floats:
        """Solve for the unknowns. `reference` holds the coordinates from which datum points shift."""
        residuals, (spread, inverse, _) = self.geometry.residuals, self.holding
        step = self.before_datum(-(self.design.T @ (self.weights @ residuals)))
        step -= spread @ (inverse @ residuals[self.network.rows.held])
        motions, fitting = self.datum
        return step - motions @ (fitting.T @ (step + self.unknowns.as_vector(self.estimate.coordinates - reference)))

    def square_sum(self, residuals: Floats) -> float:
        return float(residuals @ (self.weights @ residuals))

    @property
    def defect(self) -> int:
        return sum(part.defect for part in self.free_parts)

    @property
    def redundancy(self) -> int:
        return int((~self.network.rows.held).sum()) + self.holding[2] - self.unknowns.count + self.defect
