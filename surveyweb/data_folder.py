"""The folder that holds the database and the secret key."""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    named = os.environ.get("SURVEYWEB_DATA_DIR")
    folder = Path(named).expanduser().resolve() if named else user_data_path("surveyweb", appauthor=False)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key(folder: Path) -> str:
    """Return the installation's key, made at the first start and readable by its owner alone."""
    file = folder / "secret-key"
    if not file.exists() or not file.read_text().strip():
        with one_at_a_time(folder), open(file, "a", opener=lambda path, flags: os.open(path, flags, 0o600)) as output:
            if not file.read_text().strip():
                output.write(secrets.token_urlsafe(50))
    return file.read_text().strip()


@contextmanager
def one_at_a_time(folder: Path) -> Iterator[None]:
    """An empty SQLite file is a lock that every system has, and that ends with its process."""
    with closing(sqlite3.connect(folder / "lock", timeout=86_400)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        yield
