"""Run a computation, and tell whether a run is still current."""

import math
from collections.abc import Iterator

import msgspec
from django.conf import settings

from surveyweb import __version__
from traverses.engine.compute import compute
from traverses.engine.problems import Problem, Refusal
from traverses.engine.result import Result
from traverses.engine.survey import observed_names
from traverses.formats import stored_run
from traverses.models import Closure, Computation, Job, Run, RunContent, User
from traverses.reports import names, verdict
from traverses.reports.amendments import Amendment
from traverses.workflow.amending import amendments_of
from traverses.workflow.history import Action, record
from traverses.workflow.jobs import start_job
from traverses.workflow.loading import load_input
from traverses.workflow.progress import IN_REQUEST, Progress
from traverses.workflow.projects import locked
from traverses.workflow.stored_words import OF_A_RUN

_MOST_CLOSURES = 500


def is_large(computation: Computation) -> bool:
    most: int = settings.LARGEST_IN_REQUEST
    return sum(held.rows[: most + 1].count() for held in computation.sets.all()) > most


def job_subject(computation: Computation) -> str:
    return f"run:{computation.pk}:{computation.project.revision}"


def start_run(*, computation: Computation, user: User) -> Run | Job:
    """Run a small computation at once, which may raise a Refusal. Hand a large one to a worker."""
    if not is_large(computation):
        return run_computation(computation=computation, user=user)
    return queue_run(computation=computation, user=user)


def queue_run(*, computation: Computation, user: User) -> Job:
    with locked(computation.project):
        job = Job(project=computation.project, user=user, kind=Job.Kind.RUN, title=computation.name)
        return start_job(job, {"computation": computation.pk}, subject=job_subject(computation))


def run_computation(*, computation: Computation, user: User, progress: Progress = IN_REQUEST) -> Run:
    """Store a new run, unless the latest has the same input and result. Raises Refusal."""
    progress.reach("loading")
    # Read before the data: a change in between then makes the run look outdated, never current.
    project = computation.project
    project.refresh_from_db()
    revision = project.revision
    computation.refresh_from_db()
    computation.project = project
    given = load_input(computation)
    amendments = list(amendments_of(computation, observed_names(given.survey)))
    progress.reach("computing")
    result = compute(given.survey, given.options)
    progress.reach("storing")
    packed = stored_run.pack(given, result)
    run = Run(
        computation=computation,
        method=result.method,
        verdict=result.verdict,
        tolerance_used=max((check.share for check in result.checks if check.share is not None), default=None),
        size=len(given.survey.sights) + len(given.survey.observations),
        epsg=given.options.reduction.epsg,
        input_checksum=packed.input_checksum,
        checksum=packed.checksum,
        product_version=__version__,
        project_revision=revision,
        made_by=user,
    )
    closures = list(closures_of(run, result))
    del given, result
    # A result that would not open again, as with a NaN in it, fails here and is never stored.
    stored_run.read_result(packed.result)
    content = RunContent(input=packed.input, result=packed.result, amendments=msgspec.to_builtins(amendments))
    with locked(project):
        run = _store(run, content, closures)
        progress.finish(computation=computation.pk, run=run.number)
    return run


def _store(run: Run, content: RunContent, closures: list[Closure]) -> Run:
    computation = run.computation
    latest: Run | None = computation.runs.first()
    amendments = [one[:5] for one in msgspec.convert(content.amendments, list[Amendment])]
    if latest and latest.checksum == run.checksum and [one[:5] for one in latest.amendments] == amendments:
        return latest
    run.number = latest.number + 1 if latest else 1
    run.save()
    content.run = run
    content.save(force_insert=True)
    Closure.objects.filter(run__computation=computation).delete()
    Closure.objects.bulk_create(closures)
    computation.latest_verdict = run.verdict
    computation.save(update_fields=["latest_verdict"])
    remark = f"{names.METHODS[run.method]}: {names.VERDICTS[run.verdict]}"  # type: ignore[index]
    subject = OF_A_RUN.format(name=computation.name, number=run.number)
    record(computation.project, run.made_by, Action.RAN, subject, remark=remark)
    return run


def closures_of(run: Run, result: Result) -> Iterator[Closure]:
    """An even sample of a large network, which would otherwise drown all others."""
    checks = verdict.checks_by_subject(result)
    places = {p.name: (p.east, p.north) for p in result.points if p.east is not None and p.north is not None}
    control = {point.name for point in result.points if point.fixed}
    closed = [traverse for traverse in result.traverses if traverse.misclosure is not None]
    for traverse in closed[:: len(closed) // _MOST_CLOSURES + 1]:
        ends = (traverse.stations[0], traverse.stations[-1])
        yield Closure(
            run=run,
            name=traverse.name,
            length=traverse.length,
            span=math.dist(places[ends[0]], places[ends[1]]) if places.keys() >= set(ends) else 0.0,
            # Least squares and nodes move the ends of a traverse, and hide a scale error in them.
            longitudinal=traverse.longitudinal if control.issuperset(ends) else None,
            shares={check.name: check.share for check in checks[traverse.name] if check.share is not None},
        )


def why_refused(computation: Computation) -> tuple[Problem, ...]:
    """Return what stands in the way, and store nothing. Of a large computation, only its job can tell."""
    if is_large(computation):
        job = computation.project.jobs.filter(subject=job_subject(computation)).first()
        return msgspec.convert(job.problems, tuple[Problem, ...]) if job else ()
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
