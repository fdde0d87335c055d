"""The tabs beside the map of a run."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from traverses.engine.result import Result
from traverses.figures.histogram import histogram
from traverses.figures.profile import has_profile, profile
from traverses.formats.formatting import Formatter
from traverses.models import Computation, RecordedRow, Run
from traverses.models.observations import STATIONS
from traverses.reports import heights, names, network, traverse_sheet, verdict
from traverses.reports.node_sheet import node_sheet
from traverses.reports.table import Table
from traverses.views import grids, listings
from traverses.views.access import Request
from traverses.views.listing import Listing, page_of
from traverses.views.responses import whole_number
from traverses.workflow.loading import find_row

Context = dict[str, Any]

_MOST_ROWS = 200


class Shown(NamedTuple):
    request: Request
    run: Run
    show: Formatter
    is_editable: bool = True
    """False where the page has no tab of the observations to lead to."""

    @property
    def result(self) -> Result:
        return self.run.result

    def of(self, listing: Listing[Any]) -> Context:
        return listing.context(self.request.GET)


def _sheet(shown: Shown) -> Context:
    result, query = shown.result, shown.request.GET
    tables = []
    if result.indirect_connections:
        tables.append(traverse_sheet.indirect_connections(result.indirect_connections, shown.show))
    index = min(whole_number(query.get("traverse")), len(result.traverses) - 1)
    if (point := query.get("at")) and point not in result.traverses[index].stations:
        index = next((i for i, traverse in enumerate(result.traverses) if point in traverse.stations), index)
    traverse = result.traverses[index]
    sheet = traverse_sheet.sheet(traverse, {point.name: point for point in result.points}, shown.show)
    page = page_of(sheet.rows, query, lambda row: row.points, 200)
    return {
        "traverse": {"name": traverse.name, "form": names.short_form(traverse.form)},
        "index": index,
        "gauges": verdict.gauges(traverse, result.checks, shown.show) if len(result.traverses) > 1 else (),
        "page": page,
        "sheet": Table(sheet.title, sheet.headings, list(page), sheet.notes),
        "tables": [*traverse_sheet.working(traverse, shown.show), *tables],
    }


def _nodes(shown: Shown) -> Context:
    result, nodes = shown.result, shown.result.node_network
    assert nodes
    page = page_of(nodes.nodes, shown.request.GET, lambda node: (node.name,), 10)
    tables = [node_sheet(node, nodes, result, shown.show) for node in page]
    return {"page": page, "tables": tables, "searchable": len(nodes.nodes) > 3}


def _residuals(shown: Shown) -> Context:
    run, result = shown.run, shown.result
    if not result.adjustment:
        return shown.of(listings.changes(result, shown.show, linked=shown.is_editable))

    def url_of(index: int) -> str:
        return reverse("exclusion", args=[run.computation_id, run.number, index])

    can_exclude = shown.is_editable and not run.computation.project.archived
    filters = {one.kind: _(names.KINDS[one.kind]) for one in result.adjustment.components}
    filters |= {key: _(title) for key, (title, _test) in listings.FILTERS.items()}
    only = shown.request.GET.get("only", "")
    listing = listings.residuals(
        result, result.adjustment, shown.show, only if only in filters else "", url_of if can_exclude else None
    )
    return shown.of(listing) | {"filters": filters, "searchable": True}


def _statistics(shown: Shown) -> Context:
    adjustment = shown.result.adjustment
    assert adjustment
    shifts = network.shift_table([point for point in shown.result.points if point.shift][:_MOST_ROWS], shown.show)
    tables = (network.figure_table(adjustment), network.component_table(adjustment), shifts)
    return {"chart": histogram(shown.result), "tables": [table for table in tables if table.rows]}


def _ellipses(shown: Shown) -> Context:
    adjustment = shown.result.adjustment
    assert adjustment
    of_pairs = shown.request.GET.get("only") == "pairs"
    listing = (
        listings.pairs(adjustment, shown.show) if of_pairs else listings.ellipses(shown.result, adjustment, shown.show)
    )
    return shown.of(listing) | {
        "filters": {"pairs": _("Pairs of points")},
        "unfiltered": _("Points"),
        "searchable": True,
    }


def _heights(shown: Shown) -> Context:
    result, checks = shown.result, heights.height_checks(shown.result)
    rows = [heights.line_row(line, checks, shown.show) for line in result.height_lines[:_MOST_ROWS]]
    return {
        "chart": profile(result, shown.show.units) if has_profile(result) else None,
        "tables": [Table(_("Height closures"), heights.line_headings(shown.show), rows)] if rows else [],
        **(shown.of(listings.height_legs(result, shown.show)) if result.height_legs else {}),
    }


def observations(request: Request, computation: Computation) -> Context:
    """The data as it is now, which is not always that of the run. `?key=` opens on a row."""
    sets = list(computation.sets.all())
    for one in sets:
        one.project = computation.project
    wanted, marked = request.GET.get("set", ""), 0
    if (key := request.GET.get("key", "").replace("\0", "")) and (row := find_row(computation.project, key)):
        wanted, marked = str(row.observation_set_id) if isinstance(row, RecordedRow) else STATIONS, row.pk
    chosen = None if wanted == STATIONS or not sets else next((s for s in sets if str(s.pk) == wanted), sets[0])
    grid = grids.set_grid(chosen) if chosen else grids.station_grid(computation.project)
    return {"sets": sets, "set": chosen, **grid.context(request, marked)}


def _runs(shown: Shown) -> Context:
    runs = shown.run.computation.runs.select_related("made_by").prefetch_related("reviews")
    return {"page": Paginator(runs, 25).get_page(shown.request.GET.get("page"))}


class Tab(NamedTuple):
    title: str
    is_offered: Callable[[Result], object]
    context: Callable[[Shown], Context]
    template: str = "listing"


def _has_ellipses(result: Result) -> bool:
    return any(point.accuracy and point.accuracy.ellipse for point in result.points)


_TABS = {
    "nodes": Tab(
        gettext_noop("Nodes"), lambda result: result.node_network and result.node_network.nodes, _nodes, "nodes"
    ),
    "residuals": Tab(gettext_noop("Residuals"), lambda result: result.observations, _residuals),
    "traverses": Tab(
        gettext_noop("Traverses"),
        lambda result: len(result.traverses) > (0 if result.adjustment else 1),
        lambda shown: shown.of(listings.traverses(shown.result, shown.show)),
    ),
    "sheet": Tab(gettext_noop("Sheet"), lambda result: result.traverses and not result.adjustment, _sheet, "sheet"),
    "coordinates": Tab(
        gettext_noop("Coordinates"),
        lambda result: True,
        lambda shown: shown.of(listings.coordinates(shown.result, shown.show)),
    ),
    "ellipses": Tab(gettext_noop("Ellipses"), _has_ellipses, _ellipses),
    "statistics": Tab(gettext_noop("Statistics"), lambda result: result.adjustment, _statistics),
    "checks": Tab(
        gettext_noop("Checks"),
        lambda result: result.checks,
        lambda shown: shown.of(listings.checks(shown.result, shown.show)),
    ),
    "heights": Tab(gettext_noop("Heights"), lambda result: result.height_legs or has_profile(result), _heights),
    "faces": Tab(
        gettext_noop("Faces"),
        lambda result: result.mean_sights,
        lambda shown: shown.of(listings.mean_sights(shown.result, shown.show, linked=shown.is_editable)),
    ),
    "reductions": Tab(
        gettext_noop("Reductions"),
        lambda result: result.reduced_sights,
        lambda shown: shown.of(listings.reduced_sights(shown.result, shown.show, linked=shown.is_editable)),
    ),
    "observations": Tab(
        gettext_noop("Observations"),
        lambda result: True,
        lambda shown: observations(shown.request, shown.run.computation),
        "observations",
    ),
    "runs": Tab(gettext_noop("Runs"), lambda result: True, _runs, "runs"),
}
_CLASSICAL_FIRST = ("nodes", "traverses", "sheet")


def panel(shown: Shown, first: Sequence[str] = ()) -> Context:
    order = dict.fromkeys((*first, *(() if shown.result.adjustment else _CLASSICAL_FIRST), *_TABS))
    hidden = () if shown.is_editable else ("observations", "runs")
    tabs = {name: _(_TABS[name].title) for name in order if name not in hidden and _TABS[name].is_offered(shown.result)}
    tab = shown.request.GET.get("tab", "")
    tab = tab if tab in tabs else next(iter(tabs))
    return {"tabs": tabs, "tab": tab, "tab_template": _TABS[tab].template, **_TABS[tab].context(shown)}
