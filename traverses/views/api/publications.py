"""Publications and their links. Clients read them too, so nothing internal may enter their shape."""

from datetime import date, datetime, timedelta
from functools import partial
from typing import Any, Literal

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from traverses import models
from traverses.engine.problems import Refusal, refusal
from traverses.forms.review import LinkForm, PublicationForm
from traverses.models.tokens import hashed
from traverses.views.access import Request, find_publication, find_review
from traverses.views.api.bearer import CLIENTS_TOO
from traverses.views.api.jobs import ASK_AGAIN, problems_of
from traverses.views.api.reviews import REVIEW
from traverses.views.api.runs import A_FILE, Verdict
from traverses.views.api.shapes import Page, Paging, Sent, Text, cleaned, copied, paged
from traverses.views.responses import download, full_url
from traverses.workflow import jobs, publishing
from traverses.workflow.permissions import require_supervisor
from traverses.workflow.preparing import content_type, downloads, prepared

router = Router(tags=["Publications"])

_PUBLICATION = "/publications/{int:publication_id}"
_PAUSE = timedelta(minutes=10)


class NewPublication(Sent):
    title: Text
    note: Text = ""
    language: Text = Field(default="en", description="en or de")


class Withdrawal(Sent):
    reason: Text = Field(description="The client sees it")


class NewLink(Sent):
    label: Text = Field(default="", description="Whom it is for")
    last_day: date | None = Field(strict=False, description="null: until it is revoked")


class Publication(BaseModel):
    id: int
    project: int | None = Field(description="null for a client")
    review: int | None = Field(description="null for a client")
    revision: int
    status: Literal["current", "superseded", "withdrawn"]
    office_name: str
    project_name: str
    client_name: str
    title: str
    note: str
    language: str
    verdict: Verdict
    approved_by: str
    approval_reason: str | None = Field(description="Why a run that has not passed was approved")
    checksum: str
    published_at: datetime
    superseded_by: int | None = Field(description="The later revision")
    withdrawn_at: datetime | None
    withdrawal_reason: str | None
    downloads: list[str] = Field(description="The formats on offer")


class Link(BaseModel):
    id: int
    label: str
    url: str | None = Field(description="Given once, when the link is made")
    created_at: datetime
    expires_at: datetime | None
    revoked_at: datetime | None


def _formats(publication: models.Publication) -> list[str]:
    return [] if publication.withdrawn_at else list(downloads(publication.review.run.epsg, with_input=False))


def _shown(request: Request, publication: models.Publication) -> Any:
    review, is_client = publication.review, request.user.is_client
    return copied(
        publication,
        Publication,
        project=None if is_client else publication.project_id,
        review=None if is_client else review.pk,
        status=publication.standing,
        verdict=review.run.verdict,
        approved_by=publication.approved_by_name,
        approval_reason=None if review.run.verdict == "pass" else review.comment,
        withdrawal_reason=publication.withdrawal_reason or None,
        downloads=_formats(publication),
    )


def _stands_against(job: models.Job) -> bool:
    """What was refused would be refused again. What has failed gets another try, but not from the same polling loop."""
    is_recent = job.heartbeat_at > timezone.now() - _PAUSE
    return job.status == models.Job.Status.REFUSED or (job.status == models.Job.Status.FAILED and is_recent)


def _managed(request: Request, publication_id: int) -> models.Publication:
    publication = find_publication(request, publication_id)
    require_supervisor(request.user)
    return publication


@router.post(f"{REVIEW}/publish", response={201: Publication})
def publish_review(request: Request, review_id: int, sent: NewPublication) -> Any:
    """For supervisors. The computation's current revision, if it has one, is superseded."""
    review = find_review(request, review_id)
    require_supervisor(request.user)
    values = cleaned(PublicationForm(sent.model_dump()))
    return Status(201, _shown(request, publishing.publish(review=review, user=request.user, **values)))


@router.get("/publications", response=Page[Publication], auth=CLIENTS_TOO)
def list_publications(request: Request, paging: Query[Paging]) -> Any:
    """A client finds those of their own projects."""
    return paged(publishing.visible_to(request.user).order_by("pk"), paging, partial(_shown, request))


@router.get(_PUBLICATION, response=Publication, auth=CLIENTS_TOO)
def read_publication(request: Request, publication_id: int) -> Any:
    return _shown(request, find_publication(request, publication_id))


@router.get(
    f"{_PUBLICATION}/downloads/{{slug:format}}", response={200: None, 202: None}, auth=CLIENTS_TOO, openapi_extra=A_FILE
)
def download_publication(request: Request, publication_id: int, format: str) -> HttpResponse:
    """In the units and axes that it was published in. While a large file is made, the answer is 202: ask again."""
    publication = find_publication(request, publication_id)
    if publication.withdrawn_at:
        raise refusal("publication_withdrawn")
    if format not in _formats(publication):
        raise Http404
    # Clients cannot read jobs, so this must tell them why the file does not come.
    earlier = publication.project.jobs.filter(parameters__publication=publication.pk, parameters__what=format)
    if (last := earlier.first()) and _stands_against(last):
        raise Refusal(problems_of(last))
    made = prepared(run=publication.review.run, what=format, user=request.user, publication=publication)
    if not isinstance(made, models.Job):
        return download(
            made, f"{publication.title[:100]} revision {publication.revision}.{format}", content_type(format)
        )
    jobs.recover()
    return HttpResponse(status=202, content_type="text/plain", headers=ASK_AGAIN)


@router.post(f"{_PUBLICATION}/withdraw", response=Publication)
def withdraw_publication(request: Request, publication_id: int, sent: Withdrawal) -> Any:
    """For supervisors. It cannot be undone."""
    publication = _managed(request, publication_id)
    publishing.withdraw(publication=publication, user=request.user, reason=sent.reason)
    return _shown(request, publication)


@router.get(f"{_PUBLICATION}/links", response=Page[Link])
def list_links(request: Request, publication_id: int, paging: Query[Paging]) -> Any:
    """For supervisors."""
    return paged(_managed(request, publication_id).links.order_by("pk"), paging, partial(copied, shape=Link, url=None))


@router.post(f"{_PUBLICATION}/links", response={201: Link})
def create_link(request: Request, publication_id: int, sent: NewLink) -> Any:
    """For supervisors. Whoever has the link sees this revision, without an account."""
    publication, values = _managed(request, publication_id), cleaned(LinkForm(sent.model_dump()))
    label, end = values["label"], values["last_day"]
    token = publishing.make_link(publication=publication, user=request.user, label=label, expires_at=end)
    link = publication.links.get(token_hash=hashed(token))
    return Status(201, copied(link, Link, url=full_url(request, reverse("shared", args=[token]))))


@router.post(f"{_PUBLICATION}/links/{{int:link_id}}/revoke", response=Link)
def revoke_link(request: Request, publication_id: int, link_id: int) -> Any:
    """For supervisors."""
    link = get_object_or_404(_managed(request, publication_id).links, pk=link_id)
    publishing.revoke_link(link=link, user=request.user)
    link.refresh_from_db()
    return copied(link, Link, url=None)
