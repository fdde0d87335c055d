"""Deal with a suspect: try the value that the search suggests, or exclude the observation."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from traverses.engine.problems import Refusal
from traverses.formats.formatting import Formatter
from traverses.forms.fields import in_words
from traverses.reports import names
from traverses.reports.suspects import sentence
from traverses.views.access import Request, find_computation, find_run
from traverses.views.computations import run_and_show, run_in_place
from traverses.views.responses import leave_for, page, typed
from traverses.views.summary import summary
from traverses.workflow import recipes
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
            messages.success(request, _("The value is corrected. The one that was recorded is kept beside it."))
            return leave_for(request, run_and_show(request, run.computation))
        context |= summary(try_suggestion(run=run, suspect=suspect), show)
    except Refusal as refused:
        context["faults"] = refused.problems
    return page(request, "computations/trial.html", context, "trial")


def exclusion(request: Request, computation_id: int, number: int, index: int) -> HttpResponse:
    """Ask for the reason; or, of an excluded observation, whether to take it in again."""
    run = find_run(request, computation_id, number)
    if not run.result.adjustment or index >= len(run.result.observations):
        raise Http404
    one, error = run.result.observations[index], ""
    if request.method == "POST":
        try:
            if one.excluded is None:
                recipes.exclude(run=run, user=request.user, index=index, reason=typed(request, "reason", 500))
            else:
                recipes.include(run=run, user=request.user, index=index)
        except Refusal as refused:
            error = in_words(refused.problems[0])
        else:
            return leave_for(request, run_and_show(request, run.computation))
    context = {
        "project": run.computation.project,
        "computation": run.computation,
        "observation": one,
        "name": f"{_(names.KINDS[one.kind])} {names.where(one.at)}",
        "error": error,
    }
    return page(request, "computations/exclusion.html", context, "dialog")


@require_POST
def include_all(request: Request, computation_id: int) -> HttpResponse:
    computation = find_computation(request, computation_id)
    recipes.include_all(computation=computation, user=request.user)
    return run_in_place(request, computation)
