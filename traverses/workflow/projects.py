"""Changes to a project as a whole."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext_noop

from traverses.formats.formatting import ANGLE_UNIT_NAMES, LENGTH_UNIT_NAMES, Formatter, axes_name
from traverses.models import Project, User
from traverses.reports import settings
from traverses.workflow.history import Action, record, record_changes, refuse_if_changed
from traverses.workflow.permissions import require_active, require_supervisor
from traverses.workflow.stored_words import SETTINGS, in_english


@contextmanager
def locked(project: Project, *, revisions: int = 0, even_archived: bool = False) -> Iterator[None]:
    """Take a step in a project: all or nothing, and one at a time."""
    with transaction.atomic():
        Project.objects.filter(pk=project.pk).update(revision=F("revision") + revisions, changed_at=timezone.now())
        project.refresh_from_db(fields=["revision", "changed_at", "archived"])
        if not even_archived:
            require_active(project)
        yield


@contextmanager
def changing(project: Project) -> Iterator[None]:
    """A step that changes what the computations start from, and is counted in the project's revision."""
    with locked(project, revisions=1):
        yield


def next_set_number(project: Project) -> int:
    """Call it while `changing` the project."""
    Project.objects.filter(pk=project.pk).update(last_set_number=F("last_set_number") + 1)
    project.refresh_from_db(fields=["last_set_number"])
    return project.last_set_number


@in_english()
def describe_project(project: Project) -> dict[str, str]:
    units, show = project.units, Formatter(project.units)
    return {
        gettext_noop("Name"): project.name,
        gettext_noop("Client"): project.client,
        gettext_noop("Description"): project.description,
        gettext_noop("Angles"): ANGLE_UNIT_NAMES[units.angle],
        gettext_noop("Lengths"): LENGTH_UNIT_NAMES[units.length],
        gettext_noop("Axes"): axes_name(units.axes),
        **settings.of_instrument(project.precision, project.rule, show),
        **settings.of_reduction(project.reduction, show),
    }


@transaction.atomic
def create_project(*, project: Project, user: User) -> Project:
    project.save()
    record(project, user, Action.CREATED, project.name)
    return project


def save_settings(*, project: Project, user: User, fields: Sequence[str], seen: str = "") -> None:
    with changing(project):
        before = describe_project(Project.objects.get(pk=project.pk))
        refuse_if_changed(seen, before, describe_project(project))
        project.save(update_fields=fields)
        project.refresh_from_db()
        record_changes(project, user, SETTINGS, before, describe_project(project))


def set_archived(*, project: Project, user: User, archived: bool) -> None:
    with locked(project, even_archived=True):
        if project.archived != archived:
            project.archived = archived
            project.save(update_fields=["archived"])
            record(project, user, Action.ARCHIVED if archived else Action.RESTORED, project.name)


def set_clients(*, project: Project, user: User, clients: Iterable[User]) -> None:
    def describe() -> dict[str, str]:
        return {gettext_noop("Client accounts"): ", ".join(sorted(map(str, project.clients.all())))}

    require_supervisor(user)
    with locked(project, even_archived=True):
        before = describe()
        project.clients.set(clients)
        record_changes(project, user, SETTINGS, before, describe())
