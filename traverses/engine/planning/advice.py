"""Which sight would help most, and which could be left out. Each is judged by itself, against the plan as it is."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from traverses.engine.checks import Verdict
from traverses.engine.least_squares.residuals import Residuals
from traverses.engine.planning.additions import MOST_POINTS, Candidates, candidates, errors_after, newly_determined
from traverses.engine.planning.plan import Plan, PlannedPoint, PlannedSight
from traverses.engine.planning.prediction import PredictedPoint, Prediction, predict, prediction_of
from traverses.engine.planning.removals import removals
from traverses.engine.precision import Precision
from traverses.engine.rules import Rule

_LEAST_GAIN = 0.001
"""As a share of the position error."""


class ExtraSight(NamedTuple):
    sight: PlannedSight
    """Where the plan has this sight already, only the part that it lacks."""
    length: float
    determines: tuple[str, ...]
    """The undetermined points that it would determine."""
    gain: float
    """How much smaller the position error of the weakest point gets."""
    verdict: Verdict
    """Of the plan with it."""


class SpareSight(NamedTuple):
    sight: PlannedSight
    point: str
    """The point that loses most."""
    cost: float
    """How much larger its position error gets."""
    largest_error: float
    """The largest position error of the plan without it."""
    verdict: Verdict


@dataclass(frozen=True)
class Advice:
    weakest: PredictedPoint | None
    extra: tuple[ExtraSight, ...]
    """The best first; those that determine points lead."""
    spare: tuple[SpareSight, ...]
    """The cheapest first. Without any one, no point is lost, no observation unchecked, and a pass still a pass."""


def advise(
    points: Sequence[PlannedPoint],
    sights: Sequence[PlannedSight],
    precision: Precision,
    rule: Rule | None,
    reach: float,
    most: int = 8,
) -> Advice:
    """Return up to `most` sights of either kind. The extra ones are no longer than `reach`."""
    plan = Plan(points, sights, precision)
    now = prediction_of(plan, rule)
    wanted = dict.fromkeys((*islice(_determining(plan, reach), most), *islice(_gaining(plan, now, reach), most)))
    extra = tuple(_extra(plan, now, rule, sight) for sight in islice(wanted, most))
    return Advice(now.weakest, extra, tuple(islice(_spare(plan, now, rule, 3 * most), most)))


def _sight(plan: Plan, found: Candidates, index: int) -> PlannedSight:
    (station, target), (direction, distance) = found.ends[index].tolist(), found.kinds[index].tolist()
    return PlannedSight(plan.points[station].name, plan.points[target].name, direction, distance)


def _determining(plan: Plan, reach: float) -> Iterator[PlannedSight]:
    """Those that determine most points first, and of these the shortest."""
    if not 0 < plan.undetermined.sum() <= MOST_POINTS:
        return
    found = candidates(plan, reach, int(plan.undetermined.argmax()), np.ones_like(plan.undetermined))
    if len(found.ends):
        counts = newly_determined(plan, found).sum(axis=1)
        order = np.lexsort((plan.lengths(found.ends), -counts))
        yield from (_sight(plan, found, index) for index in order[: np.count_nonzero(counts)])


def _gaining(plan: Plan, now: Prediction, reach: float) -> Iterator[PlannedSight]:
    if plan.system is None or (weakest := now.weakest) is None:
        return
    point = plan.numbers[weakest.name]
    if len((found := candidates(plan, reach, point, ~plan.undetermined)).ends):
        errors = errors_after(plan, plan.system, point, found)
        helping = np.count_nonzero(errors < (1 - _LEAST_GAIN) * weakest.position_error)
        yield from (_sight(plan, found, index) for index in np.argsort(errors, kind="stable")[:helping])


def _extra(plan: Plan, now: Prediction, rule: Rule | None, sight: PlannedSight) -> ExtraSight:
    then = predict(plan.points, [*plan.sights, sight], plan.precision, rule)
    errors, gain = {point.name: point.position_error for point in then.points}, 0.0
    if weakest := now.weakest:
        gain = max(weakest.position_error - errors.get(weakest.name, np.inf), 0.0)
    length = float(plan.lengths(np.array([[plan.numbers[name] for name in sight[:2]]]))[0])
    return ExtraSight(sight, length, tuple(name for name in now.undetermined if name in errors), gain, then.verdict)


def _spare(plan: Plan, now: Prediction, rule: Rule | None, most_tried: int) -> Iterator[SpareSight]:
    if plan.system is None or not now.points:
        return
    # An unfinished part may yet need the sights of the stations that it hangs on.
    rows = plan.network.rows
    waiting = set(rows.station[plan.undetermined[rows.target]].tolist())
    cheapest = (one for one in sorted(removals(Residuals.of(plan.system))) if plan.ends[one.sight, 0] not in waiting)
    for cost, index, point in islice(cheapest, most_tried):
        then = predict(plan.points, [*plan.sights[:index], *plan.sights[index + 1 :]], plan.precision, rule)
        if then.weakest and then.undetermined == now.undetermined and (now.verdict != "pass" or then.verdict == "pass"):
            yield SpareSight(
                plan.sights[index], plan.points[point].name, cost, then.weakest.position_error, then.verdict
            )
