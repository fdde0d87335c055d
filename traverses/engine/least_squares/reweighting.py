"""Weight each kind of observation by the precision that its residuals show."""

import numpy as np

from traverses.engine.geometry import Floats
from traverses.engine.least_squares.findings import VarianceComponent
from traverses.engine.least_squares.iteration import iterate
from traverses.engine.least_squares.network import KINDS
from traverses.engine.least_squares.residuals import Residuals

_MOST_ROUNDS = 30
_SETTLED = 0.002
# A kind with less redundancy keeps its stated precision: its estimate could be off by a factor of two.
LEAST_REDUNDANCY = 3
_WIDEST = 100


def sd_factor(component: VarianceComponent) -> float | None:
    """What the stated standard deviations of a kind are multiplied by, if its residuals can tell."""
    if component.ratio is None or component.redundancy < LEAST_REDUNDANCY:
        return None
    return min(max(component.ratio, 1 / _WIDEST), _WIDEST)


def reweight(residuals: Residuals, reference: Floats) -> Residuals | None:
    """Return the adjustment with settled weights, or None if it does not converge."""
    system = residuals.system
    for _ in range(_MOST_ROUNDS):
        factors = system.weight_factors.copy()
        for component in residuals.components():
            if ratio := sd_factor(component):
                factors[system.network.rows.kind == KINDS.index(component.kind)] = ratio**-2
        if np.abs(factors / system.weight_factors - 1).max() < _SETTLED:
            break
        system.weight_factors = factors
        system.linearize(system.estimate)
        if iterate(system, reference) is None:
            return None
        residuals = Residuals.of(system)
    return residuals
