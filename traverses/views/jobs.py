"""The page of a job: its stage while it runs, and then on to what it has made."""

import msgspec
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from traverses.engine.problems import Problem
from traverses.models import Job, Project
from traverses.views.access import Request, find_job
from traverses.views.responses import leave_for, page
from traverses.workflow import jobs
from traverses.workflow.permissions import require_active
from traverses.workflow.preparing import ALL_FILES, COMPARISON, CONTROL
from traverses.workflow.progress import STAGES


def job(request: Request, job_id: int) -> HttpResponse:
    found = Job.objects.filter(pk=job_id, project=None, user=request.user).first() or find_job(request, job_id)
    if request.method == "POST":
        if request.POST.get("action") == "again":
            if found.project:
                require_active(found.project)
            jobs.try_again(found)
        else:
            jobs.cancel(found)
        return redirect(found)
    if not found.is_finished:
        # Should every worker be dead, the page must still not say "running" for ever.
        jobs.recover()
        found.refresh_from_db()
    context = {
        # One that is not stored gives the usual units, and no trail of links.
        "project": found.project or Project(),
        "job": found,
        "stage": STAGES[found.stage][0] if found.stage else "",
        "faults": msgspec.convert(found.problems, list[Problem]),
    }
    if found.status == Job.Status.DONE:
        url, is_file = _outcome(found)
        if not is_file:
            return leave_for(request, url)
        context["file_url"] = url
    return page(request, "job.html", context, "job")


def _outcome(done: Job) -> tuple[str, bool]:
    """Return the URL of what it has made, and whether that is a file."""
    outcome, what = done.outcome, done.parameters.get("what")
    if "job" in outcome:
        return reverse("job", args=[outcome["job"]]), False
    if done.kind in (Job.Kind.IMPORT, Job.Kind.UNPACK):
        return reverse("project", args=[done.project_id or outcome["project"]]), False
    if done.kind == Job.Kind.EXPORT:
        return f"{reverse('export-project', args=[done.project_id])}?job={done.pk}", True
    if done.kind == Job.Kind.RUN:
        return reverse("computation", args=[outcome["computation"]]), False
    if what == ALL_FILES:
        return reverse("publication", args=[done.parameters["publication"]]), False
    if publication := done.parameters["publication"]:
        return reverse("publication-part", args=[publication, f"download.{what}"]), True
    run = [outcome["computation"], outcome["run"]]
    if what in (COMPARISON, CONTROL):
        return reverse("compare" if what == COMPARISON else "control", args=run), False
    return reverse("download", args=[*run, what]), True
