"""The few plain verdicts that a least-squares result leads with."""

from collections.abc import Iterator
from typing import NamedTuple

from traverses.engine.least_squares.findings import UNCONTROLLED, Adjustment
from traverses.engine.result import Result
from traverses.formats.formatting import Formatter, number
from traverses.language import gettext as _
from traverses.reports import names
from traverses.reports.listings import points_of
from traverses.reports.network import confidence_level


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
        return Finding(_("Global test"), _("no redundancy"), _("Nothing checks the observations."), "unchecked")
    value = _("σ0 ratio {ratio}").format(ratio=number(ratio, 2))
    if adjustment.reweighted:
        explanation = _("The weights come from the residuals, so the test says nothing.")
        return Finding(_("Global test"), value, explanation, "unchecked")
    if ratio > bounds[1]:
        fit = _(
            "The observations fit worse than the stated precision leads one to expect: {low} to {high} at {level} %."
        )
    elif ratio < bounds[0]:
        fit = _(
            "The observations fit better than the stated precision leads one to expect: {low} to {high} at {level} %."
        )
    else:
        fit = _(
            "The observations fit as well as the stated precision leads one to expect: {low} to {high} at {level} %."
        )
    explanation = fit.format(low=number(bounds[0], 2), high=number(bounds[1], 2), level=confidence_level(adjustment))
    return Finding(_("Global test"), value, explanation, adjustment.global_test)


def _worst_residual(result: Result, adjustment: Adjustment) -> Iterator[Finding]:
    worst = max(result.observations, key=lambda one: -1 if one.normalized is None else abs(one.normalized))
    if worst.normalized is not None:
        verdict = "pass" if abs(worst.normalized) <= adjustment.critical_value else "fail"
        explanation = _("{observation}. Chance explains up to {limit}.").format(
            observation=names.observation(worst.kind, worst.at), limit=number(adjustment.critical_value, 1)
        )
        value = f"w = {number(worst.normalized, 1, sign=True)}"
        yield Finding(_("Worst residual"), value, explanation, verdict, points_of(worst))


def _weakest_point(result: Result, show: Formatter) -> Iterator[Finding]:
    adjusted = [(point.name, point.accuracy) for point in result.points if point.accuracy]
    in_plan = [(error, name) for name, accuracy in adjusted if (error := accuracy.position_error) is not None]
    if errors := in_plan or [(accuracy.sd_height or 0.0, name) for name, accuracy in adjusted]:
        error, name = max(errors)
        value = show.with_unit(show.small_length(error, sign=False), show.small_length_unit)
        kind = _("Position error of {point}.") if in_plan else _("Standard deviation of the height of {point}.")
        yield Finding(_("Weakest point"), value, kind.format(point=name), points=(name,))


def _least_controlled(result: Result) -> Iterator[Finding]:
    if not (shares := [(one.redundancy, one) for one in result.observations if one.redundancy is not None]):
        return
    share, least = min(shares, key=lambda entry: entry[0])
    unchecked = sum(entry[1].normalized is None for entry in shares)
    explanation = _("{observation}: only this share of an error would show in its residual.")
    if unchecked > 1:
        explanation = _("{observation} and {count} more: nothing checks them.")
    elif unchecked or share < UNCONTROLLED:
        explanation = _("{observation}: nothing checks it.")
    yield Finding(
        _("Least controlled"),
        f"r = {number(100 * share, 1 if share < 0.1 else 0)} %",
        explanation.format(observation=names.observation(least.kind, least.at), count=unchecked - 1),
        points=points_of(least),
    )
