"""Robust estimation, to find several blunders at once: Huber's weights first, then hard rejection."""

import numpy as np

from traverses.engine.geometry import Floats
from traverses.engine.least_squares.findings import UNCONTROLLED
from traverses.engine.least_squares.iteration import iterate
from traverses.engine.least_squares.residuals import Residuals
from traverses.engine.least_squares.system import System

_HUBER = 1.5
_SOFT_ROUNDS, _HARD_ROUNDS = 60, 20
_REJECTED = 1e-8
_MEDIAN_TO_SD = 1.4826
_ENOUGH_FOR_SCALE = 20


def rejected_sources(system: System, reference: Floats) -> list[int]:
    """The system is left at the robust solution. It should stand where no gross blunder has bent it."""
    start = Residuals.of(system)
    roots = np.sqrt(np.where(start.controlled, start.redundancy.clip(UNCONTROLLED, 1), np.inf))
    stated, sd = system.weight_factors, system.sd

    def scale_of(normalized: Floats) -> float:
        if system.redundancy < _ENOUGH_FOR_SCALE:
            return 1.0
        return max(1.0, _MEDIAN_TO_SD * float(np.median(np.abs(normalized[start.controlled]))))

    def settle(factors: Floats, steps: int) -> Floats:
        system.weight_factors = stated * factors
        system.linearize(system.estimate)
        iterate(system, reference, steps)
        return system.geometry.residuals / sd / roots

    factors, normalized = np.ones(len(sd)), system.geometry.residuals / sd / roots
    for _ in range(_SOFT_ROUNDS):
        before, factors = factors, (_HUBER / np.maximum(np.abs(normalized), _HUBER)).clip(_REJECTED)
        normalized = settle(factors, 1)
        if np.abs(factors / before - 1).max() < 0.02:
            break
    rejected = np.zeros(len(sd), dtype=bool)
    for _ in range(_HARD_ROUNDS):
        normalized = _as_if_at_full_weight(system, sd, roots, factors)
        outlying = np.abs(normalized) > start.critical_value * scale_of(normalized)
        if factors.min(where=~rejected, initial=1) == 1 and (outlying == rejected).all():
            break
        rejected = outlying
        settle(factors := np.where(rejected, _REJECTED, 1.0), 10)
    return list(system.network.rows.source[rejected].tolist())


def _as_if_at_full_weight(system: System, sd: Floats, roots: Floats, factors: Floats) -> Floats:
    """An observation with its weight cut by f keeps r/(r + f·(1 − r)) of its error in its residual, not r."""
    shares = np.minimum(roots**2, 1)
    normalized: Floats = system.geometry.residuals / sd / roots * (shares + factors * (1 - shares))
    return normalized
