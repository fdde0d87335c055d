"""Try the value that the blunder search suggests, and accept it."""

from django.contrib import messages
from django.http import Http404, HttpResponse

from traverses.engine.problems import Refusal
from traverses.formats.formatting import Formatter
from traverses.reports.suspects import sentence
from traverses.views.access import Request, find_run
from traverses.views.responses import leave_for, page
from traverses.views.results import summary
from traverses.workflow.blunders import accept_suggestion, can_be_tried, try_suggestion


def suggestion(request: Request, computation_id: int, number: int, index: int) -> HttpResponse:
    run = find_run(request, computation_id, number)
    if index >= len(run.result.suspects) or not can_be_tried(suspect := run.result.suspects[index]):
        raise Http404
    project = run.computation.project
    show = Formatter(project.units)
    context = {
        "project": project,
        "computation": run.computation,
        "run": run,
        "finding": sentence(suspect, run.result, show),
    }
    context["cautions"] = [warning for warning in run.result.warnings if warning.code == "shots_may_be_turned"]
    try:
        if request.method == "POST":
            accept_suggestion(run=run, suspect=suspect, user=request.user)
            messages.success(request, "The value is corrected. The one that was recorded is kept beside it.")
            return leave_for(request, run.computation.get_absolute_url())
        context |= summary(try_suggestion(run=run, suspect=suspect), show)
    except Refusal as refused:
        context["faults"] = refused.problems
    return page(request, "computations/trial.html", context, "trial")
