"""Field books and traverse sheets: typing, correcting and computing them."""

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from traverses.forms.indirect import IndirectForm
from traverses.models import ObservationSet, RecordedRow
from traverses.views import grids
from traverses.views.access import Request, find_project, find_set
from traverses.views.computations import run_and_show
from traverses.views.responses import leave_for, page, typed, whole_number
from traverses.workflow import editing
from traverses.workflow.loading import find_row
from traverses.workflow.recipes import computation_for, save_computation


@require_POST
def create(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id)
    if (kind := request.POST.get("kind")) not in (ObservationSet.Kind.FIELD_BOOK, ObservationSet.Kind.SHEET):
        raise BadRequest
    return redirect(editing.create_set(project=project, user=request.user, kind=str(kind)))


def show(request: Request, set_id: int) -> HttpResponse:
    found = find_set(request, set_id)
    if request.method == "POST":
        if name := " ".join(typed(request, "name", 255).split()):
            editing.rename_set(observation_set=found, user=request.user, name=name)
        return redirect(found)
    context = {"project": found.project, "set": found, **grids.set_grid(found).context(request)}
    return page(request, "sets/set.html", context, "rows")


@require_POST
def compute(request: Request, set_id: int) -> HttpResponse:
    found = find_set(request, set_id)
    computation = found.computations.last() or computation_for(project=found.project, user=request.user, sets=[found])
    return leave_for(request, run_and_show(request, computation))


@require_POST
def delete(request: Request, set_id: int) -> HttpResponse:
    found = find_set(request, set_id)
    editing.delete_set(observation_set=found, user=request.user)
    messages.success(request, _("{name} is deleted. Earlier runs keep their own copy of it.").format(name=found.name))
    return leave_for(request, found.project.get_absolute_url())


@require_POST
def add_row(request: Request, set_id: int) -> HttpResponse:
    found, before = find_set(request, set_id), whole_number(request.POST.get("before"))
    return grids.save_row(
        request,
        grids.set_grid(found),
        lambda values: editing.add_row(observation_set=found, user=request.user, values=values, before=before),
    )


def _find_row(found: ObservationSet, row_id: int) -> RecordedRow:
    row: RecordedRow = get_object_or_404(found.row_model, observation_set=found, pk=row_id)
    return row


def row(request: Request, set_id: int, row_id: int) -> HttpResponse:
    found = find_set(request, set_id)
    if request.method == "POST":
        return grids.save_cell(request, grids.set_grid(found), _find_row(found, row_id))
    return redirect(f"{found.get_absolute_url()}?row={row_id}")


@require_POST
def delete_row(request: Request, set_id: int, row_id: int) -> HttpResponse:
    found = find_set(request, set_id)
    return grids.delete_row(request, found.project, _find_row(found, row_id))


def by_key(request: Request, project_id: int) -> HttpResponse:
    """Lead from a run's message to the row that it names."""
    found = find_row(find_project(request, project_id), request.GET.get("key", "").replace("\0", ""))
    if found is None:
        raise Http404
    if isinstance(found, RecordedRow):
        return redirect(f"{found.observation_set.get_absolute_url()}?row={found.pk}")
    return redirect("station", found.pk)


def indirect(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id)
    form = IndirectForm(request.POST or None, project=project)
    if not form.is_valid():
        return render(request, "sets/indirect.html", {"project": project, "form": form})
    name = _("Indirect connection to {point}").format(point=form.cleaned_data["known_point"])
    created = editing.create_field_book(project=project, user=request.user, name=name, sights=form.sights())
    if computation := form.cleaned_data["computation"]:
        save_computation(computation=computation, user=request.user, sets=[*computation.sets.all(), created])
        return redirect(run_and_show(request, computation))
    return redirect(created)
