"""Small archives are made and read in the request, and large ones by a worker."""

from django.conf import settings
from django.db import transaction
from django.db.models import Sum
from django.db.models.functions import Length
from django.utils import translation

from traverses.engine.problems import refusal
from traverses.formats.limits import LARGEST_FILE
from traverses.models import Job, JobFile, Project, Run, User
from traverses.workflow.archives.exporting import export_project
from traverses.workflow.archives.importing import import_project
from traverses.workflow.archives.packing import TooLarge
from traverses.workflow.jobs import start_job
from traverses.workflow.permissions import require_supervisor
from traverses.workflow.progress import Progress


def file_name(project: Project) -> str:
    return f"{project.name[:100]}.surveyweb"


def _is_large(project: Project) -> bool:
    in_runs = Run.objects.filter(computation__project=project).aggregate(all=Sum("size"))["all"] or 0
    in_sets = project.sets.aggregate(all=Sum("last_row_number"))["all"] or 0
    in_files = project.files.aggregate(all=Sum(Length("content")))["all"] or 0
    return bool(in_runs + in_sets > 2 * settings.LARGEST_IN_REQUEST or in_files > settings.LARGEST_IMPORT_IN_REQUEST)


def start_export(*, project: Project, user: User) -> bytes | Job:
    """Return the archive, or the job that makes it, which may be done already."""
    if not _is_large(project):
        return export_project(project)
    subject = f"export:{project.revision}:{project.changed_at.timestamp()}"
    done = project.jobs.filter(subject=subject, status=Job.Status.DONE).first()
    job = Job(project=project, user=user, kind=Job.Kind.EXPORT, title=project.name)
    return done or start_job(job, {}, subject=subject)


def perform_export(job: Job, progress: Progress) -> None:
    assert job.project
    progress.reach("writing")
    content = export_project(job.project)
    with transaction.atomic():
        job.project.jobs.filter(kind=Job.Kind.EXPORT, status=Job.Status.DONE).delete()
        JobFile.objects.create(job=job, name=file_name(job.project), content=content)
        progress.finish()


def start_import(*, user: User, name: str, data: bytes) -> Project | Job:
    """Into the user's office. Raises Refusal."""
    require_supervisor(user)
    if len(data) > LARGEST_FILE:
        raise TooLarge
    if not data.startswith(b"PK"):
        raise refusal("archive_unknown")
    if len(data) <= settings.LARGEST_IMPORT_IN_REQUEST:
        try:
            return import_project(user.membership.office, user, data, allowance=10 * settings.LARGEST_IMPORT_IN_REQUEST)
        except TooLarge:
            pass  # A worker allows more, under its cap on memory.
    job = Job(user=user, kind=Job.Kind.UNPACK, title=name)
    return start_job(job, {"language": translation.get_language()}, files={data: name})


def perform_import(job: Job, progress: Progress) -> None:
    assert job.user
    import_project(job.user.membership.office, job.user, bytes(job.files.get().content), progress=progress)
