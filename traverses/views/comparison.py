"""A run's input by every method, side by side."""

from django.http import HttpResponse

from traverses.figures.comparison_map import comparison_map
from traverses.formats.formatting import Formatter
from traverses.forms.fields import in_words
from traverses.reports import comparison, names
from traverses.views.access import Request, find_run
from traverses.views.listing import page_of
from traverses.views.responses import page
from traverses.workflow.comparing import by_every_method


def compare(request: Request, computation_id: int, number: int) -> HttpResponse:
    run = find_run(request, computation_id, number)
    project = run.computation.project
    show = Formatter(project.units)
    results, refused = by_every_method(run)
    new_points = [point for point in run.result.points if not point.fixed]
    shown = page_of(new_points, request.GET, lambda point: (point.name,), 25)
    context = {
        "project": project,
        "computation": run.computation,
        "run": run,
        "changes": comparison.changes_table(results, show),
        "refused": [(names.METHODS[method], in_words(fault, project.units)) for method, fault in refused.items()],
        "coordinates": comparison.coordinates_table(results, list(shown), show),
        "page": shown,
        "searchable": len(new_points) > 25,
    }
    if not request.htmx:
        context["figure"], context["magnification"] = comparison_map(results, project.units)
    return page(request, "computations/compare.html", context, "panel")
