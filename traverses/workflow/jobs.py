"""The life of a job: queued, claimed by a worker, and ended or recovered. `performing` does the work itself."""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any

import msgspec
from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now
from django.utils import timezone
from django.utils.module_loading import import_string
from django_tasks_db.models import DBTaskResult

from traverses.engine.problems import Problem, problem
from traverses.models import Job, JobFile, PreparedFile
from traverses.workflow.progress import Progress

_ATTEMPTS = 2
_KEPT = timedelta(days=7)


@transaction.atomic
def start_job(job: Job, parameters: Mapping[str, Any], *, subject: str = "", files: Mapping[bytes, str] = {}) -> Job:
    """Return the job that is already at the same `subject`, if there is one."""
    unfinished = Job.objects.filter(project=job.project, status__in=Job.UNFINISHED)
    if subject and (same := unfinished.filter(subject=subject).first()):
        return same
    job.parameters, job.subject = dict(parameters), subject
    job.save()
    for content, name in files.items():
        job.files.create(name=name, content=content)
    _enqueue(job.pk)
    return job


def _enqueue(job_id: int) -> None:
    """The queue is a table, so the task and the job are stored together or not at all."""
    import_string("traverses.workflow.supervising.supervise").enqueue(job_id)


def claim(job_id: int) -> Progress | None:
    with transaction.atomic():
        queued = Job.objects.filter(pk=job_id, status=Job.Status.QUEUED)
        if not queued.update(status=Job.Status.RUNNING, stage="starting", attempt=F("attempt") + 1, heartbeat_at=Now()):
            return None
        return Progress(job_id, Job.objects.get(pk=job_id).attempt)


def end(jobs: QuerySet[Job], status: Job.Status, problems: Iterable[Problem] = ()) -> None:
    jobs.filter(status__in=Job.UNFINISHED).update(status=status, problems=msgspec.to_builtins(list(problems)))


def cancel(job: Job) -> None:
    """It takes effect at once: from now on its worker can store nothing."""
    end(Job.objects.filter(pk=job.pk), Job.Status.CANCELLED)
    job.refresh_from_db()


def hand_back(jobs: QuerySet[Job]) -> None:
    """Queue again the jobs whose worker has gone. The second time they fail: they may be what killed it."""
    with transaction.atomic():
        end(jobs.filter(attempt__gte=_ATTEMPTS), Job.Status.FAILED, [problem("job_lost")])
        queue_again(jobs)


@transaction.atomic
def queue_again(jobs: QuerySet[Job]) -> None:
    """`jobs` must name the state that they are in: of two who do this at once, the second then finds none."""
    for job_id in list(jobs.order_by("pk").values_list("pk", flat=True)):
        if jobs.filter(pk=job_id).update(
            status=Job.Status.QUEUED, stage="", percent=0, problems=[], heartbeat_at=Now()
        ):
            _enqueue(job_id)


def recover() -> None:
    """Any process may call this at any time. It goes by the database's clock, which all machines share."""
    silence = timedelta(seconds=settings.JOB_SILENCE)
    silent = Job.objects.filter(status=Job.Status.RUNNING, heartbeat_at__lt=Now() - silence)
    if silent.exists():
        hand_back(silent)
    # A worker that dies between taking a task and claiming its job leaves the job queued with no task.
    waiting = Job.objects.filter(status=Job.Status.QUEUED, heartbeat_at__lt=Now() - silence)
    if forgotten := set(waiting.values_list("pk", flat=True)):
        forgotten -= {call["args"][0] for call in DBTaskResult.objects.ready().values_list("args_kwargs", flat=True)}
    if forgotten:
        queue_again(waiting.filter(pk__in=forgotten))


def tidy() -> None:
    """An exported archive is kept as long as its job. So is the upload of a job that can be tried again."""
    old = timezone.now() - _KEPT
    used = JobFile.objects.filter(job__status__in=(Job.Status.DONE, Job.Status.REFUSED))
    used.exclude(job__kind=Job.Kind.EXPORT).delete()
    Job.objects.filter(heartbeat_at__lt=old).exclude(status__in=Job.UNFINISHED).delete()
    PreparedFile.objects.filter(publication=None, made_at__lt=old).delete()
    # The job holds all that is worth keeping. The task of a killed worker would never finish.
    DBTaskResult.objects.filter(started_at__lt=old).delete()


def try_again(job: Job) -> None:
    queue_again(Job.objects.filter(pk=job.pk, status__in=(Job.Status.FAILED, Job.Status.CANCELLED)))
    job.refresh_from_db()
