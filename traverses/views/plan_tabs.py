"""The tabs beside the map of a plan."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from traverses.engine.planning import PlannedPoint, PlannedSight, PredictedSight, Prediction, advise
from traverses.formats.formatting import Formatter
from traverses.forms.planning import ReachForm
from traverses.models import Plan
from traverses.reports import planning, verdict
from traverses.reports.table import Row, Table
from traverses.views.access import Request
from traverses.views.listing import Listing, natural
from traverses.workflow.planning import sights_of

Context = dict[str, Any]


class Drawn(NamedTuple):
    request: Request
    plan: Plan
    points: Sequence[PlannedPoint]
    prediction: Prediction
    show: Formatter

    def with_step(self, row: Row, title: str, **step: str) -> Row:
        """Give the row a button that posts the step."""
        return row if self.plan.project.archived else row._replace(step=(title, urlencode(step)))


def _points(drawn: Drawn) -> Context:
    predicted = {point.name: point for point in drawn.prediction.points}

    def row(point: PlannedPoint) -> Row:
        plain = planning.point_row(point, predicted.get(point.name), drawn.show)
        return drawn.with_step(plain, _("Remove"), action="remove-point", name=point.name)

    def error(point: PlannedPoint) -> float:
        return predicted[point.name].position_error if point.name in predicted else float("inf")

    planned = [point for point in drawn.points if not point.fixed]
    keys: list[Callable[[PlannedPoint], Any] | None] = [lambda p: natural(p.name), *[None] * 4, error]
    note = _("a and b are the semi-axes of the standard ellipse, and M the strict position error.")
    listing = Listing(
        _("Planned stations"),
        planned,
        planning.point_headings(drawn.show),
        row,
        lambda p: (p.name,),
        keys,
        "-5",
        (note,),
    )
    return listing.context(drawn.request.GET)


def _removal(drawn: Drawn, row: Row, sight: PlannedSight) -> Row:
    return drawn.with_step(row, _("Remove"), action="remove-sight", station=sight.station, target=sight.target)


def _sights(drawn: Drawn) -> Context:
    listing = Listing[PredictedSight](
        _("Planned sights"),
        drawn.prediction.sights,
        planning.sight_headings(),
        lambda one: _removal(drawn, planning.sight_row(one), one.sight),
        lambda one: one.sight[:2],
        [
            lambda one: natural(one.sight.station),
            lambda one: natural(one.sight.target),
            None,
            lambda one: one.direction,
            lambda one: one.distance,
        ],
        notes=(_("r is the share of an error that would show in the observation's own residual."),),
    )
    return listing.context(drawn.request.GET)


def _checks(drawn: Drawn) -> Context:
    listing = Listing(
        _("Predicted checks, the worst first"),
        verdict.worst_first(drawn.prediction.checks),
        verdict.check_headings(),
        lambda check: verdict.check_row(check, drawn.show),
        lambda check: check.subject.split("–"),
        keys=(),
        notes=(_("A misclosure is predicted as the value that it stays under 19 times in 20."),),
    )
    return listing.context(drawn.request.GET)


def _advice(drawn: Drawn) -> Context:
    """It takes seconds on a large plan, so it follows a step in a request of its own."""
    plan, show = drawn.plan, drawn.show
    if drawn.request.method == "POST":
        return {"is_pending": True}
    advice = advise(
        drawn.points, sights_of(plan), plan.precision, plan.project.office.rule(plan.tolerance_rule), plan.reach
    )
    extra, spare = planning.extra_table(advice, show), planning.spare_table(advice, show)
    additions = [
        drawn.with_step(
            row, _("Add"), action="sight", station=s.station, target=s.target, measure=planning.measure_of(s)
        )
        for row, (s, *_gain) in zip(extra.rows, advice.extra, strict=True)
    ]
    removals = [_removal(drawn, row, one.sight) for row, one in zip(spare.rows, advice.spare, strict=True)]
    tables: list[Table] = [replace(extra, rows=additions), replace(spare, rows=removals)]
    return {"tables": tables, "reach_form": ReachForm(initial={"reach": show.length(plan.reach, 0)}, show=show)}


_TABS: dict[str, tuple[str, Callable[[Drawn], Context]]] = {
    "points": (gettext_noop("Stations"), _points),
    "sights": (gettext_noop("Sights"), _sights),
    "checks": (gettext_noop("Checks"), _checks),
    "advice": (gettext_noop("What would help most?"), _advice),
}


def panel(drawn: Drawn) -> Context:
    tab = drawn.request.GET.get("tab", "")
    tab = tab if tab in _TABS else "points"
    tabs = {name: _(title) for name, (title, _context) in _TABS.items()}
    return {"tabs": tabs, "tab": tab, "tab_template": "plan", **_TABS[tab][1](drawn)}
