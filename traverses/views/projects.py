"""The list of projects, and each project's overview and settings."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Case, Count, Exists, OuterRef, Q, QuerySet, Value, When
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from traverses.engine.rules import RULES
from traverses.formats.formatting import ANGLE_UNIT_NAMES, LENGTH_UNIT_NAMES, axes_name
from traverses.forms.project import ProjectForm
from traverses.models import Project, Run
from traverses.views.access import Request, find_project, office_of
from traverses.views.freshness import looks_outdated
from traverses.views.responses import page
from traverses.workflow.examples import load_examples
from traverses.workflow.projects import save_settings, set_archived

_STATUSES = {
    "": "All active",
    "pass": "Pass",
    "fail": "Fail",
    "unchecked": "Unchecked",
    "none": "No result yet",
    "archived": "Archived",
}


def _with_status(projects: QuerySet[Project]) -> QuerySet[Project]:
    """A project is as good as the worst of its computations' latest runs."""
    runs = Run.objects.latest_of_each().filter(computation__project=OuterRef("pk"))
    worst_first = [When(Exists(runs.filter(verdict=one)), then=Value(one)) for one in ("fail", "unchecked", "pass")]
    return projects.annotate(status=Case(*worst_first, default=Value("none")))


def index(request: Request) -> HttpResponse:
    everything = office_of(request).projects.all()
    query, status = request.GET.get("q", "").replace("\0", ""), request.GET.get("status", "")
    found = _with_status(everything.filter(archived=status == "archived")).order_by("-changed_at", "-pk")
    if status in _STATUSES and status not in ("", "archived"):
        found = found.filter(Q(status=status))
    for word in query.split()[:10]:
        found = found.filter(Q(name__icontains=word) | Q(client__icontains=word) | Q(description__icontains=word))
    context = {
        "page": Paginator(found, 50).get_page(request.GET.get("page")),
        "has_projects": everything.exists(),
        "statuses": _STATUSES,
        "query": query,
        "status": status,
    }
    return page(request, "projects/index.html", context, "projects")


@require_POST
def examples(request: Request) -> HttpResponse:
    added = load_examples(office=office_of(request), user=request.user)
    messages.success(request, f"Example projects added: {added}." if added else "You have all the examples.")
    return redirect("projects")


def create(request: Request) -> HttpResponse:
    form = ProjectForm(request.POST or None, instance=Project(office=office_of(request)))
    if not form.is_valid():
        return render(request, "projects/form.html", {"form": form, "rules": RULES.values()})
    project, _ = form.edited_project()
    project.save()
    return redirect("import", project.pk)


def overview(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id)
    computations = list(project.computations.all())
    latest = Run.objects.latest_of_each().filter(computation__project=project).summaries().select_related("made_by")
    runs = {run.computation_id: run for run in latest}
    for computation in computations:
        if computation.pk in runs:
            runs[computation.pk].computation = computation
    context = {
        "project": project,
        "computations": [(c, run := runs.get(c.pk), run and looks_outdated(run)) for c in computations],
        "sets": project.sets.annotate(size=Count("sights", distinct=True) + Count("sheetrows", distinct=True)),
        "station_count": project.stations.count(),
        "files": project.files.defer("content").order_by("pk"),
        "units": [
            ANGLE_UNIT_NAMES[project.units.angle],
            LENGTH_UNIT_NAMES[project.units.length],
            axes_name(project.axes),
        ],
        "precision": ProjectForm(instance=project).initial,
    }
    return render(request, "projects/overview.html", context)


def edit(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id)
    form = ProjectForm(request.POST or None, instance=find_project(request, project_id))
    if not form.is_valid():
        return render(request, "projects/form.html", {"form": form, "project": project, "rules": RULES.values()})
    edited, fields = form.edited_project()
    save_settings(project=edited, fields=fields)
    messages.success(request, "The settings are saved.")
    return redirect(project)


@require_POST
def archive(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id, even_archived=True)
    set_archived(project=project, archived=request.POST.get("archived") == "yes")
    return redirect(project)
