"""Bring a backup back, in one transaction: build the tables as they were then, fill them, and migrate on."""

from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import msgspec
from django.core.management.color import no_style
from django.core.management.sql import emit_post_migrate_signal
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.migrations.state import ProjectState
from django.db.models import Model

from surveyweb import __version__, schema
from surveyweb.backups.layout import CONTENTS, FORMAT, KIND, Contents, Heading, Table, read_rows
from surveyweb.backups.making import new_name, write_backup
from surveyweb.stopping import Stop
from surveyweb.versions import is_later
from traverses.workflow.archives.packing import ZIP_FAULTS
from traverses.workflow.inserting import insert_into

_AS_THEY_ARE = ("Auto", "Binary", "Boolean", "Char", "Float", "Integer", "JSON", "Text")


def restore(file: Path, *, replace: bool) -> tuple[Contents, Path | None]:
    """Also return the backup of what it has replaced."""
    contents = _checked(file)
    try:
        # SQLite changes tables only with its foreign keys switched off, which it cannot do inside a transaction.
        with ZipFile(file) as backup, schema.alone(), connection.constraint_checks_disabled(), transaction.atomic():
            replaced = _clear(replace)
            _fill(backup, contents, _build(contents.migrations))
            executor = MigrationExecutor(connection, _between_migrations)
            executor.migrate(executor.loader.graph.leaf_nodes())
            emit_post_migrate_signal(0, False, connection.alias)
    except (DataError, IntegrityError, LookupError, TypeError, ValueError) as error:
        raise Stop(f"{file} holds something that this database refuses: {error}; nothing was changed") from None
    return contents, replaced


def _checked(file: Path) -> Contents:
    """Read all of it against its checksums, before the database is touched."""
    later = f"{file} was made by a later version than {__version__} ({{}}); install that version to restore it"
    if not file.is_file():
        raise Stop(f"{file} is not a file; correct the name")
    try:
        with ZipFile(file) as backup:
            heading = msgspec.json.decode(backup.read(CONTENTS), type=Heading)
            if heading.format > FORMAT or is_later(heading.version):
                raise Stop(later.format(heading.version))
            contents = msgspec.json.decode(backup.read(CONTENTS), type=Contents)
            is_whole = {table.member for table in contents.tables} <= set(backup.namelist()) and not backup.testzip()
    except PermissionError:
        raise Stop(f"{file} may not be read by this user; change its owner") from None
    except ZIP_FAULTS:
        is_whole = False
    if not is_whole or contents.kind != KIND:
        raise Stop(f"{file} is damaged, or is not a backup of Surveyweb; nothing was changed")
    if unknown := schema.unknown_among(contents.migrations):
        raise Stop(later.format(f"{contents.version}, with {unknown[0]}"))
    return contents


def _clear(replace: bool) -> Path | None:
    tables, is_postgresql = list(map(connection.ops.quote_name, schema.own_tables())), connection.vendor == "postgresql"
    if schema.holds_data() and not replace:
        raise Stop("The database holds data; add --replace to back that up and replace it")
    with connection.cursor() as cursor:
        if is_postgresql and tables:
            # Nothing may be written after the backup that the next lines make.
            cursor.execute(f"LOCK TABLE {', '.join(tables)}")
        replaced = write_backup(new_name(None, "before-restore")) if schema.holds_data() else None
        for table in tables:
            cursor.execute(f"DROP TABLE {table}{' CASCADE' * is_postgresql}")
    return replaced


def _build(migrations: list[schema.Migration]) -> ProjectState:
    # Django chooses between a squashed migration and its parts by what is recorded, so it is shown the record first.
    recorder = MigrationRecorder(connection)
    for migration in migrations:
        recorder.record_applied(*migration)
    executor = MigrationExecutor(connection, _between_migrations)
    recorder.flush()
    targets, applied = executor.loader.graph.leaf_nodes(), executor.loader.applied_migrations
    steps = executor.migration_plan(targets, clean_start=True)
    plan = [(one, backwards) for one, backwards in steps if (one.app_label, one.name) in applied]
    return executor.migrate(targets, plan, ProjectState(real_apps=executor.loader.unmigrated_apps))


def _between_migrations(action: str, *_: Any) -> None:
    """PostgreSQL alters no table whose foreign keys are still to be checked."""
    if action == "apply_success" and connection.vendor == "postgresql":
        connection.check_constraints()


def _fill(backup: ZipFile, contents: Contents, state: ProjectState) -> None:
    models = {model._meta.db_table: model for model in state.apps.get_models(include_auto_created=True)}
    with connection.cursor() as cursor:
        for table in contents.tables:
            name = connection.ops.quote_name(models[table.name]._meta.db_table)
            # A migration may have put rows there.
            cursor.execute(f"DELETE FROM {name}")
            insert_into(table.name, table.columns, _rows(backup, table, models[table.name]))
            cursor.execute(f"SELECT COUNT(*) FROM {name}")
            if cursor.fetchone()[0] != table.rows:
                raise ValueError(f"the table {table.name} is incomplete")
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
    connection.check_constraints()


def _rows(backup: ZipFile, table: Table, model: type[Model]) -> Iterator[list[Any]]:
    fields = {field.column: field for field in model._meta.local_concrete_fields}
    adapters = [(at, adapt) for at, column in enumerate(table.columns) if (adapt := _adapter(fields[column]))]
    with backup.open(table.member) as member:
        for row in read_rows(member):
            for at, adapt in adapters:
                row[at] = None if row[at] is None else adapt(row[at])
            yield row


def _adapter(field: Any) -> Callable[[Any], Any] | None:
    """The two databases keep times and UUIDs in different ways."""
    field = field.target_field if field.is_relation else field
    if field.get_internal_type().removesuffix("Field").endswith(_AS_THEY_ARE):
        return None

    def adapt(stored: Any) -> Any:
        value = field.to_python(stored)
        is_naive = isinstance(value, datetime) and not value.tzinfo
        return field.get_db_prep_save(value.replace(tzinfo=UTC) if is_naive else value, connection)

    return adapt
