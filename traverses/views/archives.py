"""Export a project as one file, and import one."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from traverses.engine.problems import Refusal
from traverses.formats.limits import LARGEST_FILE, MEGABYTE
from traverses.forms.fields import in_words
from traverses.models import Job, JobFile
from traverses.views.access import Request, find_project
from traverses.views.responses import download, whole_number
from traverses.workflow.archives.queueing import file_name, start_export, start_import
from traverses.workflow.permissions import require_supervisor


@require_safe
def export(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id)
    if "job" in request.GET:
        exports = JobFile.objects.filter(job__project=project, job__kind=Job.Kind.EXPORT)
        made: bytes | Job = bytes(get_object_or_404(exports, job=whole_number(request.GET.get("job"))).content)
    else:
        made = start_export(project=project, user=request.user)
    return redirect(made) if isinstance(made, Job) else download(made, file_name(project), "application/zip")


def upload(request: Request) -> HttpResponse:
    require_supervisor(request.user)
    faults = []
    if file := request.FILES.get("archive"):
        name = (file.name or "archive").replace("\0", "")[-255:]
        try:
            made = start_import(user=request.user, name=name, data=file.read())
        except Refusal as refused:
            faults = [f"{name}: {in_words(fault)}" for fault in refused.problems]
        else:
            if not isinstance(made, Job):
                messages.success(request, _("The project is imported."))
            return redirect(made)
    elif request.method == "POST":
        faults = [_("Choose the archive's file.")]
    jobs = Job.objects.filter(kind=Job.Kind.UNPACK, user=request.user).exclude(status=Job.Status.DONE)[:5]
    context = {"faults": faults, "jobs": jobs, "limit": LARGEST_FILE // MEGABYTE}
    return render(request, "projects/archive_import.html", context)
