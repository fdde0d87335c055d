"""Solve a network, and look for its blunders."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from traverses.engine.geometry import SAME_PLACE, Floats, Mask
from traverses.engine.least_squares.determinacy import Determined, determine
from traverses.engine.least_squares.equations import Geometry
from traverses.engine.least_squares.iteration import iterate
from traverses.engine.least_squares.network import EAST, NONE, PLAN, Network
from traverses.engine.least_squares.omissions import explain_omissions
from traverses.engine.least_squares.residuals import Residuals
from traverses.engine.least_squares.reweighting import reweight
from traverses.engine.least_squares.snooping import Accused
from traverses.engine.least_squares.starting.start import Start, starting_estimate
from traverses.engine.least_squares.suspects import find_suspects
from traverses.engine.least_squares.system import System
from traverses.engine.least_squares.weakness import hopeless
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

    def solve(self, *, with_suspects: bool = True) -> Solution:
        start = starting_estimate(self.network)
        self._require_lengths(start)
        astray = self._release_stray_datum_points(start)
        found, residuals, iterations = self._adjust(start)
        warnings = list(explain_omissions(self.network, self.observations, found.left_out, start.two_solutions))
        if found.system is None or (warnings and (found.system.unknowns.coordinates == NONE).all()):
            raise Refusal([problem("nothing_determined"), *warnings])
        if astray:
            warnings.append(problem("datum_points_astray", points=astray))
        if start.may_be_mirrored:
            warnings.append(problem("may_be_mirrored"))
        if residuals and self.options.reweight:
            residuals = reweight(residuals, self._reference(start))
        if residuals is None:
            raise Refusal([problem("not_converged"), *self._causes(found.system, start)])
        self._require_held_values(residuals)
        suspects = find_suspects(found.system, residuals, start.estimate, self.options) if with_suspects else []
        return Solution(residuals, iterations, suspects, found.left_out, found.local, warnings)

    def _adjust(self, start: Start) -> tuple[Determined, Residuals | None, int]:
        """Adjust, and again without any point that turns out to be undetermined where it lies."""
        left_out = start.unplaced
        while (system := (found := self._determine(start, left_out)).system) is not None:
            iterations = iterate(system, self._reference(start))
            # A blunder can pull a point onto its station, where any direction fits.
            if not (has_converged := bool(iterations) and not _without_length(system.geometry).any()):
                system.linearize(start.estimate)
            residuals = Residuals.of(system)
            if not (weak := hopeless(system, residuals.cofactors, has_converged=has_converged)).any():
                return found, residuals if has_converged else None, iterations or 0
            left_out = found.left_out | weak
        return found, None, 0

    def _release_stray_datum_points(self, start: Start) -> tuple[str, ...]:
        """A datum point that is given far outside the network would keep it turning. Make it a check point."""
        points, places = self.network.points, start.estimate.coordinates[:, PLAN]
        placed = self.network.observed[:, EAST] & ~start.unplaced[:, EAST]
        in_datum = placed & (points.roles[:, EAST] == "free") & ~np.isnan(points.given[:, EAST])
        if in_datum.sum() < 3:
            return ()
        astray = in_datum & (np.hypot(*(places - points.given[:, PLAN]).T) > np.ptp(places[placed], axis=0).max() / 2)
        if not 0 < astray.sum() < in_datum.sum() / 2:
            return ()
        roles = np.where(astray[:, None], "check", points.roles)
        self.network = replace(self.network, points=replace(points, roles=roles))
        return tuple(points.names[point] for point in np.flatnonzero(astray))

    def _determine(self, start: Start, left_out: Mask) -> Determined:
        try:
            return determine(self.network, start.estimate, self.options.precision, left_out)
        except NotPositiveDefinite as fault:
            raise refusal("correlations_impossible", self.observations[fault.source].origin) from None

    def _reference(self, start: Start) -> Floats:
        points = self.network.points
        return np.where((points.roles == "free") & ~np.isnan(points.given), points.given, start.estimate.coordinates)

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

    def _causes(self, system: System, start: Start) -> list[Problem]:
        accused = (
            self.observations[one.source] for one in find_suspects(system, None, start.estimate, self.options)[:5]
        )
        return [problem("far_off", one.origin, kind=one.kind, at=one.at) for one in accused]


def _without_length(geometry: Geometry) -> Mask:
    needs_length = geometry.turning | geometry.rows.are("distance")
    forward = needs_length & geometry.has_target & (geometry.level < SAME_PLACE)
    spatial = geometry.rows.are("slope_distance", "zenith") & (geometry.slope < SAME_PLACE)
    return np.asarray(forward | spatial | (geometry.has_backsight & (geometry.back_level < SAME_PLACE)))
