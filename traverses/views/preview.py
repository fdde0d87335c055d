"""What the import preview shows of a file: the values as they were understood, and the choices that are open."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, pgettext

from traverses.engine.units import AXES, Units
from traverses.formats.cells import CellReader
from traverses.formats.columns import ANGLE_FIELDS, FIELDS, LENGTH_FIELDS
from traverses.formats.formatting import ANGLE_UNIT_NAMES, LENGTH_UNIT_NAMES, Formatter, axes_name
from traverses.formats.grids import SEPARATOR_NAMES, Row
from traverses.formats.tables import Table
from traverses.formats.text import CODE_PAGES
from traverses.forms.fields import translated
from traverses.reports.amendments import FIELD_NAMES
from traverses.views.field_preview import Choice, field_choices, field_preview
from traverses.workflow.uploads import PASTED, ReadTable, Upload

_FIRST_ROWS, _FAULTY_ROWS, _WIDEST = 8, 12, 40
_FIELD_TITLES = FIELD_NAMES | {
    "point": gettext_noop("Point"),
    "subtense_angle": gettext_noop("Subtense angle"),
    "bar_length": gettext_noop("Bar length"),
    "sd_subtense_angle": gettext_noop("σ subtense angle"),
}
_FIELD_CHOICES = {"": gettext_noop("not read")} | {field: _FIELD_TITLES.get(field, field) for field in FIELDS}
_TABLE_TITLES = {
    "coordinates": gettext_noop("Coordinate list"),
    "field-book": gettext_noop("Field book"),
    "sheet": gettext_noop("Traverse sheet"),
}


def preview_of(file: Upload, units: Units) -> dict[str, Any]:
    grid = file.tables[0].table.grid if file.tables else None
    choices = list(field_choices(file))
    if file.options.encoding or (grid and not grid.encoding_certain):
        pages = translated(CODE_PAGES)
        found = pages.get(grid.encoding, grid.encoding) if grid else ""
        options = {"": _("found: {encoding}").format(encoding=found)} | pages
        choices.append(Choice(f"{file.prefix}-encoding", _("Encoding"), options, file.options.encoding))
    return {
        "name": file.name,
        "removable": file.name != _(PASTED),
        "field": field_preview(file, units),
        "format": grid and _format_name(grid.separator),
        "choices": choices,
        "tables": [_table(one, units) for one in file.tables],
    }


def _format_name(separator: str | None) -> str:
    if not separator:
        return _("workbook")
    return _("text separated by {separator}").format(separator=_(SEPARATOR_NAMES[separator]))


def _table(read: ReadTable, units: Units) -> dict[str, Any]:
    table = read.table
    faulty = {fault.origin.line for fault in table.faults}
    rows = table.rows[:_FIRST_ROWS] + [row for row in table.rows[_FIRST_ROWS:] if row.line in faulty][:_FAULTY_ROWS]
    fields = read.options.columns or [column.field or "" for column in table.columns]
    offered = translated(_FIELD_CHOICES)
    columns = [
        (column, Choice(f"{read.prefix}-column-{index}", _("Column {number}").format(number=index + 1), offered, field))
        for index, (column, field) in enumerate(zip(table.columns, fields, strict=True))
    ]
    return {
        "name": table.grid.file,
        "kind": _(_TABLE_TITLES[table.kind]) if table.kind else _("Table of unknown kind"),
        "count": len(table.rows),
        "shown": len(rows),
        "columns": columns,
        "rows": [(row.line, row.line in faulty, list(_cells(table, row))) for row in rows],
        "choices": list(_choices(read, units)),
        "warnings": table.warnings,
    }


def _cells(table: Table, row: Row) -> Iterator[tuple[str, str]]:
    """Yield each cell's text and style."""
    for index, column in enumerate(table.columns):
        text = row.cells[index][:_WIDEST] if index < len(row.cells) else ""
        if column.field not in ANGLE_FIELDS | LENGTH_FIELDS:
            yield text, "" if column.field else "unread"
        else:
            yield (table.reader and _understood(table.reader, row, str(column.field))) or text, "number"


def _understood(reader: CellReader, row: Row, field: str) -> str:
    value = reader.value(row, field)
    if field in ANGLE_FIELDS:
        show = Formatter(Units(reader.angle_units[field] or "dms"))
        return show.with_unit(show.recorded_angle(value), show.angle_unit)
    show = Formatter(Units(length=reader.length_units[field]))
    return show.with_unit(show.recorded_length(value), show.length_unit)


def _choices(read: ReadTable, units: Units) -> Iterator[Choice]:
    """Offer only what the file leaves open."""
    columns, options, prefix = read.table.columns, read.options, read.prefix
    angles = {column.unit for column in columns if column.field in ANGLE_FIELDS}
    if angles & {"", "°", "grad"}:
        usual = _("as in the header") if "" not in angles else _projects(_(ANGLE_UNIT_NAMES[units.angle]))
        yield Choice(f"{prefix}-angles", _("Angles"), {"": usual} | translated(ANGLE_UNIT_NAMES), options.angles)
    lengths = {column.unit for column in columns if column.field in LENGTH_FIELDS}
    if lengths & {"", "ft", "feet", "foot"}:
        usual = _("as in the header") if "" not in lengths else _projects(_(LENGTH_UNIT_NAMES[units.length]))
        yield Choice(f"{prefix}-lengths", _("Lengths"), {"": usual} | translated(LENGTH_UNIT_NAMES), options.lengths)
    if any(column.field in ("x", "y") for column in columns):
        usual = _projects(axes_name(units.axes)) if units.axes else _("choose…")
        yield Choice(f"{prefix}-axes", _("Axes"), {"": usual} | {a: axes_name(a) for a in AXES}, options.axes)
    if read.table.grid.separator or options.decimal_mark or read.table.faults:
        marks = {
            "": _("found from the numbers"),
            ".": pgettext("decimal mark", "point"),
            ",": pgettext("decimal mark", "comma"),
        }
        yield Choice(f"{prefix}-decimal", _("Decimal mark"), marks, options.decimal_mark)


def _projects(setting: str) -> str:
    return _("the project's: {setting}").format(setting=setting)
