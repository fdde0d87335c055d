"""Define a computation and run it."""

from urllib.parse import urlsplit

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from traverses.engine.problems import Refusal
from traverses.forms.computation import ComputationForm
from traverses.forms.fields import refusals_in
from traverses.models import Computation, Job
from traverses.views.access import Request, find_computation, find_project
from traverses.views.responses import leave_for
from traverses.workflow.deleting import delete_computation
from traverses.workflow.recipes import save_computation
from traverses.workflow.running import start_run


def run_and_show(request: Request, computation: Computation, query: QueryDict | None = None) -> str:
    """Run it, and return the URL of the page that shows the result, the job, or why there is neither."""
    query = query or QueryDict(mutable=True)
    try:
        if isinstance(started := start_run(computation=computation, user=request.user), Job):
            return started.get_absolute_url()
    except Refusal:
        query["refused"] = "yes"
    return computation.get_absolute_url() + (f"?{query.urlencode()}" if query else "")


def run_in_place(request: Request, computation: Computation) -> HttpResponse:
    """Stay on the tab and the page that the user is looking at."""
    query = QueryDict(urlsplit(request.htmx.current_url_abs_path or "").query, mutable=True)
    query.pop("refused", None)
    url = run_and_show(request, computation, query)
    return redirect(url) if url.startswith(computation.get_absolute_url()) else leave_for(request, url)


def _form_page(request: Request, computation: Computation) -> HttpResponse:
    context = {"project": computation.project, "computation": computation, "name": computation.name}
    form = ComputationForm(request.POST or None, instance=computation)
    if form.is_valid():
        with refusals_in(form):
            sets, seen = list(form.cleaned_data["sets"]), form.cleaned_data["seen"]
            save_computation(computation=computation, user=request.user, sets=sets, seen=seen)
            return redirect(run_and_show(request, computation))
    return render(request, "computations/form.html", {"form": form, **context})


def create(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id)
    name = _("Computation {number}").format(number=project.computations.count() + 1)
    return _form_page(request, Computation(project=project, name=name))


def edit(request: Request, computation_id: int) -> HttpResponse:
    return _form_page(request, find_computation(request, computation_id))


@require_POST
def run(request: Request, computation_id: int) -> HttpResponse:
    return run_in_place(request, find_computation(request, computation_id))


def delete(request: Request, computation_id: int) -> HttpResponse:
    computation = find_computation(request, computation_id)
    if request.method != "POST":
        context = {"project": computation.project, "doomed": computation, "runs": computation.runs.count()}
        return render(request, "delete.html", context)
    delete_computation(computation=computation, user=request.user)
    messages.success(request, _("{name} is deleted. Its observations stay.").format(name=computation.name))
    return leave_for(request, computation.project.get_absolute_url())
