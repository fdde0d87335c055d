"""Publish an approved run, and say who may see it."""

import hashlib
from datetime import UTC, datetime

from django.db.models import Max, QuerySet
from django.utils import timezone

from traverses.engine.problems import refusal
from traverses.formats.json_text import encode
from traverses.models import Link, Publication, Review, User
from traverses.models.tokens import hashed
from traverses.workflow.history import Action, record
from traverses.workflow.permissions import require_supervisor
from traverses.workflow.preparing import queue_published_files
from traverses.workflow.projects import locked

_COPIED = (
    *("revision", "office_name", "project_name", "client_name", "title", "note", "language"),
    *("computed_by_name", "approved_by_name", "angle_unit", "length_unit", "axes"),
)


def checksum_of(publication: Publication) -> str:
    """SHA-256 over the run's checksum and all else that the page says."""
    review = publication.review
    times = [
        at and at.astimezone(UTC).isoformat(timespec="seconds") for at in (review.decided_at, publication.published_at)
    ]
    said = [review.run.checksum, review.comment, *times, *(getattr(publication, field) for field in _COPIED)]
    return hashlib.sha256(encode(said)).hexdigest()


def publish(*, review: Review, user: User, title: str = "", note: str = "", language: str = "en") -> Publication:
    """The computation's current revision, if it has one, is superseded."""
    require_supervisor(user)
    run, project = review.run, review.run.computation.project
    with locked(project):
        if review.status != Review.Status.APPROVED:
            raise refusal("not_approved")
        earlier = Publication.objects.filter(review__run__computation=run.computation)
        publication = Publication(
            project=project,
            review=review,
            revision=(earlier.aggregate(last=Max("revision"))["last"] or 0) + 1,
            office_name=project.office.name,
            project_name=project.name,
            client_name=project.client,
            title=title.strip() or run.computation.name,
            note=note.strip(),
            language=language,
            computed_by_name=str(run.made_by),
            approved_by_name=str(review.decided_by),
            angle_unit=project.angle_unit,
            length_unit=project.length_unit,
            axes=project.axes,
            published_by=user,
            published_at=timezone.now(),
        )
        _refuse_repetition(publication, earlier)
        earlier.filter(superseded_by=None).update(superseded_by=publication.revision)
        publication.checksum = checksum_of(publication)
        publication.save()
        record(project, user, Action.PUBLISHED, publication, remark=review)
        queue_published_files(publication, user)
    return publication


def _refuse_repetition(publication: Publication, earlier: QuerySet[Publication]) -> None:
    """A form that was sent twice makes one revision."""
    same = {field: getattr(publication, field) for field in _COPIED[1:]}
    if twin := earlier.filter(review=publication.review, superseded_by=None, withdrawn_at=None, **same).first():
        raise refusal("already_published", revision=twin.revision)


def withdraw(*, publication: Publication, user: User, reason: str) -> None:
    require_supervisor(user)
    if not reason.strip():
        raise refusal("reason_needed")
    with locked(publication.project, even_archived=True):
        standing = Publication.objects.filter(pk=publication.pk, withdrawn_at=None)
        if not standing.update(withdrawn_at=timezone.now(), withdrawal_reason=reason.strip()):
            raise refusal("publication_withdrawn")
        record(publication.project, user, Action.WITHDREW, publication, remark=reason.strip())
    publication.refresh_from_db()


def make_link(*, publication: Publication, user: User, label: str = "", expires_at: datetime | None = None) -> str:
    """Return its token."""
    require_supervisor(user)
    with locked(publication.project, even_archived=True):
        if Publication.objects.get(pk=publication.pk).withdrawn_at:
            raise refusal("publication_withdrawn")
        record(publication.project, user, Action.LINKED, publication, remark=label)
        return Link(publication=publication, label=label, created_by=user, expires_at=expires_at).issue()


def revoke_link(*, link: Link, user: User) -> None:
    require_supervisor(user)
    project = link.publication.project
    with locked(project, even_archived=True):
        if Link.objects.filter(pk=link.pk, revoked_at=None).update(revoked_at=timezone.now()):
            record(project, user, Action.REVOKED, link.publication, remark=link.label)


def opened_by(token: str) -> Publication | None:
    link = Link.objects.filter(token_hash=hashed(token)).select_related("publication__review__run").first()
    return link.publication if link and link.is_open else None


def visible_to(user: User) -> QuerySet[Publication]:
    if not user.role:
        return Publication.objects.none()
    found = Publication.objects.filter(project__office=user.membership.office).select_related("review__run")
    return found.filter(project__clients=user) if user.is_client else found
