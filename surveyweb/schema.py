"""Which version of the product a database's tables belong to."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from django.conf import settings
from django.db import Error, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from surveyweb.data_folder import one_at_a_time

Migration = tuple[str, str]
"""An app and a name."""

_LOCK = int.from_bytes(b"survey")


def applied_migrations() -> list[Migration]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def unknown_among(migrations: Iterable[Migration]) -> list[str]:
    """Those of a later version."""
    on_disk = MigrationLoader(None).disk_migrations
    known = {*on_disk, *(replaced for one in on_disk.values() for replaced in one.replaces)}
    return [".".join(one) for one in migrations if one not in known]


def is_behind() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def own_tables() -> list[str]:
    """Found by name, so that it works on any version's tables. PostgreSQL may hold others, such as PostGIS's."""
    prefixes = ("django_", "traverses_", *{f"{app}_" for app, _ in applied_migrations()})
    return [table for table in connection.introspection.table_names() if table.startswith(prefixes)]


def holds_data() -> bool:
    """Everything hangs on an office."""
    if "traverses_office" not in connection.introspection.table_names():
        return False
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM traverses_office LIMIT 1")
        return cursor.fetchone() is not None


@contextmanager
def alone() -> Iterator[None]:
    """One process at a time migrates, backs up or restores. The lock ends with its process, however that ends."""
    if connection.vendor != "postgresql":
        with one_at_a_time(settings.DATA_DIR):
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK])
    try:
        yield
    finally:
        with suppress(Error), connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_LOCK])
