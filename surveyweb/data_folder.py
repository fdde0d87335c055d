"""The folder that holds the database and the secret key."""

import os
import secrets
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
        with open(file, "w", opener=lambda path, flags: os.open(path, flags, 0o600)) as output:
            output.write(secrets.token_urlsafe(50))
    return file.read_text().strip()
