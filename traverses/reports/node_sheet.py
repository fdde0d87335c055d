"""The sheet of one node, and the list of all nodes."""

from traverses.engine.classical.working import Node, NodeNetwork
from traverses.engine.result import Result
from traverses.formats.formatting import Formatter, number
from traverses.language import gettext as _
from traverses.reports import names
from traverses.reports.table import Heading, Row, Table, text


def node_sheet(node: Node, network: NodeNetwork, result: Result, show: Formatter) -> Table:
    first, second = show.axis_names
    headings = (
        *(text(_("Traverse")), Heading(_("Orientation"), show.angle_unit), Heading(_("Weight"))),
        *(Heading("v", show.small_angle_unit), Heading(first, show.length_unit), Heading(second, show.length_unit)),
        *(Heading(_("Weight")), *(Heading(f"v {axis}", show.small_length_unit) for axis in show.axis_initials)),
    )
    rows = []
    for branch in node.branches:
        traverse = result.traverses[branch.traverse]
        cells = (
            *(traverse.name, show.bearing(branch.orientation), number(branch.orientation_weight, 3)),
            *(show.small_angle(branch.orientation_deviation), *show.coordinates(*branch.place)),
            *(number(branch.weight, 3), *show.small_differences(*branch.deviation)),
        )
        rows.append(Row(cells, traverse.stations))
    mean = (_("Weighted mean"), show.bearing(node.orientation), "", "", *show.coordinates(*node.place), "", "", "")
    error = show.with_unit(show.small_length(node.expected_error, sign=False), show.small_length_unit)
    weights = _(
        "Weights: 1/stations for the orientation, {weight} for the coordinates (lengths in km). "
        "v is the mean minus the traverse's value."
    ).format(weight=_(names.NODE_WEIGHTS[network.weights]))
    expected = _(
        "Expected position error after Salonen: {error}, {gain} times as good as the middle of an ordinary "
        "traverse. It takes the far ends as errorless."
    ).format(error=error, gain=number(node.gain, 2))
    title = _("Node {name}").format(name=node.name)
    return Table(title, headings, [*rows, Row(mean, (node.name,), "sum")], (weights, expected))
