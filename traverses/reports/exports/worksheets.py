"""Put tables on the sheets of a workbook. Each cell is written as text or as a number, never as a formula."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from traverses.formats.formatting import Formatter, decimal_mark
from traverses.reports.exports.content import one_line
from traverses.reports.table import Heading, Table

_WIDEST = 60
_SEXAGESIMAL = re.compile(r"(−?)(\d+)°(\d\d)′(\d\d(?:[.,]\d+)?)″")
_LONGEST_SHEET_NAME = 31


class Number(NamedTuple):
    value: float
    pattern: str


Cell = str | Number


class Workbook:
    def __init__(self, book: Any, show: Formatter) -> None:
        self.book = book
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}
        units = {show.length_unit, show.small_length_unit, show.angle_unit, show.small_angle_unit}
        marks = re.escape("." + decimal_mark())
        self._number = re.compile(rf"([−+]?)(0|[1-9]\d*)(?:[{marks}](\d+))?( ?(?:{'|'.join(map(re.escape, units))}))?")

    def format(self, **properties: object) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self.book.add_format(properties)
        return self._formats[key]

    def sheet(self, title: str) -> "Sheet":
        name = re.sub(r"[\[\]:*?/\\]", " ", one_line(title))[: _LONGEST_SHEET_NAME - 4].strip(" '") or "…"
        taken = {sheet.name.casefold() for sheet in self.book.worksheets()}
        names = (name, *(f"{name} {count}" for count in range(2, len(taken) + 2)))
        return Sheet(self, self.book.add_worksheet(next(one for one in names if one.casefold() not in taken)))

    def number(self, text: str) -> Cell:
        """The number that a formatted figure shows, with a pattern that shows it in the same way."""
        if not (match := self._number.fullmatch(text)):
            return text
        sign, whole, decimals, unit = match.groups("")
        pattern = "0" + (decimals and "." + "0" * len(decimals)) + (unit and f'"{unit}"')
        value = float(f"{whole}.{decimals}0")
        return Number(-value if sign == "−" else value, f"+{pattern};-{pattern}" if sign == "+" else pattern)


def _degrees(text: str) -> Cell:
    if not (match := _SEXAGESIMAL.fullmatch(text)):
        return ""
    value = int(match[2]) + int(match[3]) / 60 + float(match[4].replace(",", ".")) / 3600
    return Number(-value if match[1] else value, "0.000000")


class Sheet:
    def __init__(self, workbook: Workbook, sheet: Any) -> None:
        self.workbook, self.sheet = workbook, sheet
        self.row = 0
        self.widths: dict[int, int] = {}
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def add_line(self, text: str, *, bold: bool = False) -> None:
        """It runs on over the empty cells beside it, and so widens no column."""
        if text:
            self._text(0, text, self.workbook.format(bold=bold))
        self.row += 1

    def add_row(self, cells: Sequence[Cell], numeric: Sequence[bool] = (), **style: object) -> None:
        for column, cell in enumerate(cells):
            if isinstance(cell, Number):
                self.sheet.write_number(
                    self.row, column, cell.value, self.workbook.format(num_format=cell.pattern, **style)
                )
                width = len(f"{cell.value:.0f}") + len(cell.pattern.split(";")[0])
            elif width := len(cell):
                align = "right" if numeric and numeric[column] else "left"
                # The text format keeps 007 and =1+1 as they are when someone edits the cell.
                pattern = "@" if width < 255 else "General"
                self._text(column, cell, self.workbook.format(num_format=pattern, align=align, **style))
            if width > self.widths.get(column, 0):
                self.widths[column] = width
        self.row += 1

    def _text(self, column: int, text: str, cell_format: Any) -> None:
        text = one_line(text)
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter takes such a string for its own markup, unless it comes in pieces.
            self.sheet.write_rich_string(self.row, column, text[:1], text[1:2], text[2:], cell_format)
        else:
            self.sheet.write_string(self.row, column, text, cell_format)

    def add_headings(self, headings: Iterable[Heading], *, frozen: bool) -> None:
        titles, numeric = zip(
            *((f"{h.title} [{h.unit}]" if h.unit else h.title, h.numeric) for h in headings), strict=True
        )
        self.add_row(titles, numeric, bold=True, bottom=1, bg_color="#F0F2F4")
        if frozen:
            self.sheet.freeze_panes(self.row, 1)
            self.sheet.repeat_rows(self.row - 1)

    def add_table(self, table: Table, *, alone: bool) -> None:
        """A table that is alone on its sheet starts with its headings, as other programs expect."""
        # A spreadsheet has no type for degrees, minutes and seconds; decimal degrees follow in columns of their own.
        angles = [
            index
            for index, heading in enumerate(table.headings)
            if heading.numeric and any(_SEXAGESIMAL.fullmatch(row.cells[index]) for row in table.rows)
        ]
        numeric = [heading.numeric for heading in table.headings] + [True] * len(angles)
        if not alone:
            self.add_line(table.title, bold=True)
        self.add_headings([*table.headings, *(Heading(table.headings[i].title, "°") for i in angles)], frozen=alone)
        for row in table.rows:
            cells = [self.workbook.number(cell) if numeric[i] else cell for i, cell in enumerate(row.cells)]
            self.add_row(cells + [_degrees(row.cells[i]) for i in angles], numeric, bold=row.style in ("sum", "fail"))
        self.add_notes(table.notes)

    def add_notes(self, notes: Sequence[str]) -> None:
        for note in ("", *notes, "") if notes else ("",):
            self.add_line(note)

    def fit_columns(self) -> None:
        for column, width in self.widths.items():
            self.sheet.set_column(column, column, min(width, _WIDEST) + 2)
