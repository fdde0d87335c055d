"""`surveyweb worker`: take jobs from the database, one at a time."""

import logging
import os
import signal
import socket
import subprocess
import sys
import threading
import time

import django
from django.db import DatabaseError, InterfaceError, connections

from surveyweb.children import end_with_parent

_POLL, _TIDY_EVERY = 0.5, 600

log = logging.getLogger("surveyweb.jobs")


def work() -> int:
    """Stopping it at any moment is safe: its job is taken up again."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "surveyweb.settings")
    django.setup()
    tidied = -float(_TIDY_EVERY)
    while True:
        try:
            _take_tasks()
            if time.monotonic() > tidied + _TIDY_EVERY:
                tidied = time.monotonic()
                _tidy()
        except (DatabaseError, InterfaceError) as error:
            log.warning("The worker cannot use the database, and will try again: %s", error)
            connections.close_all()
            time.sleep(5)
        time.sleep(_POLL)


def _take_tasks() -> None:
    # Models load only after Django has started.
    from django_tasks_db.management.commands.db_worker import Worker
    from django_tasks_db.models import DBTaskResult

    from traverses.workflow.jobs import recover

    recover()
    # Looking needs no lock, and taking one does.
    if DBTaskResult.objects.ready().exists():
        Worker(
            queue_names=["*"],
            excluded_queue_names=[],
            interval=0,
            batch=True,
            backend_name="default",
            startup_delay=False,
            max_tasks=1,
            worker_id=f"{socket.gethostname()[:50]}:{os.getpid()}",
        ).run()


def _tidy() -> None:
    from django.core.management import call_command

    from traverses.workflow.jobs import tidy

    tidy()
    call_command("prune_db_task_results", min_age_days=1, queue_name="*", verbosity=0)
    call_command("clearsessions")


def keep_one_running() -> None:
    """Start a worker that ends with this process, and another whenever it dies."""

    def keep() -> None:
        while True:
            with subprocess.Popen([sys.executable, "-m", "surveyweb.worker"], stdin=subprocess.PIPE) as worker:
                status = worker.wait()
            time.sleep(1)
            log.warning("The worker ended with status %s; starting another", status)

    threading.Thread(target=keep, name="worker", daemon=True).start()


if __name__ == "__main__":
    end_with_parent()
    work()
