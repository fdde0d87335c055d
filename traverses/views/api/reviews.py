"""Submit a run, and decide on it."""

from datetime import datetime
from typing import Annotated, Any, Literal

from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from traverses import models
from traverses.views.access import Request, find_review, find_run, office_of
from traverses.views.api.runs import RUN, RunSummary, summary_of
from traverses.views.api.shapes import Invalid, Page, Paging, Sent, Text, copied, paged
from traverses.workflow import reviewing
from traverses.workflow.permissions import require_supervisor

router = Router(tags=["Reviews"])

REVIEW = "/reviews/{int:review_id}"

Standing = Literal["submitted", "approved", "returned", "withdrawn"]


class Submission(Sent):
    note: Text = ""
    reasons: dict[str, Annotated[Text, Field(max_length=500)]] = Field(
        default={}, description="By the key of a correction"
    )


class Decision(Sent):
    comment: Text = ""


class Review(BaseModel):
    id: int
    project: int
    run: RunSummary
    status: Standing = Field(description="withdrawn: taken back, or replaced by a later submission")
    note: str
    submitted_by: str
    submitted_at: datetime
    comment: str
    decided_by: str | None
    decided_at: datetime | None


_NO_NOTE, _NO_COMMENT = Submission(), Decision()


def _shown(review: models.Review) -> Any:
    people = {"submitted_by": str(review.submitted_by), "decided_by": review.decided_by and str(review.decided_by)}
    return copied(review, Review, project=review.run.computation.project_id, run=summary_of(review.run), **people)


@router.post(f"{RUN}/submit", response={201: Review})
def submit_run(request: Request, computation_id: int, number: int, sent: Submission = _NO_NOTE) -> Any:
    """An earlier run of the computation that is still waiting leaves the queue."""
    run = find_run(request, computation_id, number)
    if unknown := sorted(sent.reasons.keys() - {one.origin.key for one in run.amendments}):
        raise Invalid((f"reasons.{key}", "The run has no such correction.") for key in unknown)
    return Status(201, _shown(reviewing.submit(run=run, user=request.user, note=sent.note, reasons=sent.reasons)))


@router.get("/reviews", response=Page[Review])
def list_reviews(request: Request, paging: Query[Paging], status: Standing = "submitted") -> Any:
    """For supervisors. By default the queue, with the worst run first."""
    require_supervisor(request.user)
    office = office_of(request)
    found = reviewing.queue(office) if status == "submitted" else office.reviews.filter(status=status).order_by("pk")
    return paged(found.select_related("run__computation", "run__made_by", "submitted_by", "decided_by"), paging, _shown)


@router.get(REVIEW, response=Review)
def read_review(request: Request, review_id: int) -> Any:
    return _shown(find_review(request, review_id))


@router.post(f"{REVIEW}/approve", response=Review)
def approve_review(request: Request, review_id: int, sent: Decision = _NO_COMMENT) -> Any:
    """For supervisors. A run that has not passed needs a comment, which every report will show."""
    review = find_review(request, review_id)
    reviewing.approve(review=review, user=request.user, reason=sent.comment)
    return _shown(review)


@router.post(f"{REVIEW}/return", response=Review)
def return_review(request: Request, review_id: int, sent: Decision) -> Any:
    """For supervisors. The comment says what is to be put right."""
    review = find_review(request, review_id)
    reviewing.send_back(review=review, user=request.user, comment=sent.comment)
    return _shown(review)


@router.post(f"{REVIEW}/take-back", response=Review)
def take_back_review(request: Request, review_id: int) -> Any:
    """For whoever has submitted it, and for supervisors."""
    review = find_review(request, review_id)
    reviewing.take_back(review=review, user=request.user)
    return _shown(review)
