"""The closures of the heights, and the height sheet. Rows are formatted one by one, so a page can take a few."""

from collections.abc import Mapping

from traverses.engine.checks import Check
from traverses.engine.heights.working import HeightLeg, HeightLine
from traverses.engine.result import Result
from traverses.formats.formatting import Formatter
from traverses.language import gettext as _
from traverses.language import pgettext
from traverses.reports import names
from traverses.reports.table import Heading, Row, text
from traverses.reports.verdict import percent


def height_checks(result: Result) -> dict[str, Check]:
    """By the name of the line."""
    return {check.subject: check for check in result.checks if check.name == "height"}


def line_headings(show: Formatter) -> tuple[Heading, ...]:
    small = show.small_length_unit
    return (
        *(
            text(pgettext("of heights", "Line")),
            *(Heading(title, show.length_unit) for title in (_("Length"), _("Start"), _("End"))),
        ),
        *(Heading(_("Misclosure"), small), Heading("σ", small), Heading(_("Limit"), small)),
        *(Heading(_("Used"), "%"), text(_("Verdict"))),
    )


def line_row(line: HeightLine, checks: Mapping[str, Check], show: Formatter) -> Row:
    check = checks.get(line.name)
    verdict = check.verdict if check else "unchecked"
    cells = (
        *(line.name, show.length(line.length, 1), show.length(line.start_height), show.length(line.end_height)),
        *(show.small_length(line.misclosure), show.small_length(line.sd, sign=False)),
        *((show.small_length(check.limit, sign=False), str(percent(check))) if check else ("", "")),
        _(names.VERDICTS[verdict]),
    )
    return Row(cells, line.stations, verdict)


def leg_headings(show: Formatter) -> tuple[Heading, ...]:
    whole, small = show.length_unit, show.small_length_unit
    return (
        *(text(pgettext("of heights", "Line")), text(_("From")), text(_("To")), Heading(_("Length"), whole)),
        *(Heading(_("Forward"), whole), Heading(_("Backward"), whole), Heading(_("Discrepancy"), small)),
        *(Heading(_("Mean"), whole), Heading(_("Correction"), small), Heading(_("Height"), whole)),
    )


def leg_row(leg: HeightLeg, show: Formatter) -> Row:
    cells = (
        *(leg.line or _("unchecked"), leg.start, leg.end, show.length(leg.length, 1)),
        *(show.length(leg.forward, sign=True), show.length(leg.backward, sign=True)),
        *(show.small_length(leg.discrepancy), show.length(leg.mean, sign=True)),
        *(show.small_length(leg.correction), show.length(leg.height)),
    )
    return Row(cells, leg[:2], origin=leg.origin)


def leg_notes(result: Result) -> tuple[str, ...]:
    between = _(
        "Differences are from mark to mark, with instrument and target heights, curvature and refraction. The "
        "backward one has its sign turned. The height is that of the second point."
    )
    if result.adjustment:
        return between, _("The corrections are those of least squares.")
    return between, _("Each line's misclosure is shared by the lengths of its legs.")
