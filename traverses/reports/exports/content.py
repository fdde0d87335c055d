"""What the exports say about a run, in words and tables. What a client may see is decided here."""

from collections.abc import Iterator
from datetime import datetime

from traverses.engine.result import Result
from traverses.formats.formatting import LENGTH_UNIT_NAMES, Formatter, axes_name
from traverses.language import gettext as _
from traverses.language import pgettext
from traverses.reports import names, suspects, verdict
from traverses.reports.document import working_tables
from traverses.reports.exports.report import Report
from traverses.reports.messages import ON_A_PAGE, describe, place_of, sentence
from traverses.reports.network_verdicts import findings
from traverses.reports.table import Heading, Row, Table, text

_LOCAL_FRAME = frozenset({"local_origin", "local_north", "local_datum"})
# These limit what the coordinates are good for. Any other warning, and any new one, stays in the office.
_FOR_CLIENTS = _LOCAL_FRAME | {
    *("local_heights", "form_open", "form_free", "spur_unchecked", "only_way_to_node"),
    *("no_redundancy", "barely_determined", "may_be_mirrored"),
}


def is_local(result: Result) -> bool:
    """Whether the origin or the north is arbitrary, whatever coordinate system the project has."""
    return any(warning.code in _LOCAL_FRAME for warning in result.warnings)


def one_line(words: str) -> str:
    """Without line breaks and control characters, which end a value in DXF and are illegal in XML."""
    if words.isprintable():
        return words
    return " ".join("".join(c if c >= " " and not _is_unwritable(c) else " " for c in words).split())


def _is_unwritable(character: str) -> bool:
    return "\x7f" <= character <= "\x9f" or "\ud800" <= character <= "\udfff" or character in "\ufffe\uffff"


def when(moment: datetime | None) -> str:
    if not moment:
        return ""
    month = pgettext("the months, as a date has them", "01 02 03 04 05 06 07 08 09 10 11 12").split()[moment.month - 1]
    date = _("{year}-{month}-{day}").format(year=moment.year, month=month, day=f"{moment.day:02}")
    return f"{date} {moment:%H:%M %Z}".strip()


def title(report: Report) -> str:
    return " · ".join(filter(None, (report.project, report.computation))) or _("Survey computation")


def checksum(report: Report) -> str:
    return report.published.checksum if report.published else report.checksum


def dated(report: Report) -> datetime | None:
    """The latest event that the report tells of. The clock would make every copy differ."""
    event = report.published or report.approval
    return event.at if event else report.computed_at


def facts(report: Report) -> list[tuple[str, str]]:
    """The title block."""
    units, published = report.units, report.published
    system = _("local") if is_local(report.result) else f"EPSG:{report.epsg}" if report.epsg else ""
    found = (
        (_("Office"), report.office),
        (_("Project"), report.project),
        (_("Client"), report.client),
        (_("Computation"), report.computation),
        (_("Run"), "" if report.run is None else str(report.run)),
        (_("Method"), _(names.METHODS[report.result.method])),
        (_("Computed by"), report.computed_by),
        (_("Computed on"), when(report.computed_at)),
        (_("Coordinate system"), system),
        (_("Axes"), axes_name(units.axes)),
        (_("Units"), f"{_(LENGTH_UNIT_NAMES[units.length])}, {Formatter(units).angle_unit}"),
        (_("Program"), f"Surveyweb {report.version}".strip()),
        (_("Revision"), str(published.revision) if published else ""),
        (_("Published on"), when(published.at) if published else ""),
        (_("Checksum"), checksum(report)),
    )
    return [(label, value) for label, value in found if value]


def approval(report: Report) -> str:
    if not (given := report.approval):
        return _("Not approved.")
    wording = (
        _("Approved by {name} on {date}. Reason: {reason}") if given.reason else _("Approved by {name} on {date}.")
    )
    return wording.format(name=given.by, date=when(given.at), reason=given.reason)


def verdict_word(report: Report) -> str:
    return _(names.VERDICTS[report.result.verdict])


def summary(report: Report) -> list[tuple[str, str]]:
    """The title block with the verdict and the approval, for files that have room for a few lines only."""
    judged = (_("Verdict"), f"{verdict_word(report)}. {verdict.headline(report.result)}")
    return [(label, one_line(value)) for label, value in (*facts(report), judged, (_("Approval"), approval(report)))]


def warnings(report: Report) -> list[str]:
    found = (warning for warning in report.result.warnings if warning.code != "excluded")
    if report.for_client:
        return [sentence(warning, report.units, ON_A_PAGE) for warning in found if warning.code in _FOR_CLIENTS]
    return [describe(warning, report.units, ON_A_PAGE) for warning in found]


def remarks(report: Report) -> list[tuple[str, list[str]]]:
    """Lists of sentences, each with its title."""
    result, show = report.result, Formatter(report.units)
    lists = [(_("Warnings"), warnings(report))]
    if not report.for_client:
        lists.append((_("Suspects"), [suspects.sentence(suspect, result, show) for suspect in result.suspects]))
        lists.append((_("Corrected observations"), list(report.corrections)))
    return [(heading, sentences) for heading, sentences in lists if sentences]


def check_table(report: Report) -> Table:
    show = Formatter(report.units)
    rows = [verdict.check_row(check, show) for check in verdict.worst_first(report.result.checks)]
    return Table(_("Checks"), verdict.check_headings(), rows)


def finding_table(report: Report) -> Table:
    headings = (text(_("Finding")), Heading(_("Value")), text(_("Verdict")), text(_("Explanation")))
    rows = [
        Row((one.title, one.value, one.verdict and _(names.VERDICTS[one.verdict]), one.explanation), style=one.verdict)
        for one in findings(report.result, Formatter(report.units))
    ]
    return Table(_("Findings"), headings, rows)


def exclusion_table(report: Report) -> Table:
    headings = (text(_("Kind")), text(_("At")), text(_("Reason")), text(_("Recorded in")))
    rows = [
        Row((_(names.KINDS[kind]), names.where(at), reason, "" if report.for_client else place))
        for kind, at, reason, place in _exclusions(report.result)
    ]
    return Table(_("Excluded observations"), headings, rows)


def _exclusions(result: Result) -> Iterator[tuple[str, tuple[str, ...], str, str]]:
    """Least squares keeps them among its observations; the classical methods only warn of them."""
    for one in result.observations:
        if one.excluded is not None:
            yield one.kind, one.at, one.excluded, place_of(one.origin)
    for warning in result.warnings:
        if warning.code == "excluded" and isinstance(at := warning.values["at"], tuple):
            yield str(warning.values["kind"]), at, str(warning.values["reason"]), place_of(warning.origin)


def working(report: Report) -> Iterator[Table]:
    """The sheets and residuals, without the checks: `check_table` has them all."""
    checks = verdict.check_headings()
    return (table for table in working_tables(report.result, Formatter(report.units)) if table.headings != checks)
