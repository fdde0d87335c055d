"""An installation of real processes on either database, which a test may look into and break."""

import json
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path

from tests.serving import SURVEYWEB, Visitor, address_of, environment_for

ROOT = Path(__file__).parents[2]


def wait_for(condition, seconds=90):
    """Return what it returns, once that is true."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It never happened"
        time.sleep(0.01)
    return found


def files_of(simulation):
    return {"control.csv": simulation.control_csv(), "field-book.csv": simulation.field_book_csv()}


class Installation:
    """Without a cluster, it uses SQLite. Leaving it kills the processes that it has started."""

    def __init__(self, folder, cluster=None, like=None):
        self.folder, self.cluster, self.processes = Path(folder), cluster, []
        self.url = cluster and cluster.new_database(like and like.url)
        self.sessions = like.sessions if like else []
        self.file, self.log = self.folder / "surveyweb.sqlite3", self.folder / "log"
        self.folder.mkdir(exist_ok=True)
        if like and not cluster:
            with closing(sqlite3.connect(like.file)) as source, closing(sqlite3.connect(self.file)) as copy:
                source.backup(copy)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in list(self.processes):
            self.kill(process)
        if self.log.exists():
            with self.log.open() as log:
                shutil.copyfileobj(log, sys.stderr)

    def environment(self, **variables):
        database = {"DATABASE_URL": self.url} if self.url else {}
        usual = {"SURVEYWEB_SECRET_KEY": "the key of the tests", "PYTHONPATH": str(ROOT)}
        return environment_for(self.folder, usual | database | {name: str(v) for name, v in variables.items()})

    def run(self, *arguments, command=SURVEYWEB, limit=None, **variables):
        options = {"capture_output": True, "text": True, "timeout": 300, "preexec_fn": limit}
        return subprocess.run([*command, *map(str, arguments)], env=self.environment(**variables), **options)

    def staff(self, people):
        """Make the tables, and an office of supervisors who are logged in."""
        made = self.run(people, command=(sys.executable, "-m", "tests.operations.staffing"))
        assert made.returncode == 0, made.stderr
        self.sessions = json.loads(made.stdout)
        return self

    def start(self, *arguments, limit=None, **variables):
        with self.log.open("a") as log:
            options = {"stdout": subprocess.PIPE, "stderr": log, "text": True, "preexec_fn": limit}
            command, environment = [*SURVEYWEB, *arguments], self.environment(**variables)
            self.processes.append(subprocess.Popen(command, env=environment, start_new_session=True, **options))
        return self.processes[-1]

    def serve(self, *arguments, **options):
        """Return the first of the staff, at the new server."""
        self.server = self.start("serve", "--port", "0", *arguments, **options)
        self.address = address_of(self.server)
        return self.visitor(0)

    def visitor(self, number):
        return Visitor(self.address, self.sessions[number] if self.sessions else None)

    def kill(self, process):
        """With all that it has started, as a power cut would."""
        self.processes.remove(process)
        with process, suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)

    def sql(self, statement):
        if self.url:
            import psycopg

            connection = psycopg.connect(self.url, autocommit=True)
        else:
            connection = sqlite3.connect(self.file, timeout=60, isolation_level=None)
        with closing(connection):
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else []

    def count(self, model, where="1 = 1"):
        return self.sql(f"SELECT COUNT(*) FROM traverses_{model} WHERE {where}")[0][0]

    def job(self, path):
        """Return the status, stage and attempt of the job of that page."""
        assert path.startswith("/jobs/"), path
        return self.sql(f"SELECT status, stage, attempt FROM traverses_job WHERE id = {path.split('/')[2]}")[0]

    def finish_jobs(self, seconds=90):
        wait_for(lambda: time.sleep(0.05) or not self.count("job", "status IN ('queued', 'running')"), seconds)
