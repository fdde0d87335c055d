"""All the tables of a result, in the order in which a report gives them."""

from collections.abc import Iterator
from itertools import chain

from traverses.engine.least_squares.findings import Adjustment
from traverses.engine.result import Result
from traverses.formats.formatting import Formatter
from traverses.language import gettext as _
from traverses.reports import heights, listings, network, reductions, traverse_sheet, verdict
from traverses.reports.node_sheet import node_sheet
from traverses.reports.table import Table


def coordinate_table(result: Result, show: Formatter) -> Table:
    if result.adjustment:
        rows = [network.point_row(point, show) for point in result.points]
        return Table(_("Coordinates"), network.point_headings(show), rows, network.accuracy_notes(result.adjustment))
    return Table(_("Coordinates"), listings.point_headings(show), [listings.point_row(p, show) for p in result.points])


def working_tables(result: Result, show: Formatter) -> Iterator[Table]:
    """Everything but the coordinates. A table without rows is left out."""
    tables = _of_network(result, result.adjustment, show) if result.adjustment else _of_traverses(result, show)
    return (table for table in chain(tables, height_tables(result, show), reduction_tables(result, show)) if table.rows)


def height_tables(result: Result, show: Formatter) -> Iterator[Table]:
    checks = heights.height_checks(result)
    rows = [heights.line_row(line, checks, show) for line in result.height_lines]
    yield Table(_("Height closures"), heights.line_headings(show), rows)
    rows = [heights.leg_row(leg, show) for leg in result.height_legs]
    yield Table(_("Height sheet"), heights.leg_headings(show), rows, heights.leg_notes(result))


def reduction_tables(result: Result, show: Formatter) -> Iterator[Table]:
    rows = [reductions.mean_row(mean, show) for mean in result.mean_sights]
    yield Table(_("Faces and sets"), reductions.mean_headings(show), rows, reductions.mean_notes())
    rows = [reductions.step_row(steps, show) for steps in result.reduced_sights]
    yield Table(_("Reductions"), reductions.step_headings(show), rows, reductions.step_notes(result.reduction, show))


def _of_traverses(result: Result, show: Formatter) -> Iterator[Table]:
    points, checks = {point.name: point for point in result.points}, verdict.checks_by_subject(result)
    yield traverse_sheet.indirect_connections(result.indirect_connections, show)
    if nodes := result.node_network:
        yield from (node_sheet(node, nodes, result, show) for node in nodes.nodes)
    for traverse in result.traverses:
        yield verdict.closure_table(traverse, checks[traverse.name], show)
        yield traverse_sheet.sheet(traverse, points, show)
        yield from traverse_sheet.working(traverse, show)
    rows = [listings.observation_row(observation, show) for observation in result.observations]
    yield Table(_("Residuals"), listings.observation_headings(show), rows, (_(listings.RESIDUAL_NOTE),))


def _of_network(result: Result, adjustment: Adjustment, show: Formatter) -> Iterator[Table]:
    yield network.figure_table(adjustment)
    yield network.component_table(adjustment)
    checks, traverses = verdict.checks_by_subject(result), {traverse.name for traverse in result.traverses}
    rows = [verdict.traverse_row(traverse, checks[traverse.name], show) for traverse in result.traverses]
    yield Table(_("Traverses"), verdict.traverse_headings(show), rows)
    rows = [verdict.check_row(c, show) for c in verdict.worst_first(result.checks) if c.subject not in traverses]
    yield Table(_("Checks"), verdict.check_headings(), rows)
    rows = [network.observation_row(one, adjustment, show) for one in result.observations]
    yield Table(_("Residuals"), network.observation_headings(show), rows, network.residual_notes(adjustment))
    yield network.shift_table(result.points, show)
    rows = [network.ellipse_row(point, show) for point in result.points if point.accuracy and point.accuracy.ellipse]
    notes = (*network.accuracy_notes(adjustment), *network.reliability_notes(adjustment))
    yield Table(_("Ellipses"), network.ellipse_headings(show), rows, notes)
