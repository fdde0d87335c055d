"""Read coordinate lists, field books and traverse sheets from a grid of cells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from traverses.engine.problems import Origin, Problem, Refusal, problem
from traverses.engine.subtense import SubtenseDistance
from traverses.engine.survey import Point, Survey, unique_points
from traverses.engine.units import Units, from_axes
from traverses.formats import records
from traverses.formats.cells import EMPTY, CellReader, ReadOptions
from traverses.formats.columns import (
    ANGLE_FIELDS,
    LENGTH_FIELDS,
    Column,
    TableKind,
    for_kind,
    is_unit,
    kind_of,
    missing_fields,
    recognise,
    unit_word,
)
from traverses.formats.grids import Grid, Row, is_header
from traverses.formats.records import PointRecord, SheetRecord, SightRecord
from traverses.formats.subtense_columns import subtense_distances

_TOTALS = frozenset({"total", "totals", "sum", "summe", "gesamt", "σ"})
_RULER = re.compile(r"[-=_:+* ]*")
_SIGHT_VALUES = ("direction", "distance", "slope_distance", "zenith", "instrument_height", "target_height")


@dataclass
class Table:
    """One table of a file: its cells, what was understood of them, and what is wrong with them."""

    grid: Grid
    header_line: int | None
    columns: list[Column]
    rows: list[Row]
    kind: TableKind | None = None
    units: Units = field(default_factory=Units)
    points: list[PointRecord] = field(default_factory=list)
    sights: list[SightRecord] = field(default_factory=list)
    sheet: list[SheetRecord] = field(default_factory=list)
    reader: CellReader | None = None
    faults: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    subtense: dict[int | None, SubtenseDistance] = field(default_factory=dict)
    """By line."""

    def origin(self, row: Row) -> Origin:
        return Origin(self.grid.file, row.line)

    def points_given(self) -> tuple[Point, ...]:
        return tuple(Point(p.name, p.east, p.north, p.height, p.origin) for p in self.points)

    def survey(self) -> Survey:
        measured = records.sheet_survey(self.sheet) if self.sheet else records.field_book_survey(self.sights)
        if self.subtense:
            sds = {line: found.sd for line, found in self.subtense.items()}
            sights = tuple(sight._replace(sd_distance=sds.get(sight.origin.line)) for sight in measured.sights)
            measured = replace(measured, sights=sights)
        return replace(measured, points=self.points_given(), units=self.units, warnings=tuple(self.warnings))


def find_tables(grid: Grid) -> list[Table]:
    """Start a table at each header. Titles above it, and the same header on a later page, are passed over."""
    tables: list[Table] = []
    rows = [row for row in grid.rows if not _is_decoration(row)]
    for row in rows:
        table = tables[-1] if tables else None
        if is_header(row.cells):
            if table is None or [column.heading for column in table.columns] != row.cells:
                if table is not None:
                    _drop_next_title(table)
                tables.append(Table(grid, row.line, [recognise(cell) for cell in row.cells], []))
        elif table is not None and not table.rows and _is_row_of_units(row):
            units = [unit_word(cell) if cell not in EMPTY else "" for cell in row.cells] + [""] * len(table.columns)
            table.columns = [c._replace(unit=c.unit or unit) for c, unit in zip(table.columns, units, strict=False)]
        elif table is not None:
            table.rows.append(row)
    if tables and (above := [row for row in rows if row.line < (tables[0].header_line or 0) and _is_data(row)]):
        tables[0].warnings.append(problem("rows_above_header", tables[0].origin(above[0]), count=len(above)))
    return tables or _without_header(grid, rows)


def _is_decoration(row: Row) -> bool:
    first = row.cells[0]
    if first[:1].isalnum():
        return False
    is_comment = first.startswith(("# ", "//")) or first == "#" or (first.startswith("#") and not _is_data(row))
    return (is_comment and not is_header(row.cells)) or all(_RULER.fullmatch(cell) for cell in row.cells)


def _is_data(row: Row) -> bool:
    return sum(cell.lstrip("+-")[:1].isdigit() for cell in row.cells) >= 2


def _is_row_of_units(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell not in EMPTY]
    if any(len(cell) > records.LONGEST_NAME for cell in filled):
        return False
    bracketed = all(cell[0] in "[(" for cell in filled)
    return bracketed or (all(map(is_unit, filled)) and (len(filled) > 1 or not row.cells[0]))


def _drop_next_title(table: Table) -> None:
    """A lone cell, set off by an empty line just above the next header, is that table's title."""
    if len(table.rows) > 1 and sum(map(bool, table.rows[-1].cells)) == 1:
        before, last = table.rows[-2:]
        if last.line > before.line + 1:
            table.rows.pop()


