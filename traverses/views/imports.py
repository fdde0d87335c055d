"""Upload or paste tables, see what was understood, and store them."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.urls import reverse

from traverses.engine.problems import Refusal
from traverses.forms.upload import read_uploads
from traverses.models import ObservationSet, Project
from traverses.views.access import Request, find_file, find_project
from traverses.views.computations import run_and_show
from traverses.views.preview import preview_of
from traverses.views.responses import download, leave_for, page
from traverses.workflow.examples import FOLDER
from traverses.workflow.importing import conflicts, import_files, repetitions
from traverses.workflow.running import computation_for

SAMPLES = {"control.csv": "Coordinate list", "field-book.csv": "Field book", "traverse-sheet.csv": "Traverse sheet"}


def upload(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id)
    files = read_uploads(request.FILES.getlist("files"), request.POST, project.units)
    uploads = [file.upload for file in files]
    warnings = repetitions(project, uploads)
    if uploads and request.POST.get("action") in ("import", "compute"):
        try:
            sets = import_files(project=project, user=request.user, uploads=uploads)
        except Refusal:
            pass  # The preview lists the same faults.
        else:
            messages.success(request, f"Imported: {', '.join(one.name for one in uploads)}.")
            return leave_for(request, _after_import(request, project, sets))
    faults = [fault for one in uploads for fault in one.all_faults]
    context = {
        "project": project,
        "samples": SAMPLES,
        "pasted": request.POST.get("pasted", ""),
        "files": [preview_of(file, project.units) for file in files],
        "faults": [*faults, *(conflicts(project, uploads) if uploads else ())],
        "warnings": warnings,
        "can_compute": any(t.sights or t.sheet for one in uploads for t in one.tables) or project.sets.exists(),
    }
    return page(request, "projects/import.html", context, "preview")


def _after_import(request: Request, project: Project, sets: list[ObservationSet]) -> str:
    if request.POST["action"] == "compute":
        # Control that comes after its field book completes the computation that was waiting for it.
        if not sets and (computation := project.computations.last()):
            return run_and_show(request, computation)
        if sets := sets or list(project.sets.all()):
            return run_and_show(request, computation_for(project=project, sets=sets))
    return reverse("project", args=[project.pk])


def sample(request: Request, name: str) -> HttpResponse:
    if name not in SAMPLES:
        raise Http404
    return download((FOLDER / "samples" / name).read_bytes(), name, "text/csv; charset=utf-8")


def original(request: Request, file_id: int) -> HttpResponse:
    file = find_file(request, file_id)
    return download(bytes(file.content), file.name)
