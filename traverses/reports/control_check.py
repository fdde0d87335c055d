"""The check of the control, in words and as a table."""

from collections.abc import Iterator, Sequence

from traverses.engine.least_squares.control_check import ControlCheck, ControlPoint, Flag
from traverses.formats.formatting import Formatter, number
from traverses.language import gettext as _
from traverses.language import gettext_noop, ngettext
from traverses.reports import names
from traverses.reports.table import Heading, Row, Table, text

FLAGS: dict[Flag, str] = {
    "disturbed": gettext_noop("disturbed"),
    "doubtful": gettext_noop("doubtful"),
    "agrees": gettext_noop("agrees"),
    "untested": gettext_noop("not tested"),
}
_LONGEST_LIST = 12


def summary(check: ControlCheck, show: Formatter) -> list[str]:
    return [_free(check), _constrained(check), *_set_aside(check), *_findings(check, show)]


def _free(check: ControlCheck) -> str:
    ratio = number(check.free.sigma0_ratio, 2)
    if check.free.global_test == "unchecked":
        return _("Without the control nothing checks the observations, so a blunder would look like a disturbed mark.")
    if check.free.global_test == "pass":
        return _("The free network passes the global test, with a σ0 ratio of {ratio}.").format(ratio=ratio)
    return _(
        "The free network fails the global test, with a σ0 ratio of {ratio}: the observations contradict each other "
        "or their stated precision. Mend that first."
    ).format(ratio=ratio)


def _constrained(check: ControlCheck) -> str:
    if check.constrained is None:
        return _("The network cannot be adjusted on this control.")
    sentences = {
        "unchecked": _("On the control, the network has no redundancy."),
        "pass": _("On the control, the network passes the global test, with a σ0 ratio of {ratio}."),
        "fail": _("On the control, the network fails the global test, with a σ0 ratio of {ratio}."),
    }
    return sentences[check.constrained.global_test].format(ratio=number(check.constrained.sigma0_ratio, 2))


def _set_aside(check: ControlCheck) -> Iterator[str]:
    if check.set_aside:
        shown = (names.observation(one.kind, one.at) for one in check.set_aside[:_LONGEST_LIST])
        yield _("The control was checked without these suspect observations: {observations}.").format(
            observations=", ".join(shown) + (", …" if len(check.set_aside) > _LONGEST_LIST else "")
        )


def _findings(check: ControlCheck, show: Formatter) -> Iterator[str]:
    disturbed, doubtful, agreeing, untested = ([p for p in check.points if p.flag == flag] for flag in FLAGS)
    if len(disturbed) > max(2, len(agreeing) // 2):
        yield _(
            "Many control points do not fit: {points}. The control may be less precise than the survey; "
            "try it as weighted control."
        ).format(points=_names(disturbed))
    else:
        yield from (_disturbed(point, show) for point in disturbed)
    if doubtful:
        yield _("The observations cannot tell which of these control points does not fit: {points}.").format(
            points=_names(doubtful)
        )
    if check.scale is not None:
        yield _scale(check.scale, check.scale_is_doubtful)
    if not disturbed and not doubtful and check.scale is None:
        yield _("No control point stands out.")
    if untested:
        yield ngettext(
            "A displacement of {points} would not show.",
            "A displacement of any of {points} would not show.",
            len(untested),
        ).format(points=_names(untested))


def _disturbed(point: ControlPoint, show: Formatter) -> str:
    if not (parts := [part for part in point.shift if part is not None]):
        return _("{point} does not fit the other control. Check the mark, its name and its coordinates.").format(
            point=point.name
        )
    length = sum(part**2 for part in parts) ** 0.5
    distance = show.with_unit(show.length(length), show.length_unit)
    return _(
        "{point} does not fit the other control: the observations put it {distance} from its given place. "
        "Check the mark and its coordinates, or make it a check point."
    ).format(point=point.name, distance=distance)


def _scale(scale: float, is_doubtful: bool) -> str:
    ppm = number(1e6 * scale, 0, sign=True)
    if is_doubtful:
        return _("A scale difference of {ppm} ppm between the distances and the control would look the same.").format(
            ppm=ppm
        )
    return _(
        "The distances differ in scale from the control by {ppm} ppm. Check the reductions to the grid and the units."
    ).format(ppm=ppm)


def _names(points: Sequence[ControlPoint]) -> str:
    return ", ".join(point.name for point in points[:_LONGEST_LIST]) + (", …" if len(points) > _LONGEST_LIST else "")


def control_table(check: ControlCheck, show: Formatter) -> Table:
    axes = (*show.axis_names, _("Height"))
    headings = (
        *(text(_("Point")), *(Heading(name, show.length_unit) for name in axes)),
        *(Heading(f"Δ{name}", show.small_length_unit) for name in axes),
        *(Heading(_("Test value")), text(_("Finding"))),
    )
    ranked = sorted(check.points, key=lambda point: (list(FLAGS).index(point.flag), -(point.test or 0)))
    note = _(
        "Δ is the free network, fitted to the control that agrees, minus the given place. A target that has only "
        "directions is tested across them and has no Δ. Chance explains test values up to {limit}."
    ).format(limit=number(check.critical_value, 2))
    return Table(_("Control points"), headings, [_row(point, show) for point in ranked], (note,))


def _row(point: ControlPoint, show: Formatter) -> Row:
    cells = (
        *(point.name, *show.coordinates(*point.given[:2]), show.length(point.given[2])),
        *(*show.small_differences(*point.shift[:2]), show.small_length(point.shift[2])),
        *(number(point.test, 1), _(FLAGS[point.flag])),
    )
    return Row(cells, (point.name,), "fail" if point.flag in ("disturbed", "doubtful") else "")