def _without_header(grid: Grid, rows: list[Row]) -> list[Table]:
    """The last row above the numbers may be a header in words that are not known."""
    first = next((index for index, row in enumerate(rows) if _is_data(row)), None)
    if first is None:
        return []
    width = max(len(row.cells) for row in rows[first:])
    above = next((row for row in reversed(rows[:first]) if sum(map(bool, row.cells)) > 1), None)
    above = next((row for row in rows[:first] if all(row.cells) and len(row.cells) == width), above)
    if above and not any(cell[:1].isdigit() for cell in above.cells):
        columns = [recognise(cell) for cell in above.cells] + [Column("", None)] * (width - len(above.cells))
        return [Table(grid, above.line, columns, [row for row in rows if row.line > above.line])]
    return [
        Table(
            grid,
            None,
            [Column("", None)] * width,
            [row for row in rows if len(row.cells) > 1 or row.line > rows[first].line],
        )
    ]


def read_table(table: Table, options: ReadOptions) -> None:
    """Fill in the table's records, or its faults."""
    if not _settle_columns(table, options):
        return
    rows = list(_usable_rows(table))
    reader = table.reader = CellReader(table.grid, table.columns, rows, options)
    axes = options.axes or (options.project_units.axes if options.project_units else "")
    angle = next(iter(reader.angle_units.values()), None) or "dms"
    length = reader.length_units.get("distance") or next(iter(reader.length_units.values()), "m")
    table.units = Units(angle, length, axes if "x" in reader.columns else "")
    if table.kind == "field-book":
        table.subtense = dict(subtense_distances(rows, reader))
        table.sights = list(_sights(table, rows, reader))
        faults = list(records.sight_faults(table.sights))
    else:
        faults = list(_read_points(table, rows, reader, axes))
    if table.kind == "sheet":
        table.sheet = [
            SheetRecord(
                reader.name(row, "station"),
                reader.value(row, "angle"),
                reader.value(row, "distance"),
                reader.value(row, "bearing"),
                table.origin(row),
            )
            for row in rows
        ]
        faults += records.sheet_faults(table.sheet) if len(rows) == len(table.rows) or not table.faults else []
    # A cell that cannot be read is not reported once more as a gap.
    faults = [
        fault for fault in faults if fault.origin.line not in reader.faulty_lines or fault.code == "sight_to_itself"
    ]
    table.faults = sorted(
        {repr(f): f for f in (*table.faults, *reader.faults, *faults)}.values(), key=lambda f: f.origin.line or 0
    )
    table.warnings += reader.warnings
    _doubt_code_page(table)


def _settle_columns(table: Table, options: ReadOptions) -> bool:
    if options.columns and (options.replace_header or not kind_of(column.field for column in table.columns)):
        fields = [*options.columns, *[""] * len(table.columns)]
        table.columns = [c._replace(field=name or None) for c, name in zip(table.columns, fields, strict=False)]
    where = Origin(table.grid.file, table.header_line or (table.rows[0].line if table.rows else None))
    table.kind = kind_of(column.field for column in table.columns)
    if table.kind is None:
        table.faults.append(problem("no_header", where))
        return False
    table.columns = for_kind(table.columns, table.kind)
    fields = [column.field for column in table.columns if column.field]
    if {"east", "x"} <= set(fields):
        table.faults.append(problem("column_twice", where, column="east"))
    table.faults += [problem("column_twice", where, column=f) for f in dict.fromkeys(fields) if fields.count(f) > 1]
    table.faults += [
        problem("column_missing", where, column=name) for name in missing_fields(table.columns, table.kind)
    ]
    if not table.rows:
        table.faults.append(problem("no_rows", where))
    unread = [c.heading for i, c in enumerate(table.columns) if not c.field and c.heading and _holds_numbers(table, i)]
    if unread and not options.columns:
        table.warnings.append(problem("columns_unread", where, columns=tuple(unread)))
    return not table.faults


