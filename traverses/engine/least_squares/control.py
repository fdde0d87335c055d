"""A network with its control set apart, to be adjusted with any of it held, released or as the datum."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

import numpy as np

from traverses.engine.geometry import Mask
from traverses.engine.least_squares.adjust import in_use, statistics
from traverses.engine.least_squares.determinacy import determine
from traverses.engine.least_squares.displacements import SCALE, Mark, Selection, Trial, evidence_of, select
from traverses.engine.least_squares.findings import Adjustment
from traverses.engine.least_squares.network import EAST, NORTH, PLAN, Network, Points, build_network
from traverses.engine.least_squares.residuals import critical_value
from traverses.engine.least_squares.solution import Solution, Solver
from traverses.engine.observations import single_observations
from traverses.engine.options import Options
from traverses.engine.problems import Refusal, refusal
from traverses.engine.reductions import bend_of
from traverses.engine.survey import CONTROL_ROLES, NetworkSettings, Survey

# A mark that is farther off has bent the network beyond what the linear equations describe.
_GROSS = 300
_MOST_GROSS = 5


class Control:
    """Observed coordinates count as control with a standard deviation."""

    def __init__(self, survey: Survey, options: Options) -> None:
        observed = single_observations(survey, options)
        if not observed.kept:
            raise refusal("no_observations")
        self.observations, self.options, self.settings = observed.observations, options, survey.network
        self.whole = in_use(build_network(survey, observed.observations, bend_of(options.reduction)), observed, [])
        rows, points = self.whole.rows, self.whole.points
        self.network = self.whole.only(~rows.are("east", "north", "height"))
        self.given = np.where(np.isin(points.roles, list(CONTROL_ROLES)), points.given, np.nan)
        self.sd = np.zeros(self.given.shape)
        for axis, chosen in enumerate((rows.are("east"), rows.are("north"), rows.are("height"))):
            chosen &= ~points.fixed[rows.target, axis]
            self.given[rows.target[chosen], axis] = rows.value[chosen]
            self.sd[rows.target[chosen], axis] = np.nan_to_num(rows.sd[chosen])
        self.mask: Mask = self.network.observed & ~np.isnan(self.given)
        self.mask[:, PLAN] = self.mask[:, PLAN].all(axis=1, keepdims=True)
        if self.mask.sum(axis=0).max() < 2:
            raise refusal("too_little_control")
        self.checked = _marks(self.mask & (points.roles == "check") & (self.sd == 0))
        self.critical_value = critical_value(len(_marks(self.mask)))

    def _with(self, network: Network, role: str, released: Collection[Mark]) -> Network:
        points, chosen = network.points, self.mask.copy()
        for point, axis in released:
            chosen[point, PLAN if axis == EAST else axis] = False
        roles = np.where(chosen, role, np.where(self.mask, "check", points.roles))
        return replace(network, points=Points(points.names, np.where(self.mask, self.given, points.given), roles))

    def set_aside(self, sources: Collection[int]) -> None:
        self.whole, self.network = (
            one.only(~np.isin(one.rows.source, list(sources))) for one in (self.whole, self.network)
        )

    def _solve(self, network: Network, *, with_suspects: bool = False) -> Solution:
        return Solver(network, self.observations, self.options).solve(with_suspects=with_suspects)

    def first_free(self) -> Solution:
        try:
            return self._solve(self._with(self.network, "free", self.checked), with_suspects=True)
        except Refusal as refused:
            if refused.problems[0].code == "nothing_determined":
                raise refusal("no_free_network") from None
            raise

    def refitted(self, free: Solution, selection: Selection) -> Solution:
        """Fit to the control that agrees; to the doubtful points too where there is too little."""
        for distrusted in ({*selection.displaced, *selection.alike}, set(selection.displaced) - selection.alike):
            if marks := distrusted - {SCALE}:
                with suppress(Refusal):
                    fitted = self._solve(self._with(self.network, "free", [*self.checked, *marks]))
                    if fitted.local == free.local:
                        return fitted
        return free

    def constrained(self) -> Solution | None:
        points = self.whole.points
        roles = np.where(self.mask & (points.roles == "free") & (self.sd == 0), "fixed", points.roles.astype(object))
        with suppress(Refusal):
            return self._solve(replace(self.whole, points=Points(points.names, points.given, roles.astype(str))))
        return None

    def statistics(self, solution: Solution) -> Adjustment:
        return statistics(solution, self.settings or NetworkSettings(), self.options)

    def test(self, solution: Solution, variance: float) -> Selection:
        """Test at this solution, and again without any mark that has bent it."""
        gross, earlier, selection = list[Mark](), dict[Mark, Trial](), self._select(solution, variance)
        while len(gross) < _MOST_GROSS and (worst := [m for m in selection.displaced if m not in (SCALE, *gross)]):
            if selection.trials[worst[0]].test < _GROSS or worst[0] in selection.alike:
                break
            gross.append(worst[0])
            earlier[worst[0]] = selection.trials[worst[0]]
            with suppress(Refusal):
                solution = self._solve(self._with(self.network, "fixed", [*self.checked, *gross]))
                selection = self._select(solution, variance)
        # A target that has only directions drops out when it is released.
        gone = [mark for mark in gross if mark not in selection.trials]
        return Selection(earlier | selection.trials, gone + selection.displaced, selection.alike)

    def _select(self, solution: Solution, variance: float) -> Selection:
        network = self._with(self.network.only(~self.network.touching(solution.left_out)), "fixed", ())
        estimate = solution.residuals.system.estimate
        system = determine(network, estimate, self.options.precision, solution.left_out).system
        if system is None or not (control := self.mask & system.network.observed).any():
            return Selection({}, [], set())
        evidence = evidence_of(system, control, np.nan_to_num(self.given), self.sd, variance)
        return select(evidence, self.critical_value, [mark for mark in self.checked if mark in evidence.columns])


def _marks(coordinates: Mask) -> list[Mark]:
    return [Mark(point, axis) for point, axis in np.argwhere(coordinates).tolist() if axis != NORTH]
