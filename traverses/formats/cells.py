"""Read the cells of one table, collecting every fault."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from traverses.engine.problems import Origin, Problem, problem
from traverses.engine.units import METRES, RADIANS, AngleUnit, LengthUnit, Units
from traverses.formats.columns import ANGLE_FIELDS, LENGTH_FIELDS, Column
from traverses.formats.grids import Grid, Row
from traverses.formats.parsing import (
    ANGLE_UNITS,
    LENGTH_UNITS,
    DecimalMark,
    Numbers,
    Unreadable,
    decimal_mark_of,
    groups_thousands,
    parse_angle,
    parse_length,
)
from traverses.formats.records import LONGEST_NAME, check_value

EMPTY = frozenset({"", "-", "–", "—", "/", "--"})
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f\ufffd]")
_EVIDENCE_ROWS = 2000
_SIMPLE = re.compile(r"-?[0-9]{1,9}(?:\.[0-9]*)?")


@dataclass(frozen=True)
class ReadOptions:
    """What the user says about a file, where the file leaves it open."""

    angles: AngleUnit | None = None
    lengths: LengthUnit | None = None
    axes: str | None = None
    decimal_mark: DecimalMark | None = None
    encoding: str | None = None
    columns: tuple[str, ...] = ()
    """The field of each column, for a table without a header; an empty name leaves the column out."""
    replace_header: bool = False
    """Let `columns` overrule a header too."""
    project_units: Units | None = None
    """Serve where neither the file nor the options above say anything."""
    order: Literal["ne", "en"] | None = None
    """Whether north or east comes first in an instrument's file."""
    station_code: str | None = None
    """The code block that starts a set-up in a GSI file."""
    dimensions: Literal[2, 3] | None = None
    """Whether a STAR*NET file has heights and zenith angles."""


def clean_name(text: str) -> str:
    """Return a name as typed, in one Unicode form and without the apostrophe that shields it in a spreadsheet."""
    name = text.strip()
    # Normalizing can take time with the square of the length, and joins at most four characters into one.
    if len(name) > 10 * LONGEST_NAME:
        raise Unreadable("name_too_long")
    if not name.isascii():
        name = unicodedata.normalize("NFC", name.replace("\xa0", " ").replace("\u200b", "").replace("\ufeff", ""))
    if _CONTROL_CHARACTERS.search(name):
        raise Unreadable("name_unprintable")
    if len(name) > LONGEST_NAME:
        raise Unreadable("name_too_long")
    return name[1:] if name[:2] in ("'=", "'+", "'-", "'@") else name


