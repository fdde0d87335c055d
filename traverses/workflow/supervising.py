"""A worker's task: have a job done in a process of its own, which can be capped, cancelled and killed."""

import logging
import subprocess
import threading
import time

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection
from django.db.models.functions import Now
from django_tasks import task

from surveyweb import children
from traverses.engine.problems import Problem, problem
from traverses.models import Job
from traverses.workflow import jobs
from traverses.workflow.progress import Progress

_PULSE = 1.0
OUT_OF_MEMORY = 12
"""The exit status of a job's process that has passed its cap."""

stopping = threading.Event()
"""Set when this worker is to end."""
log = logging.getLogger("surveyweb.jobs")


@task()
def supervise(job_id: int) -> None:
    if not (progress := jobs.claim(job_id)):
        return
    started = time.monotonic()
    with children.start("surveyweb.job", job_id, progress.attempt) as child:
        try:
            fault = _watch(child, progress, started + settings.JOB_SECONDS)
        finally:
            child.kill()
    if stopping.is_set():
        jobs.queue_again(progress.job)
    elif fault:
        jobs.end(progress.job, Job.Status.FAILED, [fault])
    else:
        jobs.hand_back(progress.job)
    status = Job.objects.filter(pk=job_id).values_list("status", flat=True).first()
    log.info("job=%s attempt=%s status=%s seconds=%.1f", job_id, progress.attempt, status, time.monotonic() - started)


def _watch(child: "subprocess.Popen[bytes]", progress: Progress, deadline: float) -> Problem | None:
    """Return why the job has failed, should it still be running. None means that it deserves another attempt."""
    while time.monotonic() < deadline:
        try:
            status = child.wait(_PULSE)
        except subprocess.TimeoutExpired:
            if stopping.is_set() or not _beat(progress):
                return None
            continue
        if status == OUT_OF_MEMORY:
            return problem("job_memory", megabytes=settings.JOB_MEGABYTES)
        return problem("job_error") if status > 0 else None
    return problem("job_time", minutes=f"{settings.JOB_SECONDS / 60:g}")


def _beat(progress: Progress) -> bool:
    """Tell whether the job is still this worker's."""
    try:
        return bool(progress.job.update(heartbeat_at=Now()))
    except (OperationalError, InterfaceError):
        # SQLite has one writer, and that may be the job itself. A connection that was lost must be made anew.
        connection.close()
        return True
