"""Changes to a project as a whole."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from traverses.models import Project


@contextmanager
def changing(project: Project) -> Iterator[None]:
    """Make a change to the project's data: all or nothing, one at a time, and counted in its revision."""
    with transaction.atomic():
        Project.objects.filter(pk=project.pk).update(revision=F("revision") + 1, changed_at=timezone.now())
        yield
        project.refresh_from_db(fields=["revision", "changed_at"])


def save_settings(*, project: Project, fields: Sequence[str]) -> None:
    with changing(project):
        project.save(update_fields=fields)


def set_archived(*, project: Project, archived: bool) -> None:
    project.archived = archived
    project.save(update_fields=["archived"])
