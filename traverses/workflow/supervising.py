"""A worker's task: have a job done in a process of its own, which can be capped, cancelled and killed."""

import logging
import subprocess
import sys
import time

from django.conf import settings
from django.db import OperationalError
from django.db.models.functions import Now
from django_tasks import task

from traverses.engine.problems import Problem, problem
from traverses.models import Job
from traverses.workflow import jobs
from traverses.workflow.progress import Progress

_PULSE = 1.0
OUT_OF_MEMORY = 12
"""The exit status of a job's process that has passed its cap."""

log = logging.getLogger("surveyweb.jobs")


@task()
def supervise(job_id: int) -> None:
    if not (progress := jobs.claim(job_id)):
        return
    started = time.monotonic()
    command = [sys.executable, "-m", "surveyweb.job", str(job_id), str(progress.attempt)]
    # The child ends when its standard input closes, so it never outlives a killed worker.
    with subprocess.Popen(command, stdin=subprocess.PIPE) as child:
        try:
            fault = _watch(child, progress, started + settings.JOB_SECONDS)
        finally:
            child.kill()
    if fault:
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
            if not _beat(progress):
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
    except OperationalError:
        return True  # SQLite has one writer, and that may be the job itself.
