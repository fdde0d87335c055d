"""The commands that use the database."""

import argparse
import os
import sys
from pathlib import Path

import django
from django.core.exceptions import ImproperlyConfigured
from django.db import Error as DatabaseError

from surveyweb.backups.making import back_up
from surveyweb.backups.restoring import restore
from surveyweb.stopping import Stop

_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_KEEP_IT_SAFE = "It holds every office's data and the hashes of all passwords; keep it as safe as the server."


def administer(arguments: argparse.Namespace) -> int:
    if arguments.command == "serve" and arguments.host not in _LOOPBACK and not os.environ.get("SURVEYWEB_URL"):
        # An office network reaches the machine by names and addresses that cannot be known here.
        os.environ.setdefault("SURVEYWEB_ALLOWED_HOSTS", "*")
    try:
        _start_django()
        {"serve": _serve, "worker": _work, "backup": _back_up, "restore": _restore}[arguments.command](arguments)
    except Stop as stop:
        print(stop, file=sys.stderr)
    except DatabaseError as error:
        print(f"The database cannot be used: {error}; check SURVEYWEB_DATA_DIR or DATABASE_URL", file=sys.stderr)
    else:
        return 0
    return 2


def _start_django() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "surveyweb.settings")
    try:
        django.setup()
    except OSError as error:
        raise Stop(f"The data folder cannot be used: {error}; check SURVEYWEB_DATA_DIR") from None
    except (ImproperlyConfigured, ValueError) as error:
        hint = '; pip install "surveyweb[postgresql]"' if "psycopg" in str(error) else ""
        raise Stop(f"The settings cannot be used: {error}{hint}") from None


def _serve(arguments: argparse.Namespace) -> None:
    from surveyweb.server import serve

    serve(arguments.host, arguments.port, with_worker=not arguments.no_worker)


def _work(arguments: argparse.Namespace) -> None:
    from surveyweb.worker import work

    work()


def _back_up(arguments: argparse.Namespace) -> None:
    file = back_up(Path(arguments.file) if arguments.file else None)
    print(f"The backup is {file} ({file.stat().st_size / 1e6:.1f} MB).", _KEEP_IT_SAFE, sep="\n")


def _restore(arguments: argparse.Namespace) -> None:
    contents, replaced = restore(Path(arguments.file), replace=arguments.replace)
    if replaced:
        print(f"What the database held before is in {replaced}.", _KEEP_IT_SAFE, sep="\n")
    print(f"Restored the backup of {contents.made_at:%Y-%m-%d %H:%M} UTC. Everyone must log in again.")
