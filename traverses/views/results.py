"""The page of a run, its map and its downloads."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpResponse
from django.views.decorators.gzip import gzip_page

from traverses.engine.problems import Problem
from traverses.engine.result import Result
from traverses.figures.result_map import result_map
from traverses.formats.coordinates_csv import write_coordinates
from traverses.formats.formatting import Formatter
from traverses.models import Computation, Run
from traverses.reports import names, suspects, verdict
from traverses.views import panels
from traverses.views.access import Request, find_computation, find_run
from traverses.views.freshness import looks_outdated
from traverses.views.responses import download, figure_json, page
from traverses.workflow.blunders import can_be_tried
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


def _page_without_run(request: Request, computation: Computation, faults: Sequence[Problem]) -> HttpResponse:
    context = {
        "project": computation.project,
        "computation": computation,
        "faults": faults,
        "tab": "observations",
        **panels.observations(request, computation),
    }
    return page(request, "computations/result.html", context, *_FRAGMENTS)


def _run_page(request: Request, run: Run, last_number: int, faults: Sequence[Problem]) -> HttpResponse:
    project = run.computation.project
    show = Formatter(project.units)
    context = {
        "project": project,
        "computation": run.computation,
        "run": run,
        "last_number": last_number,
        "outdated": looks_outdated(run),
        "faults": faults,
    }
    if request.htmx.target != "freshness":
        context |= summary(run.result, show) | panels.panel(panels.Shown(request, run, show))
    return page(request, "computations/result.html", context, *_FRAGMENTS)


def summary(result: Result, show: Formatter) -> dict[str, Any]:
    """The verdict, with the misclosures of the traverse that comes nearest to its limits."""
    worst = max(result.traverses, key=lambda t: (t.tolerance_used or 0, t.relative_misclosure or 0), default=None)
    return {
        "result": result,
        "headline": verdict.headline(result),
        "rule_notes": verdict.rule_notes(result),
        "worst": worst,
        "worst_title": worst and f"{names.FORMS[worst.form]} {worst.name}",
        "worst_length": worst and show.with_unit(show.length(worst.length, 1), show.length_unit),
        "worst_gauges": verdict.gauges(worst, result.checks, show) if worst else (),
        "suspects": [(suspects.sentence(one, result, show), one.at, can_be_tried(one)) for one in result.suspects],
    }


@gzip_page
def map_figure(request: Request, computation_id: int, number: int) -> HttpResponse:
    run = find_run(request, computation_id, number)
    return figure_json(result_map(run.result, run.computation.project.units))


def coordinates(request: Request, computation_id: int, number: int) -> HttpResponse:
    run = find_run(request, computation_id, number)
    content = write_coordinates(run.result, run.computation.project.units)
    return download(content, f"{run.computation.name[:100]} run {run.number}.csv", "text/csv; charset=utf-8")
