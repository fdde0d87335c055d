"""A run's input computed otherwise: by every method, and without holding its control."""

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from traverses.engine.problems import Refusal
from traverses.figures.comparison_map import comparison_map, control_map
from traverses.formats import stored_run
from traverses.formats.formatting import Formatter
from traverses.forms.fields import in_words
from traverses.models import Job
from traverses.reports import comparison, names
from traverses.reports.table import Table
from traverses.views.access import Request, find_run
from traverses.views.listing import page_of
from traverses.views.responses import page
from traverses.views.results import map_context, with_map
from traverses.workflow.comparing import Comparison
from traverses.workflow.preparing import COMPARISON, CONTROL, prepared


def compare(request: Request, computation_id: int, number: int) -> HttpResponse:
    run = find_run(request, computation_id, number)
    if isinstance(made := prepared(run=run, what=COMPARISON, user=request.user), Job):
        return redirect(made)
    project = run.computation.project
    show = Formatter(project.units)
    others, refused = stored_run.read(made, Comparison)
    results = {run.result.method: run.result, **others}
    new_points = [point for point in run.result.points if not point.fixed]
    shown = page_of(new_points, request.GET, lambda point: (point.name,), 25)
    context = {
        "project": project,
        "computation": run.computation,
        "run": run,
        "changes": comparison.changes_table(results, show),
        "refused": [(_(names.METHODS[method]), in_words(fault, project.units)) for method, fault in refused.items()],
        "coordinates": comparison.coordinates_table(results, list(shown), show),
        "page": shown,
        "searchable": len(new_points) > 25,
    }
    if not request.htmx and map_context(run)["has_map"]:
        context["figure"], context["magnification"] = comparison_map(results, project.units)
    return with_map(page(request, "computations/compare.html", context, "panel"), run)


def control(request: Request, computation_id: int, number: int) -> HttpResponse:
    # These load SciPy, which a server that computes only traverses never needs.
    from traverses.engine.least_squares.control_check import ControlCheck
    from traverses.reports import control_check

    run = find_run(request, computation_id, number)
    project = run.computation.project
    context = {"project": project, "computation": run.computation, "run": run}
    try:
        made = prepared(run=run, what=CONTROL, user=request.user)
    except Refusal as refused:
        return page(request, "computations/control.html", context | {"faults": refused.problems})
    if isinstance(made, Job):
        return redirect(made)
    check, show = stored_run.read(made, ControlCheck), Formatter(project.units)
    table = control_check.control_table(check, show)
    shown = page_of(table.rows, request.GET, lambda row: row.points)
    shifts = [
        ((east, north), (to_east, to_north), point.flag in ("disturbed", "doubtful"))
        for point in check.points
        for east, north, to_east, to_north in [(*point.given[:2], *point.shift[:2])]
        if east is not None and north is not None and to_east is not None and to_north is not None
    ]
    found = {
        "sentences": control_check.summary(check, show),
        "listing": Table(table.title, table.headings, list(shown), table.notes),
        "page": shown,
        "searchable": len(table.rows) > 12,
        "figure": control_map(run.result, shifts, project.units) if shifts and not request.htmx else None,
    }
    return with_map(page(request, "computations/control.html", context | found, "panel"), run)
