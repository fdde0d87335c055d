"""The report as a workbook, with one sheet for each subject."""

import io
from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import takewhile

import xlsxwriter

from traverses.formats.coordinates_csv import point_values
from traverses.formats.formatting import Formatter
from traverses.language import gettext as _
from traverses.reports import names, traverse_sheet, verdict
from traverses.reports.exports import content
from traverses.reports.exports.report import Report
from traverses.reports.exports.worksheets import Cell, Number, Sheet, Workbook
from traverses.reports.network import accuracy_notes
from traverses.reports.table import Heading, Table, text

_UNDATED = datetime(2000, 1, 1, tzinfo=UTC)


def write(report: Report) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        created = (content.dated(report) or _UNDATED).astimezone(UTC)
        title, author = content.one_line(content.title(report)), content.one_line(report.office)
        book.set_properties({"title": title, "author": author, "created": created})
        workbook = Workbook(book, Formatter(report.units))
        _add_summary(workbook.sheet(_("Summary")), report)
        _add_coordinates(workbook.sheet(_("Coordinates")), report)
        for subject, tables in _subjects(report):
            sheet = workbook.sheet(subject)
            for table in tables:
                sheet.add_table(table, alone=len(tables) == 1 and sheet.sheet.name == table.title)
            sheet.fit_columns()
    return output.getvalue()


def _add_summary(sheet: Sheet, report: Report) -> None:
    rows = [*content.summary(report), *(("", note) for note in verdict.rule_notes(report.result))]
    rows += [(heading, sentence) for heading, sentences in content.remarks(report) for sentence in sentences]
    for row in rows:
        sheet.add_row(row, text_wrap=True, valign="top")
    sheet.sheet.set_column(0, 0, 26)
    sheet.sheet.set_column(1, 1, 110)


def _add_coordinates(sheet: Sheet, report: Report) -> None:
    """Unrounded, for further computing."""
    show, adjustment = Formatter(report.units), report.result.adjustment
    axes = (*show.axis_names, _("Height"))
    headings = [Heading(axis, show.length_unit) for axis in axes]
    if adjustment:
        headings += [Heading(title, show.length_unit) for title in (*(f"σ {axis}" for axis in axes), "a", "b")]
        headings.append(Heading(_("Bearing of a"), "°" if report.units.angle == "dms" else show.angle_unit))
    sheet.add_headings([text(_("Point")), *headings, text(_("Role"))], frozen=True)
    for point in report.result.points:
        cells: list[Cell] = ["" if v is None else Number(v, "0.0000") for v in point_values(point, report.units)]
        sheet.add_row([point.name, *cells[: len(headings)], names.point_role(point.role)])
    sheet.add_notes(accuracy_notes(adjustment) if adjustment else ())
    sheet.fit_columns()


def _subjects(report: Report) -> Iterator[tuple[str, list[Table]]]:
    """Tables with the same headings share a sheet, and so do those of the traverses, which are read in turn."""
    of_traverses = _traverse_headings(report)
    leading = (content.check_table(report), content.finding_table(report), content.exclusion_table(report))
    groups: dict[tuple[Heading, ...], list[Table]] = {}
    for table in (*leading, *content.working(report)):
        if table.rows:
            groups.setdefault(() if table.headings in of_traverses else table.headings, []).append(table)
    for headings, tables in groups.items():
        words = map(set, zip(*(table.title.split() for table in tables), strict=False))
        shared = " ".join(same.pop() for same in takewhile(lambda found: len(found) == 1, words))
        yield (shared or tables[0].title) if headings else _("Computation sheets"), tables


def _traverse_headings(report: Report) -> set[tuple[Heading, ...]]:
    result, show = report.result, Formatter(report.units)
    if result.adjustment or not result.traverses:
        return set()
    first, points = result.traverses[0], {point.name: point for point in result.points}
    tables = [verdict.closure_table(first, (), show), traverse_sheet.sheet(first, points, show)]
    tables += [table for traverse in result.traverses for table in traverse_sheet.working(traverse, show)]
    return {table.headings for table in tables}
