"""What the residuals say about each observation (Baarda 1968), and about all of them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist

import numpy as np
from scipy import sparse

from traverses.engine.geometry import Floats, Mask
from traverses.engine.least_squares.cofactors import cofactors_on_pattern, products_on
from traverses.engine.least_squares.findings import UNCONTROLLED, VarianceComponent
from traverses.engine.least_squares.network import KINDS
from traverses.engine.least_squares.system import System

_SINGLE_RISK, _OVERALL_RISK, _POWER = 0.001, 0.01, 0.8
_MANY = 1000
_NORMAL = NormalDist()

DETECTABLE_FACTOR = _NORMAL.inv_cdf(1 - _SINGLE_RISK / 2) + _NORMAL.inv_cdf(_POWER)


def critical_value(count: int) -> float:
    """3.29 for a few observations, and more for many, so that a sound network is accused once in a hundred times."""
    return _NORMAL.inv_cdf(1 - min(_SINGLE_RISK, _OVERALL_RISK / max(count, 1)) / 2)


def ratio_bounds(redundancy: int, confidence: float) -> tuple[float, float]:
    tail = (1 - confidence) / 2
    if redundancy >= _MANY:
        # Wilson and Hilferty's χ² is good to five digits here, and saves loading the special functions.
        spread, deviate = 2 / (9 * redundancy), _NORMAL.inv_cdf(1 - tail)
        low, high = ((1 - spread + side * deviate * math.sqrt(spread)) ** 1.5 for side in (-1, 1))
        return low, high
    from scipy.special import chdtri

    return math.sqrt(chdtri(redundancy, 1 - tail) / redundancy), math.sqrt(chdtri(redundancy, tail) / redundancy)


@dataclass(frozen=True)
class Residuals:
    """With P the weights and Qv the cofactors of the residuals v."""

    system: System
    cofactors: sparse.csr_array
    weighted_design: sparse.csr_array
    """P·A"""
    redundancy: Floats
    """The diagonal of Qv·P."""
    sensitivity: Floats
    """The diagonal of P·Qv·P."""
    values: Floats

    @classmethod
    def after_one_step(cls, system: System) -> "Residuals":
        """What the linear equations at the system's estimate leave."""
        step = system.step(system.estimate.coordinates)
        return replace(cls.of(system), values=system.geometry.residuals + system.design @ step)

    @classmethod
    def of(cls, system: System) -> "Residuals":
        plain, cofactors = cofactors_on_pattern(system)
        weighted = system.weights @ system.design
        products = products_on(weighted, plain)
        redundancy = 1 - products.multiply(system.design).sum(axis=1)
        sensitivity = system.weights.diagonal() - products.multiply(weighted).sum(axis=1)
        if system.network.correlations is None:
            redundancy = redundancy.clip(0, 1)
        measured = ~system.network.rows.held
        return cls(
            system, cofactors, weighted, redundancy * measured, sensitivity * measured, system.geometry.residuals
        )

    @cached_property
    def weighted(self) -> Floats:
        """P·v"""
        return np.asarray(self.system.weights @ self.values)

    @cached_property
    def least_sensitivity(self) -> Floats:
        return np.asarray(UNCONTROLLED * self.system.weights.diagonal())

    @cached_property
    def controlled(self) -> Mask:
        return self.sensitivity >= self.least_sensitivity

    @cached_property
    def _usable_sensitivity(self) -> Floats:
        return np.where(self.controlled, self.sensitivity, np.nan)

    @property
    def normalized(self) -> Floats:
        """NaN, like the next two, for an observation that nothing controls."""
        return self.weighted / np.sqrt(self._usable_sensitivity)

    @property
    def errors(self) -> Floats:
        return -self.weighted / self._usable_sensitivity

    @property
    def detectable(self) -> Floats:
        return DETECTABLE_FACTOR / np.sqrt(self._usable_sensitivity)

    @cached_property
    def square_sum(self) -> float:
        return max(float(self.values @ self.weighted), 0.0)

    @property
    def sigma0_ratio(self) -> float | None:
        return math.sqrt(self.square_sum / self.system.redundancy) if self.system.redundancy > 0 else None

    @property
    def critical_value(self) -> float:
        return critical_value(int(self.controlled.sum()))

    def components(self) -> list[VarianceComponent]:
        """Each kind's share of vᵀPv over its share of the redundancy (Förstner 1979), against the stated precision."""
        rows, found = self.system.network.rows, []
        for number in np.unique(rows.kind[~rows.held]):
            own = (rows.kind == number) & ~rows.held
            share, square_sum = float(self.redundancy[own].sum()), max(float(self.values[own] @ self.weighted[own]), 0)
            ratio = math.sqrt(square_sum / share / self.system.weight_factors[own][0]) if share >= 0.5 else None
            found.append(VarianceComponent(KINDS[number], int(own.sum()), share, ratio))
        return found