def _holds_numbers(table: Table, index: int) -> bool:
    return any(row.cells[index][:1].isdigit() for row in table.rows[:100] if index < len(row.cells))


def _usable_rows(table: Table) -> Iterator[Row]:
    width = max(index for index, column in enumerate(table.columns, 1) if column.heading or column.field)
    width = width if table.header_line else len(table.columns)
    has_description = table.columns[width - 1].field == "description" and table.grid.separator == " "
    numeric = [i for i, column in enumerate(table.columns) if column.field in ANGLE_FIELDS | LENGTH_FIELDS]
    for row in table.rows:
        if has_description and len(row.cells) > width:
            row = row._replace(cells=[*row.cells[: width - 1], " ".join(row.cells[width - 1 :])])
        if row is table.rows[-1] and next(filter(None, row.cells)).casefold().rstrip(":") in _TOTALS:
            table.warnings.append(problem("total_row", table.origin(row)))
        elif table.grid.separator and any(row.cells[width:]):
            table.faults.append(problem("too_many_cells", table.origin(row), count=len(row.cells), columns=width))
        elif not row.aligned and table.kind == "sheet" and len(row.cells) > numeric[0]:
            table.faults.append(problem("cells_not_aligned", table.origin(row)))
        else:
            yield row


def _sights(table: Table, rows: list[Row], reader: CellReader) -> Iterator[SightRecord]:
    """As on paper, a station and its set need only be written in the first row of a set-up."""
    station, label, instrument_height = "", "", None
    present = [(index, name) for index, name in enumerate(_SIGHT_VALUES) if name in reader.columns]
    for row in rows:
        named, target = reader.name(row, "station"), reader.name(row, "target")
        values: list[float | None] = [None] * len(_SIGHT_VALUES)
        for index, name in present:
            values[index] = reader.value(row, name)
        if row.line in table.subtense:
            values[1] = table.subtense[row.line].distance
        if named and named != station:
            station, label, instrument_height = named, "", None
        label = reader.name(row, "set") or label
        instrument_height = values[4] = instrument_height if values[4] is None else values[4]
        if target or values[:4] != [None] * 4:
            yield SightRecord._make((station, target, *values, label, table.origin(row)))


def _read_points(table: Table, rows: list[Row], reader: CellReader, axes: str) -> Iterator[Problem]:
    pair = ("x", "y") if "x" in reader.columns else ("east", "north")
    is_list = table.kind == "coordinates"
    if pair[0] == "x" and not axes and any(reader.text(row, "x") for row in rows):
        yield problem("axes_needed", Origin(table.grid.file, table.header_line))
    for row in rows:
        name, origin = reader.name(row, "point" if is_list else "station"), table.origin(row)
        east, north, height = (reader.value(row, column) for column in (*pair, "height"))
        if (east is None) != (north is None):
            yield problem("half_a_point", origin, point=name, column=pair[east is not None])
        elif is_list and not name:
            yield problem("name_missing", origin, column="point")
        elif east is not None or height is not None:
            if pair[0] == "x" and axes and east is not None and north is not None:
                east, north = from_axes(east, north, axes)
            description = " ".join(reader.text(row, "description").replace("\0", "").split())
            table.points.append(PointRecord(name, east, north, height, description, origin))
        elif is_list and row.line not in reader.faulty_lines:
            table.warnings.append(problem("point_without_coordinates", origin, point=name))
    try:
        unique_points(table.points_given())
    except Refusal as refused:
        yield from refused.problems


def _doubt_code_page(table: Table) -> None:
    if table.grid.encoding_certain:
        return
    named = [(p.name, p.origin) for p in table.points] + [(r.station, r.origin) for r in table.sheet]
    named += [(name, sight.origin) for sight in table.sights for name in sight[:2]]
    for name, origin in named:
        if not name.isascii():
            table.warnings.append(problem("code_page_assumed", origin, point=name, encoding=table.grid.encoding))
            return
