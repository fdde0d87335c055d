"""Submit a run, and decide on it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from django.db.models import Case, F, QuerySet, When
from django.utils import timezone

from traverses.engine.problems import problem, refusal
from traverses.models import Office, Review, Run, User
from traverses.reports.amendments import Amendment
from traverses.workflow import mail
from traverses.workflow.amending import keep_reasons
from traverses.workflow.history import Action, record
from traverses.workflow.permissions import Forbidden, require_supervisor
from traverses.workflow.projects import locked
from traverses.workflow.running import is_outdated
from traverses.workflow.stored_words import origin_in_words

Status = Review.Status


def queue(office: Office) -> QuerySet[Review]:
    """What has failed comes first, then what nothing checks, then what has passed; the worst of each first."""
    rank = Case(When(run__verdict="fail", then=0), When(run__verdict="unchecked", then=1), default=2)
    waiting = office.reviews.filter(status=Status.SUBMITTED, run__computation__project__archived=False)
    return waiting.order_by(rank, F("run__tolerance_used").desc(nulls_last=True), "pk")


def approval_of(run: Run) -> Review | None:
    return run.reviews.filter(status=Status.APPROVED).first()


def amendments_with_reasons(run: Run, review: Review | None) -> list[Amendment]:
    reasons = review.reasons if review else {}
    return [
        one._replace(origin=origin_in_words(one.origin), reason=reasons.get(one.origin.key, one.reason))
        for one in run.amendments
    ]


def is_own(review: Review, user: User) -> bool:
    return user.pk in (review.submitted_by_id, review.run.made_by_id) and not review.office.allows_own_approval


@contextmanager
def _while_current(run: Run) -> Iterator[None]:
    """Reading a large project takes seconds, so it is done before the lock, and again only after a change."""
    project = run.computation.project
    project.refresh_from_db()
    seen = project.revision
    run.computation.refresh_from_db()
    run.computation.project = project
    outdated = is_outdated(run)
    with locked(project):
        if outdated or (project.revision != seen and is_outdated(Run.objects.get(pk=run.pk))):
            raise refusal("run_outdated")
        yield


def submit(*, run: Run, user: User, note: str = "", reasons: Mapping[str, str] = {}) -> Review:
    """An earlier run of the computation that is still waiting leaves the queue."""
    project = run.computation.project
    keys = {one.origin.key for one in run.amendments}
    given = {key: reason.strip() for key, reason in reasons.items() if key in keys and reason.strip()}
    with _while_current(run):
        if run.reviews.filter(status__in=(Status.SUBMITTED, Status.APPROVED)).exists():
            raise refusal("already_submitted")
        for earlier in Review.objects.filter(run__computation=run.computation, status=Status.SUBMITTED):
            _decide(earlier, user, Status.WITHDRAWN, "")
        keep_reasons(project, given)
        review = run.reviews.create(office=project.office, note=note.strip(), reasons=given, submitted_by=user)
        record(project, user, Action.SUBMITTED, review, remark=review.note)
        mail.announce_submission(review)
    return review


def approve(*, review: Review, user: User, reason: str = "") -> None:
    require_supervisor(user)
    _refuse_if_decided(review)
    if is_own(review, user):
        raise Forbidden(problem("own_run"))
    if review.run.verdict != "pass" and not reason.strip():
        raise refusal("approval_needs_reason")
    with _while_current(review.run):
        _decide(review, user, Status.APPROVED, reason)


def send_back(*, review: Review, user: User, comment: str) -> None:
    require_supervisor(user)
    if not comment.strip():
        raise refusal("comment_needed")
    with locked(review.run.computation.project):
        _decide(review, user, Status.RETURNED, comment)


def take_back(*, review: Review, user: User) -> None:
    if user.pk != review.submitted_by_id:
        require_supervisor(user)
    with locked(review.run.computation.project):
        _decide(review, user, Status.WITHDRAWN, "")


def _refuse_if_decided(review: Review) -> None:
    review.refresh_from_db(fields=["status", "comment", "decided_by", "decided_at"])
    if review.status != Status.SUBMITTED:
        raise refusal("already_decided", user=str(review.decided_by))


def _decide(review: Review, user: User, status: Status, comment: str) -> None:
    """Call it while the project is locked: of two who decide at once, the second is told of the first."""
    _refuse_if_decided(review)
    review.status, review.comment, review.decided_by, review.decided_at = status, comment.strip(), user, timezone.now()
    review.save(update_fields=["status", "comment", "decided_by", "decided_at"])
    action = {Status.APPROVED: Action.APPROVED, Status.RETURNED: Action.RETURNED}.get(status, Action.TOOK_BACK)
    record(review.run.computation.project, user, action, review, remark=review.comment)
    if status != Status.WITHDRAWN:
        mail.announce_decision(review)
