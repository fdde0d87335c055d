"""Define computations and run them."""

from collections.abc import Iterable

from django.db import transaction
from django.utils import timezone

from surveyweb import __version__
from traverses.engine.compute import compute
from traverses.engine.problems import Problem, Refusal
from traverses.formats import stored_run
from traverses.models import Computation, ObservationSet, Project, Run, User
from traverses.workflow.loading import load_input
from traverses.workflow.projects import changing


def save_computation(*, computation: Computation, sets: Iterable[ObservationSet]) -> Computation:
    with changing(computation.project):
        computation.save()
        computation.sets.set(sets)
    return computation


def computation_for(*, project: Project, sets: list[ObservationSet]) -> Computation:
    """Return the computation of exactly these sets, made if there is none."""
    for computation in project.computations.prefetch_related("sets"):
        if set(computation.sets.all()) == set(sets):
            return computation
    name = sets[0].name if len(sets) == 1 else f"{sets[0].name[:200]} and {len(sets) - 1} more"
    return save_computation(computation=Computation(project=project, name=name), sets=sets)


def run_computation(*, computation: Computation, user: User) -> Run:
    """Store a new run, unless the latest has the same input and result. Raises Refusal."""
    # Read before the data: a change in between then makes the run look outdated, never current.
    computation.project.refresh_from_db()
    computation.refresh_from_db(fields=["method", "route", "schmid_split", "node_weights"])
    given = load_input(computation)
    result = compute(given.survey, given.options)
    run = Run(
        computation=computation,
        method=result.method,
        verdict=result.verdict,
        tolerance_used=max((check.share for check in result.checks if check.share is not None), default=None),
        stored_input=stored_run.write(given),
        stored_result=stored_run.write(result),
        input_checksum=stored_run.checksum(given),
        checksum=stored_run.checksum(given, result),
        product_version=__version__,
        project_revision=computation.project.revision,
        made_by=user,
    )
    # A result that would not open again, as with a NaN in it, fails here and is never stored.
    stored_run.read_result(bytes(run.stored_result))
    with transaction.atomic():
        Project.objects.filter(pk=computation.project_id).update(changed_at=timezone.now())
        latest = computation.runs.summaries().first()
        if latest and latest.checksum == run.checksum:
            return latest
        run.number = latest.number + 1 if latest else 1
        run.save()
    return run


def why_refused(computation: Computation) -> tuple[Problem, ...]:
    """Compute without storing anything, and return what stands in the way."""
    try:
        given = load_input(computation)
        compute(given.survey, given.options)
    except Refusal as refused:
        return refused.problems
    return ()


def is_outdated(run: Run) -> bool:
    """Tell whether the computation would now start from anything else than the run did."""
    if run.project_revision == run.computation.project.revision:
        return False
    try:
        current = load_input(run.computation)
    except Refusal:
        return True
    # A later version may write the same input with more fields, so the checksums alone cannot say no.
    return stored_run.checksum(current) != run.input_checksum and current != run.input
