"""Cut a text file or a workbook into rows of cells."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from traverses.engine.problems import Origin, refusal
from traverses.formats.columns import kind_of, recognise
from traverses.formats.limits import check_cells, check_size
from traverses.formats.text import bounded_lines, decode
from traverses.language import gettext_noop

SEPARATOR_NAMES = {
    "\t": gettext_noop("tabs"),
    ";": gettext_noop("semicolons"),
    ",": gettext_noop("commas"),
    "|": gettext_noop("bars"),
    " ": gettext_noop("spaces"),
}
DATE_CELL = gettext_noop("date or time {value}")
"""A cell is data, so it is the same in every language. A message that quotes it translates it."""

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_WORD = re.compile(r'"[^"]*"(?=\s|$)|\S+(?:\s[\[(][^\])]*[\])])?')
_LOOKED_AT = 200


class Row(NamedTuple):
    line: int
    cells: list[str]
    aligned: bool = True
    """False where spaces separate the cells and nothing shows which of them are empty."""


@dataclass(frozen=True)
class Grid:
    file: str
    rows: list[Row]
    separator: str = ""
    """Empty for a workbook."""
    encoding: str = ""
    encoding_certain: bool = True


def read_grids(file: str, data: bytes, encoding: str | None = None) -> list[Grid]:
    """Return the file's one grid, or one for each visible sheet of a workbook. Empty rows are left out."""
    check_size(file, len(data))
    if data.startswith(_WORKBOOK_MARKS):
        return list(_workbook(file, data))
    decoded = decode(data, file, encoding)
    text = ["" if line.startswith(("```", "sep=")) else line for line in bounded_lines(decoded.text, file)]
    separator = _separator(text)
    if separator == " ":
        for count in accumulate(len(line.split()) for line in text):
            check_cells(file, count)
    else:
        check_cells(file, len(text) + decoded.text.count(separator))
    rows = _split_on_spaces(text) if separator == " " else _split(file, text, separator)
    return [Grid(file, [row for row in rows if any(row.cells)], separator, decoded.encoding, decoded.certain)]


def is_header(cells: list[str]) -> bool:
    """Points may well be called E, N or Station; but no row of data is without a number."""
    if any(cell[:1].isdigit() for cell in cells):
        return False
    return kind_of(recognise(cell).field for cell in cells if len(cell) < 100) is not None


def _separator(text: list[str]) -> str:
    """The one that makes a header of some line; without a header, the first that most lines have."""
    filled = [line[:10_000] for line in text[: 10 * _LOOKED_AT] if line.strip()][:_LOOKED_AT]
    for line in filled:
        for separator in SEPARATOR_NAMES:
            cells = _WORD.findall(line) if separator == " " else line.split(separator)
            if is_header([cell.strip().strip('"') for cell in cells]):
                return separator
    spaced = sum(len(line.split()) > 2 and ", " not in line for line in filled) > len(filled) / 2
    candidates = (separator for separator in SEPARATOR_NAMES if not (spaced and separator == ","))
    return next((s for s in candidates if sum(s in line for line in filled) > len(filled) / 2), ",")


def _split(file: str, text: list[str], separator: str) -> Iterator[Row]:
    reader = csv.reader((line + "\n" for line in text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and _swallows_rows(cells, separator):
                raise refusal("broken_quotes", Origin(file, line))
            yield Row(line, [cell.strip() for cell in cells])
            line = reader.line_num + 1
    except csv.Error:
        raise refusal("broken_quotes", Origin(file, line)) from None


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """A quoted remark may run over several lines; but if those look like rows, a stray quotation mark took them."""
    rows = (line.split(separator) for cell in cells for line in cell.split("\n")[1:])
    return any(len(row) > 2 and any(re.fullmatch(r"\s*-?\d[\d.,]*\s*", part) for part in row[1:]) for row in rows)


def _split_on_spaces(text: list[str]) -> Iterator[Row]:
    """Where a line has fewer words than the header, its words go under the headings that they stand below."""
    headings: list[tuple[int, int]] = []
    for number, line in enumerate(text, 1):
        words = list(_WORD.finditer(line.expandtabs()))
        cells = [word[0].strip('"') if word[0].startswith('"') else word[0] for word in words]
        if is_header(cells):
            headings = [word.span() for word in words]
        if len(cells) >= len(headings):
            yield Row(number, cells)
            continue
        below = [[i for i, (start, end) in enumerate(headings) if w.start() < end and w.end() > start] for w in words]
        placed = {found[0]: cell for found, cell in zip(below, cells, strict=True) if len(found) == 1}
        if len(placed) == len(cells) and "  " in line.strip():
            yield Row(number, [placed.get(index, "") for index in range(len(headings))])
        else:
            yield Row(number, cells, aligned=False)


def _workbook(file: str, data: bytes) -> Iterator[Grid]:
    import python_calamine as calamine  # Only workbooks pay for loading it.

    from traverses.formats.workbook_size import check_workbook

    if data.startswith(b"PK"):
        check_workbook(file, data)
    try:
        workbook = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [sheet.name for sheet in workbook.sheets_metadata if sheet.visible == calamine.SheetVisibleEnum.Visible]
        found = {name: workbook.get_sheet_by_name(name) for name in names}
        check_cells(file, sum((sheet.end[0] + 1) * (sheet.end[1] + 1) for sheet in found.values() if sheet.end))
        sheets = {name: sheet.to_python(skip_empty_area=False) for name, sheet in found.items()}
    except calamine.CalamineError:
        raise refusal("broken_workbook", Origin(file)) from None
    sheets = {name: sheet for name, sheet in sheets.items() if sheet}
    for name, sheet in sheets.items():
        rows = [Row(number, [_cell(value) for value in values]) for number, values in enumerate(sheet, 1)]
        yield Grid(f"{file} [{name}]" if len(sheets) > 1 else file, [row for row in rows if any(row.cells)])


def _cell(value: object) -> str:
    """A date or a time is marked so that it cannot pass for degrees, minutes and seconds."""
    if isinstance(value, float):
        return f"{value:.15g}"
    return str(value).strip() if isinstance(value, str | int) else DATE_CELL.format(value=value)
