"""Write a backup. It asks the database for its tables, not the models, so it works before and after any upgrade."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

import msgspec
from django.conf import settings
from django.db import connection

from surveyweb import __version__, schema
from surveyweb.backups.layout import CONTENTS, FORMAT, KIND, Contents, Table, write_batch
from surveyweb.stopping import Stop
from traverses.workflow.snapshots import snapshot

# The key of a session would log its thief in.
_LEFT_OUT = ("django_migrations", "django_session")
_BATCH = 1000


def back_up(place: Path | None) -> Path:
    if not schema.holds_data():
        name = connection.settings_dict["NAME"]
        raise Stop(f"The database {name} holds no office; check SURVEYWEB_DATA_DIR or DATABASE_URL")
    with schema.alone():
        file = place if place and not place.is_dir() else new_name(place)
        if file.exists():
            raise Stop(f"{file} exists; name a new file, or a folder")
        return write_backup(file)


def new_name(folder: Path | None, occasion: str = "") -> Path:
    folder = folder or settings.DATA_DIR / "backups"
    stem = "-".join(filter(None, ("surveyweb", f"{datetime.now(UTC):%Y%m%dT%H%M%SZ}", occasion)))
    names = (folder / f"{stem}{f'-{number}' if number > 1 else ''}.backup" for number in count(1))
    return next(name for name in names if not name.exists())


def write_backup(file: Path) -> Path:
    """The file gets its name only when it is whole and on the disk. Call it while `alone`."""
    try:
        if file.parent == settings.DATA_DIR / "backups":
            file.parent.mkdir(mode=0o700, exist_ok=True)
        # mkstemp's files are readable by their owner alone.
        handle, partial = tempfile.mkstemp(".partial", f"{file.name}.", file.parent)
        try:
            with open(handle, "wb") as output:
                _write(output)
                output.flush()
                os.fsync(handle)
            os.replace(partial, file)
        finally:
            Path(partial).unlink(missing_ok=True)
    except OSError as error:
        raise Stop(f"The backup {file} cannot be written: {error.strerror}; nothing was changed") from None
    return file


def _write(output: IO[bytes]) -> None:
    with snapshot(), ZipFile(output, "w", ZIP_DEFLATED, compresslevel=1) as backup:
        made_at, migrations = datetime.now(UTC), schema.applied_migrations()
        tables = [_write_table(backup, name) for name in schema.own_tables() if name not in _LEFT_OUT]
        backup.writestr(CONTENTS, msgspec.json.encode(Contents(KIND, FORMAT, __version__, made_at, migrations, tables)))


def _write_table(backup: ZipFile, name: str) -> Table:
    introspection = connection.introspection
    with connection.cursor() as cursor:
        columns = introspection.get_table_description(cursor, name)
    kinds = {column.name: introspection.get_field_type(column.type_code, column) for column in columns}
    table = Table(name, list(kinds), 0)
    with backup.open(table.member, "w", force_zip64=True) as member:
        for rows in _batches(name, kinds):
            write_batch(member, rows)
            table.rows += len(rows)
    return table


def _batches(table: str, kinds: dict[str, str]) -> Iterator[Sequence[Sequence[Any]]]:
    quote, is_postgresql = connection.ops.quote_name, connection.vendor == "postgresql"
    columns = (quote(name) + "::text" * (is_postgresql and kind == "JSONField") for name, kind in kinds.items())
    # A named cursor leaves the rows on the server, and a binary one does not double a file's size.
    cursor = connection.connection.cursor("backup", binary=True) if is_postgresql else connection.connection.cursor()
    with connection.wrap_database_errors:
        try:
            cursor.execute(f"SELECT {', '.join(columns)} FROM {quote(table)}")
            while rows := cursor.fetchmany(1 if "BinaryField" in kinds.values() else _BATCH):
                yield rows
        finally:
            cursor.close()
