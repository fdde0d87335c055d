"""The accuracy, the control and the verdict that a plan will have."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from traverses.engine.checks import Check, Verdict, overall_verdict
from traverses.engine.least_squares import outcome
from traverses.engine.least_squares.accuracy import accuracies, effects
from traverses.engine.least_squares.findings import Accuracy, Ellipse, RelativeEllipse
from traverses.engine.least_squares.limits import check_points
from traverses.engine.least_squares.network import EAST
from traverses.engine.least_squares.omissions import explain_omissions
from traverses.engine.least_squares.residuals import Residuals
from traverses.engine.least_squares.weakness import barely_determined
from traverses.engine.planning.closures import Traverses
from traverses.engine.planning.plan import Plan, PlannedPoint, PlannedSight
from traverses.engine.precision import Precision
from traverses.engine.problems import Problem, problem
from traverses.engine.rules import Rule

_REWORDED = {"part_apart": "plan_part_apart", "part_too_weak": "plan_part_too_weak"}


class PredictedPoint(NamedTuple):
    """A new point that the plan determines. All figures are one standard deviation, from the stated precision."""

    name: str
    east: float
    north: float
    ellipse: Ellipse
    position_error: float
    quick_position_error: float | None
    """Kovarik's, for a point fixed by directions alone."""
    node_error: float | None
    """Salonen's, for a node whose traverses all come from control."""
    accuracy: Accuracy


class PredictedSight(NamedTuple):
    """The redundancy numbers; None for what is not planned, or leads to an undetermined point."""

    sight: PlannedSight
    direction: float | None
    distance: float | None


@dataclass(frozen=True)
class Prediction:
    points: tuple[PredictedPoint, ...]
    sights: tuple[PredictedSight, ...]
    """One for each planned sight, in their order."""
    undetermined: tuple[str, ...]
    warnings: tuple[Problem, ...]
    """What the undetermined points lack, and what else is amiss."""
    redundancy: int = 0
    checks: tuple[Check, ...] = ()
    relative_ellipses: tuple[RelativeEllipse, ...] = ()

    @property
    def verdict(self) -> Verdict:
        return overall_verdict(self.checks)

    @property
    def weakest(self) -> PredictedPoint | None:
        return max(self.points, key=lambda point: point.position_error, default=None)


def predict(
    points: Sequence[PlannedPoint], sights: Sequence[PlannedSight], precision: Precision, rule: Rule | None
) -> Prediction:
    """Any plan will do, however unfinished."""
    return prediction_of(Plan(points, sights, precision), rule)


def prediction_of(plan: Plan, rule: Rule | None) -> Prediction:
    names = plan.places.names
    undetermined = tuple(names[point] for point in np.flatnonzero(plan.undetermined))
    warnings = list(_faults(plan))
    if (system := plan.system) is None:
        return Prediction((), _sights(plan, {}), undetermined, tuple(warnings))
    residuals = Residuals.of(system)
    shares = dict(zip(system.network.rows.source.tolist(), residuals.redundancy.tolist(), strict=True))
    found, traverses = accuracies(residuals, 1.0), Traverses(plan, shares)
    is_tested = bool(rule and any(limit.check == "external_reliability" for limit in rule.point_limits))
    adjusted = list(outcome.adjusted_points(system, found, effects(residuals, on_all_points=is_tested)[1]))
    pairs, nodes = tuple(outcome.relative_ellipses(system, found)), traverses.node_errors()
    points = tuple(
        PredictedPoint(
            name, east, north, own.ellipse, own.position_error or 0, own.quick_position_error, nodes.get(name), own
        )
        for name, east, north, own in ((one.name, one.east or 0.0, one.north or 0.0, one.accuracy) for one in adjusted)
        if own and own.ellipse
    )
    if (weak := barely_determined(system, residuals.cofactors)).any():
        warnings.append(problem("barely_determined", points=tuple(names[point] for point in np.flatnonzero(weak))))
    if points and not system.redundancy:
        warnings.append(problem("no_redundancy"))
    checks = [*traverses.checks(rule), *check_points(rule, adjusted, pairs)] if rule and points else []
    if checks and not system.redundancy:
        checks.append(Check("redundancy", "network", None, None))
    if checks and undetermined:
        checks.append(Check("determination", "network", None, None))
    return Prediction(
        points, _sights(plan, shares), undetermined, tuple(warnings), system.redundancy, tuple(checks), pairs
    )


def _sights(plan: Plan, shares: dict[int, float]) -> tuple[PredictedSight, ...]:
    return tuple(PredictedSight(one, shares.get(2 * i), shares.get(2 * i + 1)) for i, one in enumerate(plan.sights))


def _faults(plan: Plan) -> Iterator[Problem]:
    for index in np.flatnonzero(~plan.usable).tolist():
        yield problem("plan_sight_unusable", station=plan.sights[index].station, target=plan.sights[index].target)
    for point in np.flatnonzero(plan.undetermined & ~plan.network.observed[:, EAST]):
        yield problem("plan_unsighted", point=plan.places.names[point])
    lost = plan.network.observed & plan.undetermined[:, None]
    for fault in explain_omissions(plan.network, plan.observations, lost, set()):
        yield replace(fault, code=_REWORDED.get(fault.code, fault.code))
