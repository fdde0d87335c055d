"""How much of a survey's misfit one scale factor on all its distances would remove."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from traverses.engine.classical.blunders import Conditions
from traverses.engine.classical.measurements import Measurements
from traverses.engine.classical.traverse import Traverse
from traverses.engine.classical.working import TraverseResult
from traverses.engine.geometry import Floats
from traverses.engine.precision import Precision
from traverses.engine.problems import Refusal
from traverses.engine.result import AdjustedObservation, Result
from traverses.engine.survey import Survey

_LENGTHS = ("distance", "slope_distance")
_IN_PLAN = (*_LENGTHS, "direction", "angle", "azimuth", "east", "north", "vector_east", "vector_north")
_TRIAL = 1e-4
_WORTH_A_TRIAL = 16.0

Scaled = Callable[[float], Sequence[Traverse]]
"""Gives the traverses with all their sides multiplied, and their nodes where that puts them."""


class ScaleEvidence(NamedTuple):
    factor: float
    """What the distances would have to be multiplied by."""
    sd: float
    explained: float
    """The χ² that this removes."""
    remaining: float
    redundancy: int
    """What is left of it."""
    blunder: float
    """The χ² that the best change to a single angle or side removes."""


def _fit(misfits: Floats, per_scale: Floats, redundancy: int, blunder: float) -> ScaleEvidence | None:
    """Misfits are in standard deviations, and linear in the scale."""
    if (information := float(per_scale @ per_scale)) < 1:
        return None
    change = -float(per_scale @ misfits) / information
    left = misfits + change * per_scale
    explained = change**2 * information
    return ScaleEvidence(1 + change, information**-0.5, explained, float(left @ left), redundancy - 1, blunder)


def of_traverses(
    sheets: Sequence[TraverseResult],
    traverses: Sequence[Traverse],
    scaled: Scaled,
    measurements: Measurements,
    precision: Precision,
) -> ScaleEvidence | None:
    """The sides between control points count too."""
    control = measurements.control
    tied = (
        (a, b, side) for a in control for b, side in measurements.sides.get(a, {}).items() if b in control and a < b
    )
    ties = [
        (abs(control[a] - control[b]) - side.value, side.value, precision.of_distance(side.value))
        for a, b, side in tied
    ]
    runs = [
        (one.longitudinal, one.length, precision.of_distance(one.length / len(one.sides)) * len(one.sides) ** 0.5)
        for one in sheets
        if one.longitudinal is not None
    ]
    if not _pulls_one_way(ties + runs):
        return None
    misfits, per_scale = [gap / sd for gap, _, sd in ties], [-length / sd for _, length, sd in ties]
    redundancy, blunder = len(ties), max((misfit**2 for misfit in misfits), default=0.0)
    for traverse, trial in zip(traverses, scaled(1 + _TRIAL), strict=True):
        if traverse.chord:
            own, columns, whitening = _whitened(traverse, precision)
            conditions = Conditions(trial, precision)
            misfits += own.tolist()
            per_scale += ((whitening @ conditions.at(conditions.observed)[0] - own) / _TRIAL).tolist()
            redundancy += len(own)
            blunder = max(blunder, float(((own @ columns) ** 2 / np.maximum((columns**2).sum(axis=0), 1e-12)).max()))
    return _fit(np.array(misfits), np.array(per_scale), redundancy, blunder)


def _pulls_one_way(gaps: Sequence[tuple[float, float, float]]) -> bool:
    """A first look that spares sound surveys the work. Each gap comes with its length and its standard deviation."""
    pull = sum(gap * length / sd**2 for gap, length, sd in gaps)
    return pull**2 > _WORTH_A_TRIAL * sum((length / sd) ** 2 for _, length, sd in gaps)


def _whitened(traverse: Traverse, precision: Precision) -> tuple[Floats, Floats, Floats]:
    """Return the misclosures and their derivatives, made independent by the matrix that comes last."""
    conditions = Conditions(traverse, precision)
    misclosures, derivatives, weights = conditions.at(conditions.observed)
    strengths, axes = np.linalg.eigh(weights)
    whitening = (axes * np.sqrt(np.abs(strengths))).T
    return whitening @ misclosures, whitening @ derivatives, whitening


def scaled_survey(survey: Survey, factor: float) -> Survey:
    """Only the plan is scaled. The survey is a reduced one, whose sights have their horizontal distances."""
    sights = (s if s.distance is None else s._replace(distance=s.distance * factor) for s in survey.sights)
    others = (one._replace(value=one.value * factor) if one.kind in _LENGTHS else one for one in survey.observations)
    return replace(survey, sights=tuple(sights), observations=tuple(others))


def of_network(result: Result, adjust_scaled: Callable[[float], Result]) -> ScaleEvidence | None:
    """Where most distances pull one way, a second adjustment shows how the residuals follow the scale."""
    adjustment = result.adjustment
    if adjustment is None or (adjustment.global_test != "fail" and not adjustment.reweighted):
        return None
    lengths = [o for o in result.observations if o.kind in _LENGTHS and o.normalized is not None]
    pulls = [o.value * (o.residual or 0.0) / (o.sd or math.inf) ** 2 for o in lengths]
    if abs(sum(pulls)) <= sum(map(abs, pulls)) / 2:
        return None
    try:
        result = adjust_scaled(1.0) if adjustment.reweighted else result
        used = [i for i, o in enumerate(result.observations) if o.sd and o.excluded is None and o.kind in _IN_PLAN]
        misfits = _misfits(result, result, used)
        observations = [result.observations[index] for index in used]
        pull = misfits @ [o.value / (o.sd or math.inf) if o.kind in _LENGTHS else 0.0 for o in observations]
        # Where the scale is all that is wrong, this is its error, and the trial has no suspects to spend time on.
        step = float(np.clip(misfits @ misfits / pull, -0.01, 0.01)) if pull else _TRIAL
        trial = adjust_scaled(1 + step)
    except Refusal:
        return None
    if len(trial.observations) != len(result.observations):
        return None
    redundancy = round(sum(o.redundancy or 0.0 for o in observations))
    blunder = max(*((o.normalized or 0.0) ** 2 for o in observations), *_wrong_sides(observations), 0.0)
    return _fit(misfits, (_misfits(trial, result, used) - misfits) / step, redundancy, blunder)


def _wrong_sides(observations: Iterable[AdjustedObservation]) -> Iterator[float]:
    """Yield the χ² that one change to all the measurements of a side removes: (Σpv)²/(Σp·(1 − Σ(1 − r)))."""
    sides = defaultdict(list)
    for one in observations:
        if one.kind in _LENGTHS and one.sd:
            sides[frozenset(one.at)].append((one.residual or 0.0, one.sd**-2, 1 - (one.redundancy or 0.0)))
    for residuals, weights, shares in (np.array(side).T for side in sides.values()):
        if (checked := 1 - shares.sum()) > 1e-6:
            yield float((weights @ residuals) ** 2 / (weights.sum() * checked))


def _misfits(result: Result, weighted_as: Result, used: Sequence[int]) -> Floats:
    return np.array([(result.observations[i].residual or 0.0) / (weighted_as.observations[i].sd or 1.0) for i in used])
