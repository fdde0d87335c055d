"""A publication as a client sees it, through an account or a link. Nothing here reads anything that can be edited."""

import msgspec
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from traverses.engine.map_grid import MapGrid
from traverses.engine.problems import Problem, Refusal
from traverses.figures.result_map import client_map
from traverses.formats.formatting import Formatter
from traverses.models import Job, Publication, User
from traverses.reports import plain_words
from traverses.reports.exports.content import is_local, warnings
from traverses.views.access import Request, find_publication, for_clients
from traverses.views.listings import coordinates
from traverses.views.responses import download, figure_json, page, whole_number
from traverses.views.results import map_context, with_map
from traverses.workflow.preparing import content_type, downloads, prepared, published_report
from traverses.workflow.publishing import opened_by


@for_clients
@require_safe
def by_account(request: Request, publication_id: int, part: str = "") -> HttpResponse:
    return _serve(request, find_publication(request, publication_id), part, request.user)


@login_not_required
@require_safe
def by_link(request: Request, token: str, part: str = "") -> HttpResponse:
    publication = opened_by(token)
    response = (
        _serve(request, publication, part, None) if publication else render(request, "accounts/closed.html", status=404)
    )
    response["X-Robots-Tag"] = "noindex"
    return response


def _serve(request: Request, publication: Publication, part: str, user: User | None) -> HttpResponse:
    with translation.override(publication.language):
        if publication.withdrawn_at:
            return render(request, "clients/withdrawn.html", {"publication": publication}, status=410)
        if part == "map.json":
            return _map(request, publication)
        return _file(request, publication, part, user) if part else _page(request, publication)


def _page(request: Request, publication: Publication) -> HttpResponse:
    run, show = publication.review.run, Formatter(publication.units)
    context = {"publication": publication, **coordinates(run.result, show).context(request.GET)}
    if request.htmx.target != "panel":
        context |= map_context(run) | {
            "run": run,
            "result": run.result,
            "verdict": _(plain_words.VERDICTS[run.verdict]),
            "accuracy": list(plain_words.accuracy(run.result, show)),
            "warnings": warnings(published_report(publication)),
            "system": run.epsg and not is_local(run.result) and f"{MapGrid(run.epsg).name} (EPSG:{run.epsg})",
            "downloads": downloads(run.epsg, with_input=False),
        }
    return with_map(page(request, "clients/publication.html", context, "panel"), run)


@gzip_page
def _map(request: Request, publication: Publication) -> HttpResponse:
    return figure_json(client_map(publication.review.run.result, publication.units))


def _file(request: Request, publication: Publication, part: str, user: User | None) -> HttpResponse:
    run, suffix = publication.review.run, part.removeprefix("download.")
    if suffix == part or suffix not in downloads(run.epsg, with_input=False):
        raise Http404
    context = {"publication": publication, "part": part}
    awaited = publication.project.jobs.filter(
        pk=whole_number(request.GET.get("job")), parameters__publication=publication.pk
    ).first()
    if awaited and awaited.is_finished:
        faults = msgspec.convert(awaited.problems, list[Problem]) if awaited.status == Job.Status.REFUSED else []
        return render(request, "clients/file.html", context | {"job": awaited, "faults": faults})
    try:
        made = awaited or prepared(run=run, what=suffix, user=user, publication=publication)
    except Refusal as refused:
        return render(request, "clients/file.html", context | {"faults": refused.problems}, status=409)
    if isinstance(made, Job):
        response = render(request, "clients/file.html", context | {"job": made}, status=202)
        response["Refresh"] = f"3; url=?job={made.pk}"
        return response
    name = _("{title} revision {revision}").format(title=publication.title[:100], revision=publication.revision)
    return download(made, f"{name}.{suffix}", content_type(suffix))
