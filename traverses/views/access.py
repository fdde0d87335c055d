"""Every stored thing that a view touches is found here, within the user's office. Outsiders get 404."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django_htmx.middleware import HtmxDetails

from traverses.models import Computation, ObservationSet, Office, Project, Run, SourceFile, Station, User


class Request(HttpRequest):
    user: User
    htmx: HtmxDetails


def office_of(request: Request) -> Office:
    if not hasattr(request.user, "membership"):
        raise PermissionDenied("Your account belongs to no office.")
    return request.user.membership.office


def _guard(request: Request, project: Project) -> None:
    if project.archived and request.method == "POST":
        raise PermissionDenied("This project is archived. Restore it to change anything.")


def find_project(request: Request, project_id: int, *, even_archived: bool = False) -> Project:
    project = get_object_or_404(office_of(request).projects, pk=project_id)
    if not even_archived:
        _guard(request, project)
    return project


def find_set(request: Request, set_id: int) -> ObservationSet:
    sets = ObservationSet.objects.filter(project__office=office_of(request)).select_related("project")
    found = get_object_or_404(sets, pk=set_id)
    _guard(request, found.project)
    return found


def find_station(request: Request, station_id: int) -> Station:
    stations = Station.objects.filter(project__office=office_of(request)).select_related("project")
    found = get_object_or_404(stations, pk=station_id)
    _guard(request, found.project)
    return found


def find_file(request: Request, file_id: int) -> SourceFile:
    return get_object_or_404(SourceFile, project__office=office_of(request), pk=file_id)


def find_computation(request: Request, computation_id: int) -> Computation:
    computations = Computation.objects.filter(project__office=office_of(request)).select_related("project")
    found = get_object_or_404(computations, pk=computation_id)
    _guard(request, found.project)
    return found


def find_run(request: Request, computation_id: int, number: int) -> Run:
    runs = find_computation(request, computation_id).runs
    return get_object_or_404(runs.select_related("made_by"), number=number)
