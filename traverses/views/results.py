"""The page of a run, and its map."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpResponse
from django.views.decorators.gzip import gzip_page

from traverses.engine.problems import Problem
from traverses.figures.network_map import COLOURINGS
from traverses.figures.plan import needs_webgl
from traverses.figures.result_map import result_map
from traverses.formats.formatting import Formatter
from traverses.forms.fields import translated
from traverses.models import Computation, Job, Review, Run
from traverses.views import panels
from traverses.views.access import Request, find_computation, find_run
from traverses.views.freshness import looks_outdated
from traverses.views.guards import allow_webgl
from traverses.views.responses import figure_json, page
from traverses.views.summary import summary
from traverses.workflow.preparing import downloads
from traverses.workflow.running import why_refused

_FRAGMENTS = ("computation", "panel", "freshness")


def latest(request: Request, computation_id: int) -> HttpResponse:
    computation = find_computation(request, computation_id)
    run = computation.runs.select_related("made_by").first()
    asks = request.htmx.target not in ("panel", "freshness") and (run is None or "refused" in request.GET)
    faults = why_refused(computation) if asks else ()
    return _run_page(request, run, run.number, faults) if run else _page_without_run(request, computation, faults)


def earlier(request: Request, computation_id: int, number: int) -> HttpResponse:
    run = find_run(request, computation_id, number)
    return _run_page(request, run, run.computation.runs.values_list("number", flat=True)[0], ())


def _around(computation: Computation, faults: Sequence[Problem]) -> dict[str, Any]:
    under_way = computation.project.jobs.filter(status__in=Job.UNFINISHED, subject__startswith=f"run:{computation.pk}:")
    last = Review.objects.filter(run__computation=computation).first()
    returned = last if last and last.status == Review.Status.RETURNED else None
    return {
        "project": computation.project,
        "computation": computation,
        "faults": faults,
        "jobs": under_way,
        "returned": returned,
    }


def _page_without_run(request: Request, computation: Computation, faults: Sequence[Problem]) -> HttpResponse:
    context = {
        **_around(computation, faults),
        "tab_template": "observations",
        **panels.observations(request, computation),
    }
    return page(request, "computations/result.html", context, *_FRAGMENTS)


def _run_page(request: Request, run: Run, last_number: int, faults: Sequence[Problem]) -> HttpResponse:
    show = Formatter(run.computation.project.units)
    context = {
        **_around(run.computation, faults),
        "run": run,
        "last_number": last_number,
        "outdated": looks_outdated(run),
        "review": run.reviews.select_related("submitted_by", "decided_by").first(),
    }
    if request.htmx.target == "freshness":
        return page(request, "computations/result.html", context, *_FRAGMENTS)
    context |= {"result": run.result, **panels.panel(panels.Shown(request, run, show))}
    if request.htmx.target != "panel":
        context |= summary(run.result, show) | map_context(run) | {"downloads": downloads(run.epsg)}
    return with_map(page(request, "computations/result.html", context, *_FRAGMENTS), run)


def map_context(run: Run) -> dict[str, Any]:
    """A levelling network has no plan."""
    has_map = any(point.east is not None for point in run.result.points)
    return {"has_map": has_map, "colourings": translated(COLOURINGS) if run.result.adjustment else {}}


def with_map(response: HttpResponse, run: Run) -> HttpResponse:
    return allow_webgl(response) if needs_webgl(len(run.result.points)) else response


@gzip_page
def map_figure(request: Request, computation_id: int, number: int) -> HttpResponse:
    run = find_run(request, computation_id, number)
    return figure_json(result_map(run.result, run.computation.project.units, request.GET.get("colour", "")))
