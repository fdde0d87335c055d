"""The few plain verdicts that a least-squares result leads with."""

from collections.abc import Iterator
from typing import NamedTuple

from traverses.engine.least_squares.findings import UNCONTROLLED, Adjustment
from traverses.engine.result import AdjustedObservation, Result
from traverses.formats.formatting import Formatter, number
from traverses.reports import names
from traverses.reports.listings import points_of


class Finding(NamedTuple):
    title: str
    value: str
    explanation: str
    verdict: str = ""
    points: tuple[str, ...] = ()


def findings(result: Result, show: Formatter) -> list[Finding]:
    if not (adjustment := result.adjustment):
        return []
    return [
        _global_test(adjustment),
        *_worst_residual(result, adjustment),
        *_weakest_point(result, show),
        *_least_controlled(result),
    ]


def _global_test(adjustment: Adjustment) -> Finding:
    ratio, bounds = adjustment.sigma0_ratio, adjustment.bounds
    if ratio is None or bounds is None:
        return Finding("Global test", "no redundancy", "Nothing checks the observations.", "unchecked")
    fit = "worse than" if ratio > bounds[1] else "better than" if ratio < bounds[0] else "as well as"
    basis = "the estimated" if adjustment.reweighted else "the stated"
    explanation = (
        f"The observations fit {fit} {basis} precision leads one to expect: "
        f"{bounds[0]:.2f} to {bounds[1]:.2f} at {100 * adjustment.confidence:g} %."
    )
    # Weights that come from the residuals make them fit.
    return Finding(
        "Global test",
        f"σ0 ratio {ratio:.2f}",
        explanation,
        "unchecked" if adjustment.reweighted else adjustment.global_test,
    )


def _name(observation: AdjustedObservation) -> str:
    return f"{names.KINDS[observation.kind]} {names.where(observation.at)}"


def _worst_residual(result: Result, adjustment: Adjustment) -> Iterator[Finding]:
    worst = max(result.observations, key=lambda one: -1 if one.normalized is None else abs(one.normalized))
    if worst.normalized is not None:
        verdict = "pass" if abs(worst.normalized) <= adjustment.critical_value else "fail"
        explanation = f"{_name(worst)}. Chance explains up to {adjustment.critical_value:.1f}."
        yield Finding(
            "Worst residual", f"w = {number(worst.normalized, 1, sign=True)}", explanation, verdict, points_of(worst)
        )


def _weakest_point(result: Result, show: Formatter) -> Iterator[Finding]:
    adjusted = [(point.name, point.accuracy) for point in result.points if point.accuracy]
    in_plan = [(error, name) for name, accuracy in adjusted if (error := accuracy.position_error) is not None]
    if errors := in_plan or [(accuracy.sd_height or 0.0, name) for name, accuracy in adjusted]:
        error, name = max(errors)
        value = show.with_unit(show.small_length(error, sign=False), show.small_length_unit)
        kind = "Position error" if in_plan else "Standard deviation of the height"
        yield Finding("Weakest point", value, f"{kind} of {name}.", points=(name,))


def _least_controlled(result: Result) -> Iterator[Finding]:
    if not (shares := [(one.redundancy, one) for one in result.observations if one.redundancy is not None]):
        return
    share, least = min(shares, key=lambda entry: entry[0])
    unchecked = sum(one.normalized is None for _, one in shares)
    explanation = f"{_name(least)}: only this share of an error would show in its residual."
    if unchecked or share < UNCONTROLLED:
        others = f" and {unchecked - 1} more" if unchecked > 1 else ""
        explanation = f"Nothing checks the {_name(least)[0].lower()}{_name(least)[1:]}{others}."
    yield Finding(
        "Least controlled",
        f"r = {number(100 * share, 1 if share < 0.1 else 0)} %",
        explanation,
        points=points_of(least),
    )
