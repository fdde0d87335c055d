"""Read uploaded and pasted tables with the choices made in their preview.

Nothing is kept between the preview and the import: the form sends the files each time.
"""

import hashlib
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.files.uploadedfile import UploadedFile

from traverses.engine.problems import Refusal
from traverses.engine.units import AXES, METRES, RADIANS, Units
from traverses.formats.cells import ReadOptions
from traverses.formats.columns import FIELDS, for_kind, kind_of
from traverses.formats.reading import tables_in
from traverses.formats.tables import Table, read_table
from traverses.formats.text import CODE_PAGES
from traverses.workflow.importing import Upload

PASTED = "Pasted text"


@dataclass(frozen=True)
class ReadTable:
    table: Table
    prefix: str
    """Of the names of its choices. It comes from the content, so that a choice never passes to another file."""
    options: ReadOptions


@dataclass(frozen=True)
class ReadFile:
    upload: Upload
    prefix: str
    encoding: str | None
    tables: list[ReadTable]


def read_uploads(files: "Sequence[UploadedFile[bytes]]", data: Mapping[str, Any], units: Units) -> list[ReadFile]:
    contents = {file.read(): (file.name or "file")[-255:] for file in files}
    if (pasted := data.get("pasted", "")).strip():
        contents.setdefault(pasted.encode(), PASTED)
    return [_read_file(Upload(name, content), data, units) for content, name in contents.items()]


def _read_file(upload: Upload, data: Mapping[str, Any], units: Units) -> ReadFile:
    prefix = "f" + hashlib.sha256(upload.content).hexdigest()[:12]
    encoding = _chosen(data, f"{prefix}-encoding", CODE_PAGES)
    try:
        upload.tables = tables_in(upload.name, upload.content, encoding)
    except Refusal as refused:
        upload.faults = refused.problems
    return ReadFile(upload, prefix, encoding, list(_read_tables(upload.tables, prefix, data, units)))


def _read_tables(
    tables: Sequence[Table], file_prefix: str, data: Mapping[str, Any], units: Units
) -> Iterator[ReadTable]:
    for index, table in enumerate(tables):
        prefix = f"{file_prefix}-{index}"
        options = ReadOptions(
            angles=_chosen(data, f"{prefix}-angles", RADIANS),
            lengths=_chosen(data, f"{prefix}-lengths", METRES),
            axes=_chosen(data, f"{prefix}-axes", AXES),
            decimal_mark=_chosen(data, f"{prefix}-decimal", (".", ",")),
            columns=_columns(table, prefix, data),
            replace_header=True,
            project_units=units,
        )
        read_table(table, options)
        yield ReadTable(table, prefix, options)


def _chosen(data: Mapping[str, Any], name: str, allowed: Container[str]) -> Any:
    return data[name] if data.get(name, "") in allowed else None


def _columns(table: Table, prefix: str, data: Mapping[str, Any]) -> tuple[str, ...]:
    """Return the user's columns, or none if they are those of the header."""
    names = [f"{prefix}-column-{index}" for index in range(len(table.columns))]
    if not any(name in data for name in names):
        return ()
    kind = kind_of(column.field for column in table.columns)
    found = tuple(column.field or "" for column in (for_kind(table.columns, kind) if kind else table.columns))
    chosen = tuple(_chosen(data, name, FIELDS) or "" for name in names)
    return () if chosen == found else chosen
