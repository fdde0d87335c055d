"""What the user should know about an adjustment beyond its statistics."""

from collections.abc import Iterator, Sequence

import numpy as np

from traverses.engine.least_squares.accuracy import Accuracies
from traverses.engine.least_squares.findings import Adjustment
from traverses.engine.least_squares.network import EAST, NONE
from traverses.engine.least_squares.solution import Solution
from traverses.engine.options import Options
from traverses.engine.problems import Problem, problem
from traverses.engine.survey import Observation

_BARELY = 0.02
_NOTICEABLE = 2e-6


def cautions(
    solution: Solution, adjustment: Adjustment, found: Accuracies, observations: Sequence[Observation], options: Options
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
    shortest = np.full(len(points.roles), np.inf)
    sighted = rows.in_plan & (rows.station != NONE) & (rows.target != NONE)
    for end in (rows.station, rows.target):
        np.minimum.at(shortest, end[sighted], system.geometry.slope[sighted])
    # A blunder swells every ellipse; this is about the geometry alone.
    scale = max(adjustment.sigma0_ratio or 0, 1e-9) if adjustment.a_posteriori else 1.0
    weak = (system.unknowns.coordinates[:, EAST] != NONE) & (
        found.ellipses[:, 0] / scale > np.maximum(_BARELY * shortest, 0.5)
    )
    if weak.any():
        yield problem("barely_determined", points=tuple(points.names[point] for point in np.flatnonzero(weak)))
