"""A run as a file."""

from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from traverses.models import Job
from traverses.views.access import Request, find_run
from traverses.views.responses import download
from traverses.workflow.preparing import content_type, downloads, prepared


def of_run(request: Request, computation_id: int, number: int, suffix: str) -> HttpResponse:
    run = find_run(request, computation_id, number)
    if suffix not in downloads(run.epsg):
        raise Http404
    made = prepared(run=run, what=suffix, user=request.user)
    if isinstance(made, Job):
        return redirect(made)
    name = _("{name} run {number}").format(name=run.computation.name[:100], number=run.number)
    return download(made, f"{name}.{suffix}", content_type(suffix))
