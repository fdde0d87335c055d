"""Runs, with their results and downloads."""

from datetime import datetime
from functools import partial
from typing import Any, Literal

from django.http import Http404, HttpResponse
from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from traverses import models
from traverses.engine.options import Method
from traverses.engine.units import Units
from traverses.formats import result_json
from traverses.reports.amendments import Amendment
from traverses.reports.messages import describe
from traverses.views.access import Request, find_computation, find_run
from traverses.views.api.jobs import Job, accepted
from traverses.views.api.refusals import CONTROLS
from traverses.views.api.shapes import Page, Paging, copied, paged
from traverses.views.freshness import looks_outdated
from traverses.views.responses import download
from traverses.workflow import running
from traverses.workflow.preparing import content_type, downloads, prepared
from traverses.workflow.reviewing import amendments_with_reasons

router = Router(tags=["Runs"])

RUNS = "/computations/{int:computation_id}/runs"
RUN = f"{RUNS}/{{int:number}}"
A_FILE = {"responses": {200: {"content": {"*/*": {"schema": {"type": "string", "format": "binary"}}}}}}

Verdict = Literal["pass", "fail", "unchecked"]


class RunSummary(BaseModel):
    computation: int
    number: int
    method: Method
    verdict: Verdict
    tolerance_used: float | None = Field(description="The largest share of a limit; above 1 fails")
    checksum: str
    product_version: str
    made_by: str
    made_at: datetime


class Run(RunSummary):
    outdated: bool = Field(description="Its observations, control or settings have changed since")
    review: int | None = Field(description="The latest")
    downloads: list[str] = Field(description="The formats on offer")


class Correction(BaseModel):
    key: str = Field(description="Names the corrected row in the `reasons` of a submission")
    file: str | None
    line: int | None
    subject: str
    field: str
    old: str = Field(description="As it was shown, with its unit")
    new: str
    reason: str


def summary_of(run: models.Run) -> Any:
    return copied(run, RunSummary, computation=run.computation_id, made_by=str(run.made_by))


def _shown(run: models.Run) -> Run:
    review = run.reviews.values_list("pk", flat=True).first()
    summary, formats = summary_of(run).model_dump(), list(downloads(run.epsg))
    return Run(**summary, outdated=looks_outdated(run), review=review, downloads=formats)


def _correction(one: Amendment) -> Any:
    return copied(one, Correction, key=one.origin.key, file=one.origin.file or None, line=one.origin.line)


@router.get(RUNS, response=Page[RunSummary])
def list_runs(request: Request, computation_id: int, paging: Query[Paging]) -> Any:
    runs = find_computation(request, computation_id).runs
    return paged(runs.select_related("made_by").order_by("number"), paging, summary_of)


@router.post(RUNS, response={200: Run, 201: Run, 202: Job})
def start_run(request: Request, computation_id: int) -> Any:
    """If nothing has changed, the answer is 200 with the latest run. A large computation goes to a job."""
    computation = find_computation(request, computation_id)
    latest = computation.runs.first()
    started = running.start_run(computation=computation, user=request.user)
    if isinstance(started, models.Job):
        return accepted(started)
    return Status(200 if started == latest else 201, _shown(started))


@router.get(RUN, response=Run)
def read_run(request: Request, computation_id: int, number: int) -> Any:
    return _shown(find_run(request, computation_id, number))


@router.get(f"{RUN}/result", response=dict[str, Any])
def read_result(request: Request, computation_id: int, number: int) -> HttpResponse:
    """The document that `surveyweb compute --json` prints."""
    result = find_run(request, computation_id, number).result
    document = result_json.result_document(result, partial(describe, units=Units(), controls=CONTROLS))
    return HttpResponse(result_json.encode(document), "application/json")


@router.get(f"{RUN}/corrections", response=Page[Correction])
def list_corrections(request: Request, computation_id: int, number: int, paging: Query[Paging]) -> Any:
    """Where the run's data is no longer what was recorded."""
    run = find_run(request, computation_id, number)
    return paged(amendments_with_reasons(run, run.reviews.first()), paging, _correction)


@router.get(f"{RUN}/downloads/{{slug:format}}", response={200: None, 202: Job}, openapi_extra=A_FILE)
def download_run(request: Request, computation_id: int, number: int, format: str) -> HttpResponse:
    """In the project's units and axes. A large file goes to a job: ask again when that is done."""
    run = find_run(request, computation_id, number)
    if format not in downloads(run.epsg):
        raise Http404
    made = prepared(run=run, what=format, user=request.user)
    if isinstance(made, models.Job):
        return accepted(made)
    return download(made, f"{run.computation.name[:100]} run {run.number}.{format}", content_type(format))
