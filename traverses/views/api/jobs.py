"""Work that is too long for a request."""

from datetime import datetime
from typing import Any, Literal

import msgspec
from django.http import HttpResponse
from django.urls import reverse
from ninja import Router
from pydantic import BaseModel, Field

from traverses import models
from traverses.engine.problems import Problem
from traverses.views.access import Request, find_job
from traverses.views.api.refusals import faults_of
from traverses.views.api.shapes import Fault, copied
from traverses.workflow import jobs as workflow

router = Router(tags=["Jobs"])

ASK_AGAIN = {"Retry-After": "2"}


class Job(BaseModel):
    id: int
    project: int
    kind: str = Field(description="import, run, or prepare for a download")
    status: Literal["queued", "running", "done", "refused", "failed", "cancelled"]
    percent: int
    problems: list[Fault] = Field(description="Why it was refused or has failed")
    sets: list[int] = Field(description="What a finished import has made")
    computation: int | None
    run: int | None = Field(description="The number of the run, once the job is done")
    created_at: datetime


def problems_of(job: models.Job) -> list[Problem]:
    return msgspec.convert(job.problems, list[Problem])


def _shown(job: models.Job) -> Any:
    known = job.outcome
    made = {"sets": known.get("sets", []), "computation": known.get("computation"), "run": known.get("run")}
    return copied(job, Job, project=job.project_id, problems=faults_of(problems_of(job)), **made)


def accepted(job: models.Job) -> HttpResponse:
    headers = ASK_AGAIN | {"Location": reverse("api:read_job", args=[job.pk])}
    return HttpResponse(_shown(job).model_dump_json(), "application/json", status=202, headers=headers)


@router.get("/jobs/{int:job_id}", response=Job)
def read_job(request: Request, job_id: int) -> Any:
    """Jobs are kept for a week."""
    job = find_job(request, job_id)
    if not job.is_finished:
        # Should every worker be dead, the job must still not be "running" for ever.
        workflow.recover()
        job.refresh_from_db()
    return _shown(job)


@router.post("/jobs/{int:job_id}/cancel", response=Job)
def cancel_job(request: Request, job_id: int) -> Any:
    """A job that has already ended stays as it is."""
    job = find_job(request, job_id)
    workflow.cancel(job)
    return _shown(job)
