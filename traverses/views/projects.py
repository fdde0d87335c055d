"""The list of projects, and each project's overview and settings."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Subquery, Value, When
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from traverses.engine.map_grid import MapGrid
from traverses.formats.formatting import ANGLE_UNIT_NAMES, LENGTH_UNIT_NAMES, axes_name
from traverses.forms.fields import refusals_in, translated
from traverses.forms.project import ProjectForm, ReductionForm
from traverses.models import Computation, Job, Project, Run
from traverses.reports.settings import precision_texts
from traverses.views.access import Request, find_project, office_of
from traverses.views.freshness import looks_outdated
from traverses.views.responses import page
from traverses.workflow.deleting import delete_project
from traverses.workflow.examples import load_examples
from traverses.workflow.loading import load_points
from traverses.workflow.permissions import require_supervisor
from traverses.workflow.projects import create_project, save_settings, set_archived

_STATUSES = {
    "": gettext_noop("All active"),
    "pass": gettext_noop("Pass"),
    "fail": gettext_noop("Fail"),
    "unchecked": gettext_noop("Unchecked"),
    "none": gettext_noop("No result yet"),
    "archived": gettext_noop("Archived"),
}


def _with_status(projects: QuerySet[Project]) -> QuerySet[Project]:
    """A project is as good as the worst of its computations' latest runs."""
    own = Computation.objects.filter(project=OuterRef("pk"))
    worst_first = [
        When(Exists(own.filter(latest_verdict=one)), then=Value(one)) for one in ("fail", "unchecked", "pass")
    ]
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
        "statuses": translated(_STATUSES),
        "query": query,
        "status": status,
    }
    return page(request, "projects/index.html", context, "projects")


@require_POST
def examples(request: Request) -> HttpResponse:
    added = load_examples(office=office_of(request), user=request.user)
    some = _("Example projects added: {count}.").format(count=added)
    messages.success(request, some if added else _("You have all the examples."))
    return redirect("projects")


def create(request: Request) -> HttpResponse:
    form = ProjectForm(request.POST or None, instance=Project(office=office_of(request)))
    if not form.is_valid():
        return render(request, "projects/form.html", {"form": form})
    return redirect("import", create_project(project=form.edited()[0], user=request.user).pk)


def overview(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id)
    latest = Subquery(Run.objects.filter(computation=OuterRef("pk")).values("pk")[:1])
    computations = list(project.computations.annotate(latest=latest))
    runs = Run.objects.prefetch_related("reviews").in_bulk([one.latest for one in computations if one.latest])
    for computation in computations:
        if computation.latest:
            runs[computation.latest].computation = computation
    units = project.units
    context = {
        "project": project,
        "computations": [(c, run := runs.get(c.latest), run and looks_outdated(run)) for c in computations],
        "sets": [(held, held.rows.count()) for held in project.sets.defer("stated", "edits")],
        "station_count": project.stations.count(),
        "files": project.files.defer("content").order_by("pk"),
        "jobs": project.jobs.filter(status__in=Job.UNFINISHED),
        "stopped": project.jobs.filter(kind=Job.Kind.IMPORT, status__in=(Job.Status.FAILED, Job.Status.REFUSED))[:3],
        "units": [_(ANGLE_UNIT_NAMES[units.angle]), _(LENGTH_UNIT_NAMES[units.length]), axes_name(project.axes)],
        "precision": precision_texts(project.precision, units.angle),
    }
    if project.epsg:
        grid = MapGrid(project.epsg)
        context |= {"system": grid.name, "cautions": grid.cautions(load_points(project))}
    return render(request, "projects/overview.html", context)


def _settings_page(
    request: Request, project_id: int, kind: type[ProjectForm | ReductionForm], template: str
) -> HttpResponse:
    project = find_project(request, project_id)
    form = kind(request.POST or None, instance=find_project(request, project_id))
    if form.is_valid():
        with refusals_in(form):
            edited, fields = form.edited()
            save_settings(project=edited, user=request.user, fields=fields, seen=form.cleaned_data["seen"])
            messages.success(request, _("The settings are saved."))
            return redirect(project)
    return render(request, template, {"form": form, "project": project})


def edit(request: Request, project_id: int) -> HttpResponse:
    return _settings_page(request, project_id, ProjectForm, "projects/form.html")


def reductions(request: Request, project_id: int) -> HttpResponse:
    return _settings_page(request, project_id, ReductionForm, "projects/reductions.html")


@require_POST
def archive(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id, even_archived=True)
    set_archived(project=project, user=request.user, archived=request.POST.get("archived") == "yes")
    return redirect(project)


def delete(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id, even_archived=True)
    require_supervisor(request.user)
    if request.POST.get("name", "").strip() != project.name:
        runs = Run.objects.filter(computation__project=project).count()
        return render(request, "delete.html", {"project": project, "doomed": project, "runs": runs, "asks_name": True})
    delete_project(project=project, user=request.user)
    messages.success(request, _("{name} is deleted.").format(name=project.name))
    return redirect("projects")
