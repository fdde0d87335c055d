"""`surveyweb worker`: take jobs from the database, one at a time."""

import logging
import os
import signal
import socket
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import django
from django.core.management import call_command
from django.db import DatabaseError, InterfaceError, connections

from surveyweb import __version__, children, schema

_POLL, _RETRY, _TIDY_EVERY = 0.25, 5, 600

log = logging.getLogger("surveyweb.jobs")


def work(*, has_parent: bool = False) -> None:
    """Asked to stop, it hands its job back. Killed, it falls silent, and the job is taken up again a little later."""
    from traverses.workflow.jobs import tidy  # Models load only after Django has started.
    from traverses.workflow.supervising import stopping

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.set())
    if has_parent:
        children.end_with_parent(stopping.set)
    next_tidying = time.monotonic()
    while not stopping.is_set():
        try:
            pause = _take_task()
            if pause == _POLL and time.monotonic() > next_tidying:
                next_tidying = time.monotonic() + _TIDY_EVERY
                tidy()
                call_command("clearsessions")
        except (DatabaseError, InterfaceError) as error:
            log.warning("The worker cannot use the database, and will try again: %s", error)
            connections.close_all()
            pause = _RETRY
        # Not stopping.wait(), whose lock the signal's handler would wait for.
        until = time.monotonic() + pause
        while not stopping.is_set() and time.monotonic() < until:
            time.sleep(0.05)


def _take_task() -> float:
    """Return how long to wait before the next."""
    from django_tasks_db.management.commands.db_worker import Worker
    from django_tasks_db.models import DBTaskResult

    from traverses.workflow.jobs import recover

    recover()
    # Looking needs no lock, and taking one does.
    if not DBTaskResult.objects.ready().exists():
        return _POLL
    if schema.is_behind() or schema.unknown_among(schema.applied_migrations()):
        log.warning("The database is not of this worker's version, %s, so it takes no job", __version__)
        return _RETRY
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
    return 0


@contextmanager
def one_running() -> Iterator[None]:
    """Have a worker that ends with this process, and another whenever it dies."""
    ending, worker = threading.Event(), children.start("surveyweb.worker")

    def keep() -> None:
        nonlocal worker
        while True:
            with worker:
                status = worker.wait()
            if ending.wait(1):
                return
            log.warning("The worker ended with status %s; starting another", status)
            worker = children.start("surveyweb.worker")

    threading.Thread(target=keep, name="worker", daemon=True).start()
    try:
        yield
    finally:
        ending.set()
        assert worker.stdin
        worker.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            worker.wait(_RETRY)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    django.setup()
    work(has_parent=True)
