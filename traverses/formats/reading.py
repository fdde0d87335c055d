"""Read files of any supported kind, recognised by their content."""

from collections.abc import Iterable, Iterator
from importlib import import_module

from traverses.engine.problems import Origin, Problem, Refusal, problem, refusal
from traverses.engine.survey import Survey, merge
from traverses.formats.cells import ReadOptions
from traverses.formats.columns import LENGTH_FIELDS, kind_of
from traverses.formats.cycles import without_cycle_collection
from traverses.formats.field_file import OPTION_NEEDED, FieldFile
from traverses.formats.grids import read_grids
from traverses.formats.limits import check_size
from traverses.formats.recognition import reader_for
from traverses.formats.tables import Table, find_tables, read_table

__all__ = ["OPTION_NEEDED", "FieldFile", "read_field_file", "read_survey", "tables_in"]


def read_field_file(file: str, data: bytes, options: ReadOptions) -> FieldFile | None:
    """Read the file of an instrument or of another program. None means that it is no such file, and may be a table."""
    check_size(file, len(data))
    if not (module := reader_for(file, data)):
        return None
    with without_cycle_collection():
        field_file: FieldFile = import_module(f"traverses.formats.{module}").read(file, data, options)
    return field_file


def tables_in(file: str, data: bytes, encoding: str | None = None) -> list[Table]:
    """Return the tables of a file, not yet read. A workbook's sheets of notes are passed over, with a warning."""
    grids = read_grids(file, data, encoding)
    if not any(grid.rows for grid in grids):
        raise refusal("empty_file", Origin(file))
    tables = [table for grid in grids for table in find_tables(grid)]
    if not tables:
        raise refusal("no_header", Origin(grids[0].file, grids[0].rows[0].line if grids[0].rows else None))
    recognised = [table for table in tables if kind_of(column.field for column in table.columns)]
    for table in tables if recognised else ():
        if not any(table is other for other in recognised):
            recognised[0].warnings.append(problem("sheet_unread", Origin(table.grid.file)))
    return recognised or tables


def read_survey(files: Iterable[tuple[str, bytes]], options: ReadOptions) -> Survey:
    """Return the one survey that the files make, or refuse with all the faults of all of them."""
    sound: list[Table | Survey] = []
    faults: list[Problem] = []
    for file, data in files:
        try:
            if field_file := read_field_file(file, data, options):
                sound.append(field_file.survey)
                continue
            tables = tables_in(file, data, options.encoding)
        except Refusal as refused:
            faults += refused.problems
            continue
        for table in tables:
            read_table(table, options)
            faults += table.faults
            sound += [] if table.faults else [table]
    if not options.lengths and not options.project_units:
        for table, doubt in _metres_beside_feet(sound):
            table.warnings.append(doubt)
    try:
        survey = merge([part if isinstance(part, Survey) else part.survey() for part in sound])
    except Refusal as refused:
        raise Refusal([*faults, *refused.problems]) from None
    if faults:
        raise Refusal(faults)
    return survey


def _metres_beside_feet(parts: list[Table | Survey]) -> Iterator[tuple[Table, Problem]]:
    """A ring or an open traverse would compute without a sign that its control was read in the wrong unit."""
    if all(part.units.length == "m" for part in parts):
        return
    for table in (part for part in parts if isinstance(part, Table)):
        lengths = [column for column in table.columns if column.field in LENGTH_FIELDS]
        if lengths and not any(column.unit for column in lengths):
            yield table, problem("metres_assumed", Origin(table.grid.file, table.header_line))
