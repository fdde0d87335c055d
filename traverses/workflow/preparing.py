"""What is made from a stored run: reports and exports, the comparison of methods, and the check of the control."""

import hashlib
from contextlib import suppress
from dataclasses import replace
from importlib import import_module

from django.conf import settings
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from surveyweb import __version__
from traverses.engine.problems import Refusal
from traverses.formats import stored_run
from traverses.models import Job, PreparedFile, Publication, Review, Run, User
from traverses.reports import amendments
from traverses.reports.exports import EXPORTS, export
from traverses.reports.exports.report import Approval, Published, Report
from traverses.workflow.comparing import by_every_method
from traverses.workflow.jobs import start_job
from traverses.workflow.progress import IN_REQUEST, Progress
from traverses.workflow.reviewing import amendments_with_reasons, approval_of

GAMA, COMPARISON, CONTROL, ALL_FILES = "gkf", "comparison", "control", "all"
_TITLES = {
    GAMA: gettext_noop("GNU Gama XML"),
    COMPARISON: gettext_noop("Compare methods"),
    CONTROL: gettext_noop("Check the control"),
}


def downloads(epsg: int | None, *, with_input: bool = True) -> dict[str, str]:
    """The titles of the files that a run offers, by suffix."""
    offered = {suffix: _(one.title) for suffix, one in EXPORTS.items() if epsg or not one.needs_epsg}
    return offered | ({GAMA: _(_TITLES[GAMA])} if with_input else {})


def content_type(suffix: str) -> str:
    return EXPORTS[suffix].content_type if suffix in EXPORTS else "application/xml"


def prepared(*, run: Run, what: str, user: User | None, publication: Publication | None = None) -> bytes | Job:
    """Return it, or the job that makes it and after which this returns it. Raises Refusal."""
    is_large = run.size > settings.LARGEST_IN_REQUEST
    if not is_large and not publication:
        return _make(run, what, None)
    key = _key(run, what, publication)
    if kept := run.prepared.filter(key=key).first():
        return bytes(kept.content)
    if not is_large:
        return make_and_keep(run, what, publication)
    title = f"{_(_TITLES.get(what) or EXPORTS[what].title)}: {run.computation}, {run}"
    job = Job(project=run.computation.project, user=user, kind=Job.Kind.PREPARE, title=title)
    wanted = {"run": run.pk, "what": what, "publication": publication and publication.pk}
    return start_job(job, wanted | {"language": translation.get_language()}, subject=f"{run.pk}:{key}")


def queue_published_files(publication: Publication, user: User) -> None:
    """So that they are made by the version that published them, and not by the one of the first download."""
    job = Job(project=publication.project, user=user, kind=Job.Kind.PREPARE, title=str(publication))
    start_job(job, {"run": publication.review.run_id, "what": ALL_FILES, "publication": publication.pk})


def keep_published_files(publication: Publication, progress: Progress) -> None:
    run = publication.review.run
    for suffix in downloads(run.epsg, with_input=False):
        progress.reach("writing")
        if not run.prepared.filter(key=_key(run, suffix, publication)).exists():
            # A levelling network has no drawing.
            with suppress(Refusal):
                make_and_keep(run, suffix, publication)
    progress.finish(computation=run.computation_id, run=run.number)


def make_and_keep(run: Run, what: str, publication: Publication | None, progress: Progress = IN_REQUEST) -> bytes:
    key = _key(run, what, publication)
    progress.reach("computing" if what in (COMPARISON, CONTROL) else "writing")
    made = {"publication": publication, "content": _make(run, what, publication)}
    with transaction.atomic():
        kept = PreparedFile.objects.get_or_create(run=run, key=key, defaults=made)[0]
        progress.finish(computation=run.computation_id, run=run.number)
    return bytes(kept.content)


def _key(run: Run, what: str, publication: Publication | None) -> str:
    if publication:
        return f"revision-{publication.revision}.{what}"
    project, approval = run.computation.project, approval_of(run)
    names = (project.office.name, project.name, project.client, run.computation.name, str(run.made_by))
    depends_on = (project.units, *names, approval and approval.pk, translation.get_language(), __version__)
    return f"{hashlib.sha256(repr(depends_on).encode()).hexdigest()}.{what}"


def _make(run: Run, what: str, publication: Publication | None) -> bytes:
    if what in EXPORTS:
        with translation.override(publication.language if publication else translation.get_language()):
            return export(what, published_report(publication) if publication else report_of(run))
    given = run.input
    if what == COMPARISON:
        return stored_run.write(by_every_method(run))
    # These two load SciPy, which a server that computes only traverses never needs.
    if what == CONTROL:
        checking = import_module("traverses.engine.least_squares.control_check")
        return stored_run.write(checking.check_control(given.survey, given.options))
    writer = import_module("traverses.formats.gama.writer")
    content: bytes = writer.write(given.survey, given.options, run.result)
    return content


def _approval(review: Review, name: str) -> Approval:
    """A comment on a run that has passed is for the office alone."""
    assert review.decided_at
    return Approval(name, timezone.localtime(review.decided_at), review.comment if review.run.verdict != "pass" else "")


def _bare_report(run: Run) -> Report:
    return Report(
        run.result,
        run.computation.project.units,
        run=run.number,
        computed_at=timezone.localtime(run.made_at),
        version=run.product_version,
        checksum=run.checksum,
        epsg=run.epsg,
    )


def report_of(run: Run) -> Report:
    project, review = run.computation.project, approval_of(run)
    return replace(
        _bare_report(run),
        office=project.office.name,
        project=project.name,
        client=project.client,
        computation=run.computation.name,
        computed_by=str(run.made_by),
        approval=_approval(review, str(review.decided_by)) if review else None,
        corrections=tuple(map(amendments.sentence, amendments_with_reasons(run, review))),
    )


def published_report(publication: Publication) -> Report:
    return replace(
        _bare_report(publication.review.run),
        units=publication.units,
        office=publication.office_name,
        project=publication.project_name,
        client=publication.client_name,
        computation=publication.title,
        computed_by=publication.computed_by_name,
        approval=_approval(publication.review, publication.approved_by_name),
        published=Published(publication.revision, timezone.localtime(publication.published_at), publication.checksum),
        for_client=True,
    )
