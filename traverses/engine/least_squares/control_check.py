"""Check the control: the free adjustment beside the constrained one, so that a disturbed mark shows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from traverses.engine.compute import as_adjusted
from traverses.engine.least_squares.control import Control
from traverses.engine.least_squares.displacements import SCALE, Mark, Selection
from traverses.engine.least_squares.findings import Adjustment
from traverses.engine.least_squares.network import EAST, HEIGHT, NONE
from traverses.engine.least_squares.outcome import listed
from traverses.engine.least_squares.solution import Solution
from traverses.engine.options import Options
from traverses.engine.problems import refusal
from traverses.engine.survey import Observation, Survey

Flag = Literal["disturbed", "doubtful", "agrees", "untested"]
Triple = tuple[float | None, float | None, float | None]


class ControlPoint(NamedTuple):
    name: str
    given: Triple
    """East, north and height."""
    shift: Triple
    """The free network minus the given place. None where that network does not determine the point."""
    test: float | None
    """As a normal deviate, the larger of plan and height. None where a displacement would not show."""
    flag: Flag
    """A doubtful point does not fit, but a displacement of another would look the same."""


@dataclass(frozen=True)
class ControlCheck:
    free: Adjustment
    constrained: Adjustment | None
    """None if the control is so far off that the adjustment on it does not converge."""
    points: tuple[ControlPoint, ...]
    critical_value: float
    scale: float | None = None
    """Observed over given lengths, minus one, where that explains the misfit or may do so."""
    scale_is_doubtful: bool = False
    set_aside: tuple[Observation, ...] = ()
    """The suspects of the free network. The shifts and test values are without them."""


def check_control(survey: Survey, options: Options) -> ControlCheck:
    """The free network is fitted to the control that agrees, so a disturbed mark keeps its whole shift."""
    survey, options = as_adjusted(survey, options)
    control = Control(survey, replace(options, robust=False, reweight=False))
    free = control.first_free()
    free_statistics, constrained = control.statistics(free), control.constrained()
    # Observations that contradict each other must not put the blame on the control.
    set_aside = [accused.source for accused in free.suspects]
    if set_aside:
        control.set_aside(set_aside)
        free = control.first_free()
    cleaned = control.statistics(free)
    variance = (cleaned.sigma0_ratio or 1.0) ** 2 if cleaned.global_test == "fail" else 1.0
    selection = control.test((control.constrained() if set_aside else constrained) or free, variance)
    if not selection.trials:
        raise refusal("too_little_control")
    scale = selection.trials[SCALE].change[0] if SCALE in (*selection.displaced, *selection.alike) else None
    return ControlCheck(
        free_statistics,
        control.statistics(constrained) if constrained else None,
        *(tuple(_points(control, control.refitted(free, selection), selection)), control.critical_value),
        scale=None if scale is None else float(scale),
        scale_is_doubtful=SCALE in selection.alike,
        set_aside=tuple(control.observations[source] for source in set_aside),
    )


def _points(control: Control, free: Solution, selection: Selection) -> Iterator[ControlPoint]:
    system = free.residuals.system
    is_fitted = ~np.array([free.local[0], free.local[0], free.local[1]])
    known = control.mask & (system.unknowns.coordinates != NONE) & is_fitted
    given, shifts = listed(control.given), listed(np.where(known, system.estimate.coordinates - control.given, np.nan))
    for point in np.flatnonzero(control.mask.any(axis=1)).tolist():
        marks = [mark for mark in (Mark(point, EAST), Mark(point, HEIGHT)) if mark in selection.trials]
        tests = [selection.trials[mark].test for mark in marks]
        flag: Flag = "doubtful" if selection.alike.intersection(marks) else "agrees" if marks else "untested"
        if any(
            test > control.critical_value and mark not in selection.alike
            for mark, test in zip(marks, tests, strict=True)
        ):
            flag = "disturbed"
        name = control.network.points.names[point]
        yield ControlPoint(name, tuple(given[point]), tuple(shifts[point]), max(tests, default=None), flag)
