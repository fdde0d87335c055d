"""Upload or paste files, see what was understood, and store them."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from traverses.engine.problems import Problem, Refusal
from traverses.formats.limits import LARGEST_FILE, check_size
from traverses.forms.fields import translated
from traverses.models import Job, Project
from traverses.views.access import Request, find_file, find_project
from traverses.views.computations import run_and_show
from traverses.views.preview import preview_of
from traverses.views.responses import download, leave_for, page
from traverses.workflow.deleting import take_out_file
from traverses.workflow.examples import FOLDER
from traverses.workflow.imported_points import conflicts
from traverses.workflow.importing import repetitions, start_import
from traverses.workflow.uploads import PASTED, Upload, read_uploads

SAMPLES = {
    "control.csv": gettext_noop("Coordinate list"),
    "field-book.csv": gettext_noop("Field book"),
    "traverse-sheet.csv": gettext_noop("Traverse sheet"),
}


def _contents(request: Request) -> dict[bytes, str]:
    contents = {}
    for file in request.FILES.getlist("files"):
        name = (file.name or "file").replace("\0", "")[-255:]
        check_size(name, file.size or 0)
        contents[file.read()] = name
    if (pasted := request.POST.get("pasted", "")).strip():
        contents.setdefault(pasted.encode(), _(PASTED))
    return contents


def upload(request: Request, project_id: int) -> HttpResponse:
    project, action = find_project(request, project_id), request.POST.get("action")
    choices = {name: str(value).replace("\0", "") for name, value in request.POST.items() if name.startswith("f")}
    try:
        contents = _contents(request)
    except Refusal as refused:
        return _preview(request, project, [], refused.problems)
    if contents and action in ("import", "compute"):
        try:
            done = start_import(
                project=project, user=request.user, contents=contents, choices=choices, compute=action == "compute"
            )
        except Refusal:
            pass  # The preview lists the same faults.
        else:
            if isinstance(done, Job):
                return leave_for(request, done.get_absolute_url())
            messages.success(request, _("Imported: {files}.").format(files=", ".join(contents.values())))
            return leave_for(
                request, run_and_show(request, done.computation) if done.computation else project.get_absolute_url()
            )
    uploads = read_uploads(contents, choices, project.units)
    faults = [*(fault for one in uploads for fault in one.faults), *(conflicts(project, uploads) if uploads else ())]
    return _preview(request, project, uploads, faults)


def _preview(request: Request, project: Project, uploads: Sequence[Upload], faults: Sequence[Problem]) -> HttpResponse:
    context: dict[str, Any] = {
        "project": project,
        "samples": translated(SAMPLES),
        "largest": LARGEST_FILE,
        "pasted": request.POST.get("pasted", ""),
        "files": [preview_of(one, project.units) for one in uploads],
        "faults": faults,
        "warnings": repetitions(project, uploads),
        "can_compute": any(one.has_observations for one in uploads) or project.sets.exists(),
    }
    return page(request, "projects/import.html", context, "preview")


def sample(request: Request, name: str) -> HttpResponse:
    if name not in SAMPLES:
        raise Http404
    return download((FOLDER / "samples" / name).read_bytes(), name, "text/csv; charset=utf-8")


def original(request: Request, file_id: int) -> HttpResponse:
    file = find_file(request, file_id)
    return download(bytes(file.content), file.name)


def take_out(request: Request, file_id: int) -> HttpResponse:
    file = find_file(request, file_id)
    if request.method != "POST":
        context = {"project": file.project, "file": file, "stations": file.stations.count(), "sets": file.sets.count()}
        return render(request, "projects/take_out.html", context)
    take_out_file(file=file, user=request.user)
    return redirect(file.project)
