"""Do the work of a job."""

from django.utils import translation

from traverses.engine.problems import Refusal, refusal
from traverses.models import Job, Run
from traverses.workflow import jobs
from traverses.workflow.archives.queueing import perform_export, perform_import
from traverses.workflow.importing import import_and_queue
from traverses.workflow.preparing import ALL_FILES, keep_published_files, make_and_keep
from traverses.workflow.progress import Progress, Superseded
from traverses.workflow.running import run_computation
from traverses.workflow.uploads import read_uploads


def perform(progress: Progress) -> None:
    if not (job := progress.job.first()):
        return
    try:
        with translation.override(job.parameters.get("language")):
            _WORK[job.kind](job, progress)
    except Refusal as refused:
        jobs.end(progress.job, Job.Status.REFUSED, refused.problems)
    except Superseded:
        pass


def _run(job: Job, progress: Progress) -> None:
    assert job.user and job.project
    if not (computation := job.project.computations.filter(pk=job.parameters["computation"]).first()):
        raise refusal("job_subject_gone")
    run_computation(computation=computation, user=job.user, progress=progress)


def _import(job: Job, progress: Progress) -> None:
    assert job.user and job.project
    progress.reach("reading")
    contents = {bytes(file.content): file.name for file in job.files.all()}
    uploads = read_uploads(contents, job.parameters["choices"], job.project.units)
    progress.reach("storing")
    compute = job.parameters["compute"]
    import_and_queue(project=job.project, user=job.user, uploads=uploads, compute=compute, progress=progress)


def _prepare(job: Job, progress: Progress) -> None:
    assert job.project
    if not (run := Run.objects.filter(computation__project=job.project, pk=job.parameters["run"]).first()):
        raise refusal("job_subject_gone")
    publication = job.project.publications.filter(pk=job.parameters["publication"] or 0).first()
    if publication and job.parameters["what"] == ALL_FILES:
        keep_published_files(publication, progress)
    else:
        make_and_keep(run, job.parameters["what"], publication, progress)


_WORK = {"run": _run, "import": _import, "prepare": _prepare, "export": perform_export, "unpack": perform_import}