class CellReader:
    def __init__(self, grid: Grid, columns: Sequence[Column], rows: Sequence[Row], options: ReadOptions) -> None:
        self.file = grid.file
        self.options = options
        self.columns = {column.field: (index, column) for index, column in enumerate(columns) if column.field}
        self.faults: list[Problem] = []
        self.warnings: list[Problem] = []
        self.faulty_lines: set[int] = set()
        self.angle_units = {f: self._angle_unit(c) for f, (_, c) in self.columns.items() if f in ANGLE_FIELDS}
        self.unnamed_length_unit = self._unnamed_length_unit()
        self.length_units = {f: self._length_unit(c) for f, (_, c) in self.columns.items() if f in LENGTH_FIELDS}
        self.numbers = self._numbers(grid, rows[:_EVIDENCE_ROWS])
        self._names: dict[str, str] = {}
        self._simple_units = {f: RADIANS[unit] for f, unit in self.angle_units.items() if unit in ("gon", "deg")}
        if "." in self.numbers.decimal_marks:
            self._simple_units |= {f: METRES[unit] for f, unit in self.length_units.items()}

    def text(self, row: Row, field: str) -> str:
        index = self.columns[field][0] if field in self.columns else len(row.cells)
        return row.cells[index] if index < len(row.cells) else ""

    def name(self, row: Row, field: str) -> str:
        if field not in self.columns:
            return ""
        if (text := self.text(row, field)) not in self._names:
            try:
                self._names[text] = clean_name(text)
            except Unreadable as fault:
                self.report(fault.code, row, field)
                return text
        return self._names[text]

    def value(self, row: Row, field: str) -> float | None:
        if field not in self.columns or (text := self.text(row, field)) in EMPTY:
            return None
        try:
            # Nearly every cell is a bare number, which the full parser takes five times as long to read.
            if field in self._simple_units and _SIMPLE.fullmatch(text):
                return check_value(field, float(text) * self._simple_units[field])
            if field in ANGLE_FIELDS:
                return check_value(field, parse_angle(text, self.angle_units[field], self.numbers))
            return check_value(field, parse_length(text, self.length_units[field], self.numbers))
        except Unreadable as fault:
            self.report(fault.code, row, field)
            return None

    def report(self, code: str, row: Row, field: str) -> None:
        self.faulty_lines.add(row.line)
        if code in ("angle_unit_needed", "ambiguous_number") and any(fault.code == code for fault in self.faults):
            return
        heading = self.columns[field][1].heading or field
        self.faults.append(problem(code, Origin(self.file, row.line), text=self.text(row, field)[:40], column=heading))

    def _angle_unit(self, column: Column) -> AngleUnit | None:
        said, project = self.options.angles, self.options.project_units
        written = ANGLE_UNITS.get(column.unit)
        if column.unit and not written and not (said and column.unit == "grad"):
            self.faults.append(problem("unknown_unit", Origin(self.file), column=column.heading))
            return "mil"  # Refuses no value, so the one fault stays the only one.
        if (column.unit, said) == ("°", "dms"):
            return "dms"
        self._note_conflict(column, written, said)
        return written or said or (project.angle if project else None)

    def _unnamed_length_unit(self) -> LengthUnit:
        """Beside "distance [ft]", a bare "east" is in feet too."""
        said, project = self.options.lengths, self.options.project_units
        named = {LENGTH_UNITS[c.unit] for _, c in self.columns.values() if c.unit in LENGTH_UNITS}
        return said or (project.length if project else named.pop() if len(named) == 1 else "m")

    def _length_unit(self, column: Column) -> LengthUnit:
        said, usual = self.options.lengths, self.unnamed_length_unit
        written = LENGTH_UNITS.get(column.unit)
        if column.unit and not written:
            self.faults.append(problem("unknown_unit", Origin(self.file), column=column.heading))
        if usual == "usft" and column.unit in ("ft", "feet", "foot"):
            return "usft"
        self._note_conflict(column, written, said)
        return written or usual

    def _note_conflict(self, column: Column, written: str | None, said: str | None) -> None:
        if written and said and written != said:
            self.warnings.append(problem("header_unit_wins", Origin(self.file), column=column.heading, unit=said))

    def _numbers(self, grid: Grid, rows: Sequence[Row]) -> Numbers:
        """Let the numbers that can be read one way only decide about those that can be read both ways."""
        if mark := self.options.decimal_mark:
            return Numbers(mark, "," if mark == "." else ".")
        lengths = {self.text(row, field) for field in self.length_units for row in rows}
        angles = {self.text(row, f) for f, unit in self.angle_units.items() if unit != "mil" for row in rows}
        marks: set[str] = {mark for text in lengths if (mark := decimal_mark_of(text))}
        marks |= {mark for mark in ".," if any(mark in text for text in angles)}
        if not grid.separator:
            return Numbers(".," if "," in marks else ".")  # A workbook's own numbers always arrive with points.
        if len(marks) == 1 and any(map(groups_thousands, lengths)):
            return Numbers(".", ",") if "." in marks else Numbers(",", ".")
        if not marks:
            has_point, has_comma = (any(mark in text for text in lengths) for mark in ".,")
            return Numbers("," if has_comma and not has_point and grid.separator == ";" else ".")
        return Numbers("".join(marks))
