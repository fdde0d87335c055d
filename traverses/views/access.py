"""Every stored thing that a view touches is found here, within the user's office. Outsiders get 404."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django_htmx.middleware import HtmxDetails

from traverses.models import (
    Computation,
    Job,
    ObservationSet,
    Office,
    Plan,
    Project,
    Publication,
    Review,
    Run,
    SourceFile,
    Station,
    User,
)
from traverses.workflow.permissions import require_active
from traverses.workflow.publishing import visible_to

Stored = TypeVar("Stored", bound=Model)
View = TypeVar("View", bound=Callable[..., Any])


class Request(HttpRequest):
    user: User
    htmx: HtmxDetails


def for_clients(view: View) -> View:
    """Open a view to every account. All others are for the staff alone."""
    view.for_clients = True  # type: ignore[attr-defined]
    return view


def office_of(request: Request) -> Office:
    if request.user.is_client or not request.user.role:
        raise PermissionDenied(_("This page is for the office's staff."))
    return request.user.membership.office


def _guard(request: Request, project: Project) -> None:
    if request.method not in ("GET", "HEAD"):
        require_active(project)


def _in_project(request: Request, stored: QuerySet[Stored], pk: int) -> Stored:
    found = get_object_or_404(stored.filter(project__office=office_of(request)).select_related("project"), pk=pk)
    _guard(request, found.project)  # type: ignore[attr-defined]
    return found


def find_project(request: Request, project_id: int, *, even_archived: bool = False) -> Project:
    project = get_object_or_404(office_of(request).projects, pk=project_id)
    if not even_archived:
        _guard(request, project)
    return project


def find_set(request: Request, set_id: int) -> ObservationSet:
    return _in_project(request, ObservationSet.objects.all(), set_id)


def find_station(request: Request, station_id: int) -> Station:
    return _in_project(request, Station.objects.all(), station_id)


def find_file(request: Request, file_id: int) -> SourceFile:
    return _in_project(request, SourceFile.objects.all(), file_id)


def find_computation(request: Request, computation_id: int) -> Computation:
    return _in_project(request, Computation.objects.all(), computation_id)


def find_plan(request: Request, plan_id: int) -> Plan:
    return _in_project(request, Plan.objects.all(), plan_id)


def find_job(request: Request, job_id: int) -> Job:
    return get_object_or_404(Job.objects.select_related("project"), project__office=office_of(request), pk=job_id)


def find_run(request: Request, computation_id: int, number: int) -> Run:
    runs = find_computation(request, computation_id).runs
    run: Run = get_object_or_404(runs.select_related("made_by"), number=number)
    return run


def find_review(request: Request, review_id: int) -> Review:
    reviews = office_of(request).reviews.select_related("run__computation__project", "submitted_by", "decided_by")
    review = get_object_or_404(reviews, pk=review_id)
    _guard(request, review.run.computation.project)
    return review


def find_publication(request: Request, publication_id: int) -> Publication:
    """A client finds only those of their own projects."""
    return get_object_or_404(visible_to(request.user), pk=publication_id)


def find_member(request: Request, user_id: int) -> User:
    return get_object_or_404(User, membership__office=office_of(request), pk=user_id)
