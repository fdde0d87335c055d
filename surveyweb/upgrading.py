"""Bring the database up to this version."""

import logging

from django.core.management import call_command

from surveyweb import __version__, schema
from surveyweb.backups.making import new_name, write_backup
from surveyweb.stopping import Stop

log = logging.getLogger("surveyweb.database")


def upgrade() -> None:
    # Looking first lets a server start while a backup holds the lock.
    if not _needs_migrating():
        return
    with schema.alone():
        if _needs_migrating():
            if schema.holds_data():
                file = write_backup(new_name(None, f"before-{__version__}"))
                log.warning("Upgrading the database. Its backup, which holds the hashes of all passwords, is %s", file)
            call_command("migrate", interactive=False, verbosity=0)


def _needs_migrating() -> bool:
    if unknown := schema.unknown_among(schema.applied_migrations()):
        raise Stop(
            f"A later version than {__version__} has upgraded this database ({unknown[0]}); install that version, "
            "or restore the backup that it made before the upgrade"
        )
    return schema.is_behind()
