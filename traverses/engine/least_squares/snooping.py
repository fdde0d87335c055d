"""Iterative data snooping: set the worst observation aside, and look again."""

import copy
import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from traverses.engine.geometry import Floats, Indices
from traverses.engine.least_squares.residuals import Residuals

MOST_SUSPECTS = 50
_ALIKE = 0.995
_TRIED = 6
_LOOKS_AHEAD = 3
_CLEARLY_LESS = 10


class Accused(NamedTuple):
    source: int
    normalized: float
    error: float
    alike: tuple[int, ...] = ()


class _Step(NamedTuple):
    row: int
    normalized: float
    column: Floats
    """Of M as it then was, over the root of its own entry."""
    alike: Indices
    rest: float
    """The vᵀPv that is left."""


class LinearSearch:
    """Leaving out an observation changes M = P·Qv·P by one rank, so each step costs one solution."""

    def __init__(self, residuals: Residuals) -> None:
        self.residuals, self.square_sum = residuals, residuals.square_sum
        self.weighted, self.sensitivity = residuals.weighted, residuals.sensitivity
        self.steps: tuple[_Step, ...] = ()
        self.roots = self._roots()

    def _roots(self) -> Floats:
        return np.sqrt(np.where(self.sensitivity >= self.residuals.least_sensitivity, self.sensitivity, np.inf))

    @property
    def sizes(self) -> Floats:
        """|w|, and zero where nothing controls the observation."""
        return np.abs(self.weighted / self.roots)

    def without(self, row: int) -> "LinearSearch":
        if not np.isfinite(self.roots[row]):
            return self
        normalized, column = float(self.weighted[row] / self.roots[row]), self._column(row) / self.roots[row]
        alike, after = np.flatnonzero(np.abs(column / self.roots) > _ALIKE), copy.copy(self)
        after.weighted, after.sensitivity = self.weighted - column * normalized, self.sensitivity - column**2
        after.square_sum, after.roots = max(self.square_sum - normalized**2, 0.0), after._roots()
        after.steps = (*self.steps, _Step(row, normalized, column, alike[alike != row], after.square_sum))
        return after

    def without_worst(self) -> "LinearSearch":
        return self.without(int(self.sizes.argmax()))

    def _column(self, row: int) -> Floats:
        system, weighted_design = self.residuals.system, self.residuals.weighted_design
        column: Floats = system.weights[[row]].toarray()[0]
        column -= weighted_design @ system.before_datum(weighted_design[[row]].toarray()[0])
        for earlier in self.steps:
            column -= earlier.column * earlier.column[row]
        return column


def explanations(search: LinearSearch) -> list[list[int]]:
    """Rows to set aside, the best first: single ones, and two of one side where they explain more than any other two.

    A wrong target spoils a direction and a distance, and a side that is wrong both ways hides behind itself.
    """
    rows, sizes, done = search.residuals.system.network.rows, search.sizes, len(search.steps)
    order = np.argsort(-sizes)[: np.count_nonzero(sizes)]
    tried = {
        row: search.without(row) for own in (rows.angular, ~rows.angular) for row in order[own[order]][:_TRIED].tolist()
    }
    singles: list[int] = []
    for row in sorted(tried, key=lambda row: -sizes[row]):
        if not np.isin(singles, tried[row].steps[-1].alike).any():
            singles.append(row)
    pairs = {}
    for row, after in tried.items():
        ends = rows.station[row], rows.target[row]
        beside = np.flatnonzero(np.isin(rows.station, ends) & np.isin(rows.target, ends) & (after.sizes > 0))
        if len(beside):
            both = after.without(int(beside[after.sizes[beside].argmax()]))
            pairs[tuple(sorted(step.row for step in both.steps[done:]))] = both.square_sum
    ranked = [list(pair) for pair in sorted(pairs, key=lambda pair: pairs[pair])]
    greedy = tried[singles[0]].without_worst().square_sum - max(1e-3 * search.square_sum, _CLEARLY_LESS)
    leading = int(bool(pairs) and min(pairs.values()) < greedy)
    return [*ranked[:leading], *([row] for row in singles), *ranked[leading:]]


def snoop(residuals: Residuals, candidates: Sequence[int] = ()) -> list[Accused]:
    """Return the suspects, the likeliest first. The `candidates`, by source, are set aside before any other.

    An observation must stand out from the stated precision and from the rest, or a precision that is stated too
    finely would make suspects of half the network.
    """
    critical, redundancy = residuals.critical_value, residuals.system.redundancy
    most = max(1, min(MOST_SUSPECTS, redundancy // 2), min(len(candidates), 2 * MOST_SUSPECTS))
    search = LinearSearch(residuals)
    waiting = np.isin(residuals.system.network.rows.source, candidates)
    while len(search.steps) < most:
        if (sizes := search.sizes * waiting).any():
            search = search.without(int(sizes.argmax()))
        elif search.sizes.max() > critical:
            search = _after_best(search, critical)
        else:
            break
    standing = [
        number
        for number, step in enumerate(search.steps, 1)
        if abs(step.normalized)
        > critical * max(1, math.sqrt(step.rest / (redundancy - number)) if redundancy > number else 1)
    ]
    return _guilty(search.steps[: max(standing, default=0)], residuals)


def _after_best(search: LinearSearch, critical: float) -> LinearSearch:
    single = search.without_worst()
    if single.sizes.max() <= critical or len(search.steps) >= _LOOKS_AHEAD:
        return single
    return functools.reduce(LinearSearch.without, explanations(search)[0], search)


def _guilty(steps: Sequence[_Step], residuals: Residuals) -> list[Accused]:
    """Estimate the errors together, and clear those that only seemed wrong beside a later suspect."""
    if not steps:
        return []
    rows, sources = np.array([step.row for step in steps]), residuals.system.network.rows.source
    lower = np.tril(np.array([step.column[rows] for step in steps]).T)
    matrix, kept = lower @ lower.T, list(range(len(steps)))
    while True:
        inverse = np.linalg.inv(matrix[np.ix_(kept, kept)])
        errors = -inverse @ residuals.weighted[rows[kept]]
        sizes = np.abs(errors) / np.sqrt(np.abs(inverse.diagonal()))
        if len(kept) == 1 or sizes.min() > residuals.critical_value:
            break
        del kept[int(sizes.argmin())]
    return [
        Accused(int(sources[step.row]), step.normalized, error, tuple(sources[step.alike].tolist()))
        for step, error in zip((steps[index] for index in kept), errors.tolist(), strict=True)
    ]
