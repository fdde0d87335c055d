"""Define a computation and run it."""

from urllib.parse import urlsplit

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from traverses.engine.problems import Refusal
from traverses.forms.computation import ComputationForm
from traverses.models import Computation
from traverses.views.access import Request, find_computation, find_project
from traverses.views.responses import leave_for
from traverses.workflow import editing
from traverses.workflow.running import run_computation, save_computation


def run_and_show(request: Request, computation: Computation, query: QueryDict | None = None) -> str:
    """Run it, and return the URL of the page that shows the result or says why there is none."""
    query = query or QueryDict(mutable=True)
    try:
        run_computation(computation=computation, user=request.user)
    except Refusal:
        query["refused"] = "yes"
    return computation.get_absolute_url() + (f"?{query.urlencode()}" if query else "")


def _form_page(request: Request, computation: Computation) -> HttpResponse:
    context = {"project": computation.project, "computation": computation, "name": computation.name}
    form = ComputationForm(request.POST or None, instance=computation)
    if not form.is_valid():
        return render(request, "computations/form.html", {"form": form, **context})
    save_computation(computation=computation, sets=form.cleaned_data["sets"])
    return redirect(run_and_show(request, computation))


def create(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id)
    return _form_page(request, Computation(project=project, name=f"Computation {project.computations.count() + 1}"))


def edit(request: Request, computation_id: int) -> HttpResponse:
    return _form_page(request, find_computation(request, computation_id))


@require_POST
def run(request: Request, computation_id: int) -> HttpResponse:
    """Stay on the tab and the page that the user is looking at."""
    computation = find_computation(request, computation_id)
    query = QueryDict(urlsplit(request.htmx.current_url_abs_path or "").query, mutable=True)
    query.pop("refused", None)
    return redirect(run_and_show(request, computation, query))


@require_POST
def delete(request: Request, computation_id: int) -> HttpResponse:
    computation = find_computation(request, computation_id)
    if computation.runs.exists():
        raise PermissionDenied("This computation has runs, and runs are kept.")
    editing.delete(project=computation.project, stored=computation)
    return leave_for(request, computation.project.get_absolute_url())
