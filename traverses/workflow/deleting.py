"""Delete an import, a computation or a project. An approved run is never taken along."""

from django.db.models import QuerySet

from traverses.engine.problems import refusal
from traverses.models import Computation, Job, NetworkRow, Project, Review, Run, SheetRow, Sight, SourceFile, User
from traverses.workflow.history import Action, record
from traverses.workflow.permissions import require_supervisor
from traverses.workflow.projects import changing, locked


def _delete_runs(project: Project, runs: QuerySet[Run]) -> None:
    reviews = Review.objects.filter(run__in=runs)
    if reviews.filter(status=Review.Status.APPROVED).exists():
        raise refusal("has_approved_run")
    if reviews.filter(status=Review.Status.SUBMITTED).exists():
        raise refusal("has_waiting_run")
    if project.jobs.filter(status__in=Job.UNFINISHED).exists():
        raise refusal("has_work_under_way")
    reviews.delete()
    runs.delete()


def delete_computation(*, computation: Computation, user: User) -> None:
    with changing(computation.project):
        _delete_runs(computation.project, computation.runs.all())
        record(computation.project, user, Action.DELETED, computation.name)
        computation.delete()


def take_out_file(*, file: SourceFile, user: User) -> None:
    """Undo an import: its sets and stations go. The file itself stays, and so does every run."""
    project = file.project
    with changing(project):
        file.sets.all().delete()
        file.stations.filter(adopted_from=None).delete()
        project.files.filter(pk=file.pk).update(edits=[])
        record(project, user, Action.DELETED, file.name)


def delete_project(*, project: Project, user: User) -> None:
    require_supervisor(user)
    with locked(project, even_archived=True):
        _delete_runs(project, Run.objects.filter(computation__project=project))
        for model in (Sight, SheetRow, NetworkRow):
            model.objects.filter(observation_set__project=project).delete()
        project.stations.all().delete()
        record(project.office, user, Action.DELETED, project.name)
        project.delete()
