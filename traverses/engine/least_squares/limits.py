"""Test points and pairs of points against a rule."""

from collections.abc import Iterator, Sequence

from traverses.engine.checks import Check
from traverses.engine.least_squares.findings import Accuracy, Adjustment, RelativeEllipse
from traverses.engine.result import AdjustedObservation, AdjustedPoint
from traverses.engine.rules import Rule

NINETY_FIVE_PERCENT = 2.448


def check_network(
    rule: Rule, adjustment: Adjustment, points: Sequence[AdjustedPoint], observations: Sequence[AdjustedObservation]
) -> Iterator[Check]:
    if not adjustment.redundancy:
        yield Check("redundancy", "network", None, None)
        return
    if any(limit.formula == "three-sigma" for limit in rule.misclosure_limits):
        worst = max((abs(one.normalized) for one in observations if one.normalized is not None), default=None)
        yield Check("normalized_residual", "network", worst, adjustment.critical_value, remark="residual_convention")
    if adjustment.undetermined:
        yield Check("determination", "network", None, None)
    yield from check_points(rule, points, adjustment.relative_ellipses)


def check_points(rule: Rule, points: Sequence[AdjustedPoint], pairs: Sequence[RelativeEllipse]) -> Iterator[Check]:
    for limit in rule.point_limits:
        if limit.check == "relative_ellipse":
            for start, end, distance, ellipse in pairs:
                yield Check(
                    limit.check, f"{start}–{end}", NINETY_FIVE_PERCENT * ellipse.major, limit.for_length(distance)
                )
        else:
            placed = ((point.name, point.accuracy) for point in points if point.accuracy and point.accuracy.ellipse)
            yield from (Check(limit.check, name, _value(limit.check, accuracy), limit.a) for name, accuracy in placed)


def _value(check: str, accuracy: Accuracy) -> float | None:
    if check == "major_semi_axis":
        return accuracy.ellipse.major if accuracy.ellipse else None
    return accuracy.position_error if check == "position_error" else accuracy.external_reliability
