"""Iterative data snooping: set the worst observation aside, and look again."""

import math
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from traverses.engine.geometry import Floats
from traverses.engine.least_squares.equations import Geometry
from traverses.engine.least_squares.residuals import Residuals

MOST_SUSPECTS = 50
_ALIKE = 0.995
# Beyond this the blunder has bent the network so far that the linear equations no longer describe it.
_GROSS = 300
_MOST_READJUSTMENTS = 8

Readjust = Callable[[list[int]], Residuals | None]
"""Adjusts again without the observations of these indices."""


class Accused(NamedTuple):
    source: int
    normalized: float
    error: float
    alike: tuple[int, ...] = ()


def snoop(residuals: Residuals, readjust: Readjust) -> list[Accused]:
    """Return the suspects, the likeliest first.

    An observation must stand out from the stated precision and from the rest, or a precision that is stated too
    finely would make suspects of half the network.
    """
    critical, redundancy = residuals.critical_value, residuals.system.redundancy
    most = max(1, min(MOST_SUSPECTS, redundancy // 2))
    steps = list(islice(_steps(residuals, readjust, critical), most))
    standing = [
        number
        for number, (accused, rest) in enumerate(steps, 1)
        if redundancy <= number or abs(accused.normalized) > critical * math.sqrt(rest / (redundancy - number))
    ]
    return [accused for accused, _ in steps[: max(standing, default=0)]]


def _steps(residuals: Residuals, readjust: Readjust, critical: float) -> Iterator[tuple[Accused, float]]:
    """Yield each suspect, with the vᵀPv that is left without it."""
    network, gone = residuals.system.network, list[int]()
    search = _LinearSearch(residuals)
    while accused := search.next_suspect(critical):
        gone.append(accused.source)
        if abs(accused.normalized) > _GROSS and len(gone) <= _MOST_READJUSTMENTS and (again := readjust(gone)):
            search = _LinearSearch(again)
            alone = network.only(network.rows.source == accused.source)
            accused = accused._replace(error=-float(Geometry(alone, again.system.estimate).residuals[0]))
        yield accused, search.square_sum


class _LinearSearch:
    """Leaving out an observation changes M = P·Qv·P by one rank, so each step costs one solution."""

    def __init__(self, residuals: Residuals) -> None:
        self.residuals, self.square_sum = residuals, residuals.square_sum
        self.weighted, self.sensitivity = residuals.weighted.copy(), residuals.sensitivity.copy()
        self.removed: list[Floats] = []

    def next_suspect(self, critical: float) -> Accused | None:
        controlled = self.sensitivity >= self.residuals.least_sensitivity
        roots = np.sqrt(np.where(controlled, self.sensitivity, np.inf))
        row = int(np.abs(self.weighted / roots).argmax())
        if abs(normalized := float(self.weighted[row] / roots[row])) <= critical:
            return None
        column, sources = self._column(row) / roots[row], self.residuals.system.network.rows.source
        alike = np.flatnonzero(np.abs(column / roots) > _ALIKE)
        self.removed.append(column)
        self.weighted -= column * normalized
        self.sensitivity -= column**2
        self.square_sum = max(self.square_sum - normalized**2, 0.0)
        others = tuple(sources[alike[alike != row]].tolist())
        return Accused(int(sources[row]), normalized, -normalized / float(roots[row]), others)

    def _column(self, row: int) -> Floats:
        system, weighted_design = self.residuals.system, self.residuals.weighted_design
        column: Floats = system.weights[[row]].toarray()[0]
        column -= weighted_design @ system.before_datum(weighted_design[[row]].toarray()[0])
        for earlier in self.removed:
            column -= earlier * earlier[row]
        return column
