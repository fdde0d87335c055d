"""Read uploaded files with the choices made in their preview.

Nothing is kept between the preview and the import: the form sends the files each time.
"""

import hashlib
from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext_noop

from traverses.engine.problems import Problem, Refusal
from traverses.engine.survey import Point, Survey
from traverses.engine.units import AXES, METRES, RADIANS, Units
from traverses.formats.cells import ReadOptions
from traverses.formats.columns import FIELDS, for_kind, kind_of
from traverses.formats.cycles import without_cycle_collection
from traverses.formats.reading import FieldFile, read_field_file, tables_in
from traverses.formats.tables import Table, read_table
from traverses.formats.text import CODE_PAGES
from traverses.workflow.field_edits import FieldEdits, as_field_book, edits_in

PASTED = gettext_noop("Pasted text")

Choices = Mapping[str, str]
"""By the name of a field of the preview. Without a file's prefix, a name serves all files."""


class ReadTable(NamedTuple):
    table: Table
    prefix: str
    options: ReadOptions


@dataclass
class Upload:
    name: str
    content: bytes
    options: ReadOptions = field(default_factory=ReadOptions)
    tables: list[ReadTable] = field(default_factory=list)
    field_file: FieldFile | None = None
    edits: FieldEdits = field(default_factory=FieldEdits)
    survey: Survey | None = None
    """The field file's, with the edits made."""
    faults: list[Problem] = field(default_factory=list)

    @cached_property
    def checksum(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def prefix(self) -> str:
        """Of the names of its choices. It comes from the content, so that a choice never passes to another file."""
        return f"f{self.checksum[:12]}"

    @property
    def points(self) -> list[Point]:
        sound = (read.table for read in self.tables if not read.table.faults)
        return [*(self.survey.points if self.survey else ()), *(p for table in sound for p in table.points_given())]

    @property
    def has_observations(self) -> bool:
        in_tables = any(read.table.sights or read.table.sheet for read in self.tables)
        return in_tables or bool(self.survey and (self.survey.sights or self.survey.observations))


@without_cycle_collection()
def read_uploads(contents: Mapping[bytes, str], choices: Choices, units: Units | None) -> list[Upload]:
    """`contents` gives each file's name. `units` serve where a table names none."""
    uploads = [Upload(name, content) for content, name in contents.items()]
    for upload in uploads:
        upload.options = _options(choices, upload.prefix)
        try:
            upload.field_file = read_field_file(upload.name, upload.content, upload.options)
            if upload.field_file:
                upload.survey = as_field_book(upload.field_file.survey)
                upload.edits = edits_in(choices, upload.prefix)
                upload.survey = upload.edits.applied_to(upload.survey, upload.name)
            else:
                _read_tables(upload, choices, units)
        except Refusal as refused:
            upload.faults += refused.problems
    return uploads


def _read_tables(upload: Upload, choices: Choices, units: Units | None) -> None:
    for index, table in enumerate(tables_in(upload.name, upload.content, upload.options.encoding)):
        prefix = f"{upload.prefix}-{index}"
        options = _options(
            choices, prefix, columns=_columns(table, prefix, choices), replace_header=True, project_units=units
        )
        read_table(table, options)
        upload.tables.append(ReadTable(table, prefix, options))
        upload.faults += table.faults


def _options(choices: Choices, prefix: str, **fixed: Any) -> ReadOptions:
    def typed(name: str) -> str:
        return choices.get(f"{prefix}-{name}", choices.get(name, "")).strip()

    def chosen(name: str, allowed: Container[str]) -> Any:
        return typed(name) if typed(name) in allowed else None

    dimensions: Any = {"2": 2, "3": 3}.get(typed("dimensions"))
    return ReadOptions(
        angles=chosen("angles", RADIANS),
        lengths=chosen("lengths", METRES),
        axes=chosen("axes", AXES),
        decimal_mark=chosen("decimal", (".", ",")),
        encoding=chosen("encoding", CODE_PAGES),
        order=chosen("order", ("ne", "en")),
        station_code=typed("station_code")[:20] or None,
        dimensions=dimensions,
        **fixed,
    )


def _columns(table: Table, prefix: str, choices: Choices) -> tuple[str, ...]:
    """Return the user's columns, or none if they are those of the header."""
    names = [f"{prefix}-column-{index}" for index in range(len(table.columns))]
    if not any(name in choices for name in names):
        return ()
    kind = kind_of(column.field for column in table.columns)
    found = tuple(column.field or "" for column in (for_kind(table.columns, kind) if kind else table.columns))
    chosen = tuple(choices[name] if choices.get(name) in FIELDS else "" for name in names)
    return () if chosen == found else chosen
