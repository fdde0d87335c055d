"""A throwaway PostgreSQL server: python -m tests.postgresql COMMAND… runs the command with its DATABASE_URL."""

import os
import secrets
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import quote

# The tests kill the product, never the machine, so the disk need not be waited for.
QUICK = ("fsync=off", "full_page_writes=off")


def programs():
    """Return the folder of PostgreSQL's programs, or None. Debian keeps them off the PATH."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    found = shutil.which("initdb") or (debian and debian[-1])
    return Path(found).resolve().parent if found and find_spec("psycopg") else None


class Cluster:
    """It listens on a socket in its own folder, and on no port."""

    def __init__(self, folder, settings):
        self.folder, self.settings = folder, ("listen_addresses=", f"unix_socket_directories={folder}", *settings)
        # PostgreSQL does not run as root.
        self.owner = "nobody" if os.geteuid() == 0 else None
        if self.owner:
            shutil.chown(folder, self.owner)
        self._run("initdb", "--username=surveyweb", "--auth=trust", "--encoding=UTF8", "--locale=C.UTF-8", "--no-sync")

    def _run(self, program, *arguments):
        command = [programs() / program, "--pgdata", self.folder / "data", *arguments]
        subprocess.run(command, user=self.owner, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)

    def start(self):
        options = " ".join(f"-c {setting}" for setting in self.settings)
        self._run("pg_ctl", "start", "--wait", "--log", self.folder / "log", "--options", options)

    def stop(self):
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    def new_database(self, like=None):
        """Return its URL. It is empty, or a copy of the database with the URL `like`."""
        name = f"office_{secrets.token_hex(4)}"
        create = [programs() / "createdb", "--host", self.folder, "--username=surveyweb", name]
        subprocess.run([*create, "--template", like.rpartition("/")[2] if like else "template1"], check=True)
        return f"postgres://surveyweb@{quote(str(self.folder), safe='')}/{name}"


@contextmanager
def cluster(settings=QUICK):
    # A socket's path must be short, and open to the server's user.
    with tempfile.TemporaryDirectory(prefix="surveyweb-pg-", dir="/tmp") as folder:
        running = Cluster(Path(folder), settings)
        running.start()
        try:
            yield running
        finally:
            running.stop()


if __name__ == "__main__":
    if not programs():
        sys.exit("PostgreSQL or psycopg is not installed")
    with cluster() as server:
        sys.exit(subprocess.run(sys.argv[1:], env=os.environ | {"DATABASE_URL": server.new_database()}).returncode)
