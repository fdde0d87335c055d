"""What the user should know about an adjustment beyond its statistics."""

from collections.abc import Iterator, Sequence

import numpy as np

from traverses.engine.least_squares.findings import Adjustment
from traverses.engine.least_squares.solution import Solution
from traverses.engine.least_squares.weakness import barely_determined
from traverses.engine.options import Options
from traverses.engine.problems import Problem, problem
from traverses.engine.survey import Observation

_NOTICEABLE = 2e-6


def cautions(
    solution: Solution, adjustment: Adjustment, observations: Sequence[Observation], options: Options
) -> Iterator[Problem]:
    system = solution.residuals.system
    rows, points = system.network.rows, system.network.points
    if solution.local[0]:
        yield problem("local_datum")
    if solution.local[1]:
        yield problem("local_heights")
    if not adjustment.redundancy:
        yield problem("no_redundancy")
    if options.precision.assumed and np.isnan(rows.sd).any():
        yield problem("precision_assumed")
    if adjustment.global_test == "fail" and not solution.suspects:
        yield problem("no_suspect")
    for row in np.flatnonzero(rows.held & (np.abs(solution.residuals.values) > _NOTICEABLE)):
        one = observations[rows.source[row]]
        yield problem("held_value_unused", one.origin, kind=one.kind, at=one.at)
    if (weak := barely_determined(system, solution.residuals.cofactors)).any():
        yield problem("barely_determined", points=tuple(points.names[point] for point in np.flatnonzero(weak)))
