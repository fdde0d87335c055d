"""How good a result is, for a reader who is no surveyor."""

import statistics
from collections.abc import Iterator

from traverses.engine.result import Result
from traverses.engine.side_points import side_points
from traverses.formats.formatting import Formatter
from traverses.language import gettext as _
from traverses.language import gettext_noop

VERDICTS = {
    "pass": gettext_noop("The survey meets the tolerances that it was checked against."),
    "fail": gettext_noop("The survey exceeds at least one of the tolerances that it was checked against."),
    "unchecked": gettext_noop("The survey could not be fully checked against tolerances."),
}


def accuracy(result: Result, show: Formatter) -> Iterator[str]:
    def small(value: float) -> str:
        return show.with_unit(show.small_length(value, sign=False), show.small_length_unit)

    found = [point.accuracy for point in result.points if point.accuracy]
    if errors := [error for one in found if (error := one.position_error) is not None]:
        yield _(
            "Relative to the given points, the position of a new point is typically uncertain by "
            "{usual}, and at worst by {worst}. "
            "In about one case in three the true error is larger, and very rarely is it more than three times as large."
        ).format(usual=small(statistics.median(errors)), worst=small(max(errors)))
    if errors := [one.sd_height for one in found if one.sd_height is not None]:
        usual, worst_case = small(statistics.median(errors)), small(max(errors))
        yield _("A height is typically uncertain by {usual}, and at worst by {worst}.").format(
            usual=usual, worst=worst_case
        )
    closed = [traverse for traverse in result.traverses if traverse.misclosure is not None]
    if closed and not found:
        worst = max(closed, key=lambda traverse: traverse.misclosure or 0)
        length = show.with_unit(show.length(worst.length, 0), show.length_unit)
        yield _(
            "The measurements were carried from a known point to a known point, or back to their start. They missed it "
            "by at most {misclosure}, after {length}. That difference has been spread over the points."
        ).format(misclosure=small(worst.misclosure or 0), length=length)
    if alone := sorted(side_points(result)):
        listed = ", ".join(alone[:10]) + (" …" if len(alone) > 10 else "")
        yield _("Measured from one station only, and so without an independent check: {points}").format(points=listed)
