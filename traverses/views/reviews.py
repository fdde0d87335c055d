"""Submit a run, and review it."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from traverses.engine.options import Options, Reduction
from traverses.formats.formatting import Formatter
from traverses.forms.fields import refusals_in, translated
from traverses.forms.review import DecisionForm, SubmissionForm
from traverses.models import Review, Run
from traverses.reports import differences, names, settings
from traverses.reports.amendments import amendment_table
from traverses.reports.messages import place_of
from traverses.reports.table import Row, Table, text
from traverses.views import panels
from traverses.views.access import Request, find_review, find_run, office_of
from traverses.views.freshness import looks_outdated
from traverses.views.home import REVIEW_ROW
from traverses.views.responses import page
from traverses.views.results import map_context, with_map
from traverses.views.summary import summary
from traverses.workflow import reviewing
from traverses.workflow.permissions import require_supervisor
from traverses.workflow.preparing import downloads

_LISTS = {"": gettext_noop("Waiting"), "approved": gettext_noop("Approved"), "returned": gettext_noop("Returned")}


def queue(request: Request) -> HttpResponse:
    require_supervisor(request.user)
    office, status = office_of(request), request.GET.get("status", "")
    status = status if status in _LISTS else ""
    found = office.reviews.filter(status=status) if status else reviewing.queue(office)
    # Sorting bare ids is several times faster than sorting the joined rows.
    shown = Paginator(found.values_list("pk", flat=True), 50).get_page(request.GET.get("page"))
    rows = Review.objects.select_related(*REVIEW_ROW).in_bulk(list(shown))
    reviews = [rows[pk] for pk in shown if pk in rows]
    context = {"page": shown, "reviews": reviews, "lists": translated(_LISTS), "status": status}
    return page(request, "reviews/queue.html", context, "queue")


def submit(request: Request, computation_id: int, number: int) -> HttpResponse:
    run = find_run(request, computation_id, number)
    form = SubmissionForm(request.POST if request.method == "POST" else None, run=run)
    if form.is_valid():
        with refusals_in(form):
            made = reviewing.submit(run=run, user=request.user, note=form.cleaned_data["note"], reasons=form.reasons())
            messages.success(request, _("The run is submitted for review."))
            return redirect(made)
    context = {"project": run.computation.project, "computation": run.computation, "run": run, "form": form}
    return render(request, "reviews/submit.html", context)


def review(request: Request, review_id: int) -> HttpResponse:
    found = find_review(request, review_id)
    form = DecisionForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with refusals_in(form):
            return _decide(request, found, form.cleaned_data["decision"], form.cleaned_data["comment"])
        found = find_review(request, review_id)
    run = found.run
    show = Formatter(run.computation.project.units)
    context = {
        "project": run.computation.project,
        "computation": run.computation,
        "run": run,
        "review": found,
        "result": run.result,
        **panels.panel(panels.Shown(request, run, show, is_editable=False), first=["checks"]),
    }
    if request.htmx.target != "panel":
        context |= summary(run.result, show) | map_context(run) | _evidence(found, show)
        context |= {"form": form, "outdated": looks_outdated(run), "is_own": reviewing.is_own(found, request.user)}
    return with_map(page(request, "reviews/review.html", context, "panel"), run)


def _decide(request: Request, found: Review, decision: str, comment: str) -> HttpResponse:
    if decision == "approve":
        reviewing.approve(review=found, user=request.user, reason=comment)
        messages.success(request, _("The run is approved."))
        return redirect(found)
    if decision == "return":
        reviewing.send_back(review=found, user=request.user, comment=comment)
        messages.success(request, _("The run is returned to {person}.").format(person=found.submitted_by))
        return redirect("queue")
    reviewing.take_back(review=found, user=request.user)
    messages.success(request, _("The submission is taken back."))
    return redirect(found.run.computation)


def _evidence(found: Review, show: Formatter) -> dict[str, Any]:
    run = found.run
    earlier = Review.objects.filter(run__computation=run.computation, pk__lt=found.pk).select_related(*REVIEW_ROW)
    last, changes = earlier.first(), []
    if last and last.run_id != run.pk:
        changes = [
            differences.input_changes(last.run.input, run.input, show),
            differences.coordinate_changes(last.run.result, run.result, show),
        ]
    interventions = (_exclusions(run), amendment_table(reviewing.amendments_with_reasons(run, found)[:500]))
    options = run.input.options
    used = settings.of_instrument(options.precision, options.rule, show)
    used |= settings.of_recipe(options) | settings.of_reduction(options.reduction, show)
    usual = settings.of_recipe(Options(options.method)) | settings.of_reduction(Reduction(), show)
    return {
        "last": last,
        "changes": [table for table in changes if table.rows],
        "interventions": [table for table in interventions if table.rows],
        "settings": {what: value for what, value in used.items() if value and value != usual.get(what)},
        "downloads": downloads(run.epsg),
        "publications": found.publications.all(),
    }


def _exclusions(run: Run) -> Table:
    origins = {one.origin.key: one.origin for one in run.result.observations if one.excluded is not None}
    rows = []
    lapsed = {(w.values["kind"], tuple(w.values["at"])) for w in run.result.warnings if w.code == "exclusion_unused"}  # type: ignore[arg-type]
    for one in (one for one in run.input.options.exclusions if one.key in origins or one[:2] not in lapsed):
        place = place_of(origins[one.key]) if one.key in origins else ""
        rows.append(Row((names.observation(one.kind, one.at), place, one.reason), one.at))
    return Table(_("Excluded"), tuple(map(text, (_("Observation"), _("Where"), _("Reason")))), rows)
