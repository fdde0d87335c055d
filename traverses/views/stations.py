"""A project's stations."""

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from traverses.views import grids
from traverses.views.access import Request, find_project, find_station
from traverses.views.responses import page
from traverses.workflow.editing import add_station


def index(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id)
    grid = grids.station_grid(project)
    if request.method == "POST":
        return grids.save_row(
            request, grid, lambda values: add_station(project=project, user=request.user, values=values)
        )
    return page(request, "projects/stations.html", {"project": project, **grid.context(request)}, "rows")


def station(request: Request, station_id: int) -> HttpResponse:
    found = find_station(request, station_id)
    if request.method == "POST":
        return grids.save_cell(request, grids.station_grid(found.project), found)
    return redirect(f"{reverse('stations', args=[found.project_id])}?row={found.pk}")


@require_POST
def delete(request: Request, station_id: int) -> HttpResponse:
    found = find_station(request, station_id)
    return grids.delete_row(request, found.project, found)
