"""Solve a network, and look for its blunders."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from traverses.engine.geometry import SAME_PLACE, Floats, Mask
from traverses.engine.least_squares.determinacy import Determined, determine
from traverses.engine.least_squares.equations import Geometry
from traverses.engine.least_squares.iteration import iterate
from traverses.engine.least_squares.network import NONE, Network
from traverses.engine.least_squares.omissions import explain_omissions
from traverses.engine.least_squares.residuals import Residuals
from traverses.engine.least_squares.reweighting import reweight
from traverses.engine.least_squares.robust import robust_suspects
from traverses.engine.least_squares.snooping import Accused, snoop
from traverses.engine.least_squares.starting.start import Start, starting_estimate
from traverses.engine.least_squares.weights import NotPositiveDefinite
from traverses.engine.options import Options
from traverses.engine.problems import Problem, Refusal, problem, refusal
from traverses.engine.survey import Observation

_HELD_WITHIN = 1e-6


@dataclass(frozen=True)
class Solution:
    residuals: Residuals
    iterations: int
    suspects: list[Accused]
    left_out: Mask
    local: tuple[bool, bool]
    warnings: list[Problem]


class Solver:
    def __init__(self, network: Network, observations: Sequence[Observation], options: Options) -> None:
        self.network, self.observations, self.options = network, observations, options

    def solve(self, *, find_suspects: bool = True) -> Solution:
        start = starting_estimate(self.network)
        self._require_lengths(start)
        found = self._determine(self.network, start)
        warnings = list(explain_omissions(self.network, self.observations, found.left_out, start.two_solutions))
        if found.system is None or (warnings and (found.system.unknowns.coordinates == NONE).all()):
            raise Refusal([problem("nothing_determined"), *warnings])
        system, reference = found.system, self._reference(start)
        iterations = iterate(system, reference)
        residuals = None if iterations is None or self._has_collapsed(found) else Residuals.of(system)
        if residuals and self.options.reweight:
            residuals = reweight(residuals, reference)
        if residuals is None or iterations is None:
            raise Refusal([problem("not_converged"), *self._causes(start)])
        self._require_held_values(residuals)
        if not find_suspects:
            suspects = []
        elif self.options.robust:
            suspects = self._robust(start)
        else:
            suspects = snoop(residuals, lambda gone: self._without(gone, residuals))
        return Solution(residuals, iterations, suspects, found.left_out, found.local, warnings)

    def _determine(self, network: Network, start: Start) -> Determined:
        try:
            return determine(network, start.estimate, self.options.precision, start.unplaced)
        except NotPositiveDefinite as fault:
            raise refusal("correlations_impossible", self.observations[fault.source].origin) from None

    def _reference(self, start: Start) -> Floats:
        points = self.network.points
        return np.where((points.roles == "free") & ~np.isnan(points.given), points.given, start.estimate.coordinates)

    @staticmethod
    def _has_collapsed(found: Determined) -> bool:
        """A blunder can pull a point onto its station, where any direction fits."""
        assert found.system
        return bool(_without_length(found.system.geometry).any())

    def _require_lengths(self, start: Start) -> None:
        placed = self.network.only(~self.network.touching(start.unplaced))
        geometry = Geometry(placed, start.estimate)
        if len(rows := np.flatnonzero(_without_length(geometry))):
            one = self.observations[placed.rows.source[rows[0]]]
            other = one.at[-1] if geometry.has_target[rows[0]] and geometry.level[rows[0]] < SAME_PLACE else one.at[1]
            raise refusal("same_place", one.origin, first=one.at[0], second=other)

    def _require_held_values(self, residuals: Residuals) -> None:
        system = residuals.system
        rows = system.network.rows
        broken = rows.held & (np.abs(residuals.values) > _HELD_WITHIN) & (np.diff(system.design.indptr) > 0)
        if broken.any():
            held = (self.observations[source] for source in rows.source[broken])
            raise Refusal(problem("held_values_conflict", one.origin, kind=one.kind, at=one.at) for one in held)

    def _without(self, gone: list[int], first: Residuals) -> Residuals | None:
        """Start afresh: the first starting coordinates may have come through the blunder."""
        network = first.system.network
        network = network.only(~np.isin(network.rows.source, gone))
        start = starting_estimate(network)
        if start.unplaced.any():
            start = Start(first.system.estimate, np.zeros_like(start.unplaced), set())
        found = self._determine(network, start)
        if found.system is None or found.left_out.any() or iterate(found.system, self._reference(start)) is None:
            return None
        return Residuals.of(found.system)

    def _robust(self, start: Start) -> list[Accused]:
        system = self._determine(self.network, start).system
        assert system
        return robust_suspects(system, self._reference(start))

    def _causes(self, start: Start) -> list[Problem]:
        accused = [(self.observations[one.source], one.error) for one in self._robust(start)[:5]]
        return [problem("far_off", one.origin, kind=one.kind, at=one.at) for one, _ in accused]


def _without_length(geometry: Geometry) -> Mask:
    needs_length = geometry.turning | geometry.rows.are("distance")
    forward = needs_length & geometry.has_target & (geometry.level < SAME_PLACE)
    spatial = geometry.rows.are("slope_distance", "zenith") & (geometry.slope < SAME_PLACE)
    return np.asarray(forward | spatial | (geometry.has_backsight & (geometry.back_level < SAME_PLACE)))
