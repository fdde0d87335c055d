"""Test control points for a displacement, by how much vᵀPv falls when one is no longer held.

With C the derivatives by the control's coordinates, g = CᵀP·v and M = CᵀP·Qv·P·C, releasing the coordinates J lowers
vᵀPv by g[J]ᵀ·M[J,J]⁺·g[J]. Unlike a fit of the free network's coordinates, this weighs each point by how well the
observations tie it to the others, and reaches targets that have only a direction.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import ndtri_exp

from traverses.engine.geometry import Floats, Indices, Mask
from traverses.engine.least_squares.equations import Unknowns
from traverses.engine.least_squares.network import EAST, HEIGHT, NONE, NORTH, PLAN
from traverses.engine.least_squares.system import System

_UNSEEN = 1e-7
_COLUMNS_AT_ONCE = 100
# Two explanations whose vᵀPv differ by less are within a likelihood ratio of 20.
_AS_GOOD = 6.0


class Mark(NamedTuple):
    """What may be displaced: a point in plan, or its height."""

    point: int
    axis: int


SCALE = Mark(NONE, EAST)
"""All control points stretched about their centre."""


class Trial(NamedTuple):
    gain: float
    """The fall of vᵀPv."""
    test: float
    """The normal deviate that is as unlikely as this gain."""
    change: Floats


@dataclass(frozen=True)
class Evidence:
    matrix: Floats
    """M, scaled so that a displacement which the network would not absorb at all has 1 on the diagonal."""
    gradient: Floats
    size: Floats
    columns: dict[Mark, Indices]

    def trial(self, mark: Mark) -> Trial | None:
        """None where no displacement of the mark would show."""
        own = self.columns[mark]
        strengths, axes = self._seen(own)
        if not len(strengths):
            return None
        along = axes.T @ self.gradient[own]
        gain = float(along @ (along / strengths))
        # χ² with two degrees of freedom exceeds the gain with a chance of exp(−gain/2).
        test = math.sqrt(gain) if len(strengths) == 1 else abs(float(ndtri_exp(-gain / 2 - math.log(2))))
        return Trial(gain, test, -(axes @ (along / strengths)) / self.size[own])

    def trials(self, marks: Collection[Mark]) -> dict[Mark, Trial]:
        return {mark: trial for mark in marks if (trial := self.trial(mark))}

    def without(self, marks: Collection[Mark]) -> "Evidence":
        """The evidence that is left when these marks are released."""
        if not marks:
            return self
        own = np.concatenate([self.columns[mark] for mark in marks])
        strengths, axes = self._seen(own)
        spread = self.matrix[:, own] @ axes
        gradient = self.gradient - spread @ (axes.T @ self.gradient[own] / strengths)
        return replace(self, matrix=self.matrix - (spread / strengths) @ spread.T, gradient=gradient)

    def _seen(self, own: Indices) -> tuple[Floats, Floats]:
        strengths, axes = np.linalg.eigh(self.matrix[np.ix_(own, own)])
        return strengths[strengths > _UNSEEN], axes[:, strengths > _UNSEEN]


def evidence_of(system: System, control: Mask, given: Floats, sd: Floats, variance: float) -> Evidence:
    """The system holds all `control` coordinates at its estimate. They are given with `sd`, which may be zero."""
    unknowns = Unknowns.numbered(control, np.zeros(len(system.estimate.orientations), dtype=bool))
    count, numbers, design = unknowns.count, unknowns.coordinates, system.geometry.design(unknowns)
    weighted = (system.weights @ design).tocsc()
    residuals = system.geometry.residuals + design @ (given - system.estimate.coordinates)[control]
    coupling, direct = (system.design.T @ weighted).tocsc(), (design.T @ weighted).toarray()
    matrix = direct - _through_network(system, coupling)
    gradient = weighted.T @ residuals - coupling.T @ system.before_datum(system.design.T @ (system.weights @ residuals))
    matrix, gradient = matrix / variance, gradient / variance
    if sd[control].any():
        softening = np.eye(count) + matrix * sd[control] ** 2
        matrix, gradient = np.linalg.solve(softening, matrix), np.linalg.solve(softening, gradient)
    sizes = np.append(1 / (variance / direct.diagonal().clip(1e-30) + sd[control] ** 2), 0)[numbers]
    sizes[:, PLAN] = sizes[:, PLAN].mean(axis=1, keepdims=True)
    return _by_mark(matrix, gradient, sizes[control], numbers, given)


def _through_network(system: System, coupling: sparse.csc_array) -> Floats:
    starts = range(0, coupling.shape[1], _COLUMNS_AT_ONCE)
    return np.hstack(
        [coupling.T @ system.before_datum(coupling[:, i : i + _COLUMNS_AT_ONCE].toarray()) for i in starts]
    )


def _by_mark(matrix: Floats, gradient: Floats, sizes: Floats, numbers: Indices, given: Floats) -> Evidence:
    count, in_plan = len(gradient), np.flatnonzero(numbers[:, EAST] != NONE)
    columns = {Mark(point, EAST): numbers[point, [EAST, NORTH]] for point in in_plan.tolist()}
    columns |= {Mark(p, HEIGHT): numbers[p, [HEIGHT]] for p in np.flatnonzero(numbers[:, HEIGHT] != NONE).tolist()}
    stretch = np.zeros(count)
    if len(in_plan) >= 2:
        stretch[numbers[in_plan, PLAN]] = given[in_plan, PLAN] - given[in_plan, PLAN].mean(axis=0)
        columns[SCALE] = np.array([count])
    size, beside = np.sqrt(np.append(sizes, stretch**2 @ sizes).clip(1e-30)), matrix @ stretch
    whole = np.block([[matrix, beside[:, None]], [beside, np.array(stretch @ beside)]])
    return Evidence(whole / np.outer(size, size), np.append(gradient, stretch @ gradient) / size, size, columns)


@dataclass(frozen=True)
class Selection:
    trials: dict[Mark, Trial]
    """Each with the other displaced marks released."""
    displaced: list[Mark]
    """The likeliest first."""
    alike: set[Mark]
    """Those that could stand in for each other."""


def select(evidence: Evidence, critical: float, released: Sequence[Mark]) -> Selection:
    """Release the worst mark until the rest agree, and hold again any that only seemed displaced beside another.

    `released` are the marks that are not held in any case.
    """
    base, held = evidence.without(released), [mark for mark in evidence.columns if mark not in released]
    rest, displaced = base, list[Mark]()
    while len(displaced) < max(1, len(held) // 2):
        trials = rest.trials([mark for mark in held if mark not in displaced])
        if not trials or trials[worst := max(trials, key=lambda mark: trials[mark].test)].test <= critical:
            break
        displaced.append(worst)
        rest = rest.without([worst])
    for mark in list(displaced):
        trial = base.without([other for other in displaced if other != mark]).trial(mark)
        if trial is None or trial.test <= critical:
            displaced.remove(mark)
    trials, alike = base.without(displaced).trials([mark for mark in held if mark not in displaced]), set[Mark]()
    for mark in (*displaced, *released):
        others = [other for other in (*displaced, *released) if other != mark]
        instead = evidence.without(others).trials([one for one in evidence.columns if one not in others])
        if own := instead.pop(mark, None):
            trials[mark] = own
            if mark in displaced and (rivals := {m for m, one in instead.items() if one.gain > own.gain - _AS_GOOD}):
                alike |= {mark, *rivals}
                trials |= {rival: instead[rival] for rival in rivals}
    return Selection(trials, displaced, alike)
