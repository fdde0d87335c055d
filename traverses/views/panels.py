"""The tabs beside the map of a run."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.core.paginator import Paginator

from traverses.engine.result import AdjustedObservation, AdjustedPoint
from traverses.formats.formatting import Formatter
from traverses.models import Computation, Run
from traverses.reports import listings, traverse_sheet, verdict
from traverses.reports.node_sheet import node_sheet
from traverses.reports.table import Row, Table
from traverses.views import grids
from traverses.views.access import Request
from traverses.views.listing import Listing, natural, page_of, size
from traverses.views.responses import whole_number
from traverses.workflow.loading import STATIONS

Context = dict[str, Any]


class Shown(NamedTuple):
    request: Request
    run: Run
    show: Formatter


def _sheet(shown: Shown) -> Context:
    result, query = shown.run.result, shown.request.GET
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
        "traverse": traverse,
        "index": index,
        "gauges": verdict.gauges(traverse, result.checks, shown.show) if len(result.traverses) > 1 else (),
        "page": page,
        "sheet": Table(sheet.title, sheet.headings, list(page), sheet.notes),
        "tables": [*traverse_sheet.working(traverse, shown.show), *tables],
    }


def _traverses(shown: Shown) -> Context:
    result, checks = shown.run.result, verdict.checks_by_subject(shown.run.result)
    found = result.traverses

    def row(index: int) -> Row:
        plain = verdict.traverse_row(found[index], checks[found[index].name], shown.show)
        return plain._replace(link=f"?tab=sheet&traverse={index}")

    def by_size(name: str) -> Callable[[int], float | None]:
        return lambda index: size(getattr(found[index], name))

    figures = ("length", "angular_misclosure", "longitudinal", "lateral", "misclosure", "relative_misclosure")
    keys = [lambda i: natural(found[i].name), lambda i: found[i].form, *map(by_size, (*figures, "tolerance_used"))]
    headings = verdict.traverse_headings(shown.show)
    listing = Listing("Traverses", range(len(found)), headings, row, lambda i: found[i].stations, keys, "-8")
    return listing.context(shown.request.GET)


def _nodes(shown: Shown) -> Context:
    result, network = shown.run.result, shown.run.result.node_network
    assert network
    page = page_of(network.nodes, shown.request.GET, lambda node: (node.name,), 10)
    tables = [node_sheet(node, network, result, shown.show) for node in page]
    return {"page": page, "tables": tables, "searchable": len(network.nodes) > 3}


def _residuals(shown: Shown) -> Context:
    def row(observation: AdjustedObservation) -> Row:
        holder, _, row_id = observation.origin.key.partition(":")
        link = f"?tab=observations&set={holder}&row={row_id}" if row_id else ""
        return listings.observation_row(observation, shown.show)._replace(link=link)

    listing = Listing[AdjustedObservation](
        "What the adjustment did to each angle and side",
        shown.run.result.observations,
        listings.observation_headings(shown.show),
        row,
        lambda observation: observation.at[:1] if observation.kind == "angle" else observation.at,
        # Angles and lengths share columns, and are never ranked against each other.
        [
            *(lambda o: o.kind, lambda o: natural(" ".join(o.at)), lambda o: (o.kind, o.value), lambda o: o.count),
            *(lambda o: None if o.spread is None else (o.kind, o.spread), lambda o: (o.kind, abs(o.residual))),
        ],
        notes=(listings.RESIDUAL_NOTE,),
    )
    return listing.context(shown.request.GET)


def _coordinates(shown: Shown) -> Context:
    listing = Listing[AdjustedPoint](
        "Coordinates",
        shown.run.result.points,
        listings.point_headings(shown.show),
        lambda point: listings.point_row(point, shown.show),
        lambda point: (point.name,),
        [
            lambda p: natural(p.name),
            *(lambda p: shown.show.on_axes(p.east, p.north)[0], lambda p: shown.show.on_axes(p.east, p.north)[1]),
            *(lambda p: p.height, lambda p: p.role),
        ],
    )
    return listing.context(shown.request.GET)


def observations(request: Request, computation: Computation) -> Context:
    """The data as it is now, which is not always that of the run."""
    sets = list(computation.sets.all())
    for one in sets:
        one.project = computation.project
    wanted = request.GET.get("set", "")
    chosen = None if wanted == STATIONS or not sets else next((s for s in sets if str(s.pk) == wanted), sets[0])
    grid = grids.set_grid(chosen) if chosen else grids.station_grid(computation.project)
    return {"sets": sets, "set": chosen, **grid.context(request)}


def _runs(shown: Shown) -> Context:
    runs = shown.run.computation.runs.summaries().select_related("made_by")
    return {"page": Paginator(runs, 25).get_page(shown.request.GET.get("page"))}


_TABS: dict[str, tuple[str, Callable[[Shown], Context]]] = {
    "nodes": ("Nodes", _nodes),
    "traverses": ("Traverses", _traverses),
    "sheet": ("Sheet", _sheet),
    "residuals": ("Residuals", _residuals),
    "coordinates": ("Coordinates", _coordinates),
    "observations": ("Observations", lambda shown: observations(shown.request, shown.run.computation)),
    "runs": ("Runs", _runs),
}


def panel(shown: Shown) -> Context:
    result = shown.run.result
    absent = {
        "nodes": not (result.node_network and result.node_network.nodes),
        "traverses": len(result.traverses) < 2,
        "sheet": not result.traverses,
        "residuals": not result.observations,
    }
    tabs = {name: title for name, (title, _) in _TABS.items() if not absent.get(name)}
    tab = shown.request.GET.get("tab", "")
    tab = tab if tab in tabs else next(iter(tabs))
    return {"tabs": tabs, "tab": tab, **_TABS[tab][1](shown)}
