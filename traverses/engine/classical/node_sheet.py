"""The node sheet: what each traverse says about each node, and the accuracy to expect."""

import math
from collections import defaultdict
from collections.abc import Sequence

from traverses.engine import salonen
from traverses.engine.classical.closure import Closure
from traverses.engine.classical.nodes import Branch, Solution, place_weight
from traverses.engine.classical.sheet import east_north
from traverses.engine.classical.traverse import Traverse
from traverses.engine.classical.working import Node, NodeBranch, NodeNetwork
from traverses.engine.geometry import on_circle
from traverses.engine.options import Options
from traverses.engine.precision import Precision


def write_node_sheet(
    branches: Sequence[Branch], solution: Solution, closures: Sequence[Closure], options: Options
) -> NodeNetwork:
    rows: dict[str, list[NodeBranch]] = defaultdict(list)
    orientations = {}
    for index, (branch, traverse, closure) in enumerate(zip(branches, solution.traverses, closures, strict=True)):
        stations = traverse.route.stations
        for name, circle, sense in ((stations[0], branch.opening, -1), (stations[-1], branch.closing, 1)):
            if name not in solution.places or traverse.route.is_ring:
                continue
            deviation = sense * (closure.misclosure or 0j)
            place = east_north(solution.places[name] - deviation)
            weight = place_weight(traverse, options.node_weights)
            row = NodeBranch(index, None, None, None, place, weight, east_north(deviation))
            if circle is not None and closure.angular is not None:
                mean = orientations[name] = solution.orientations[circle]
                row = row._replace(
                    orientation=on_circle(mean - sense * closure.angular),
                    orientation_weight=1 / float(traverse.checked_angles.sum()),
                    orientation_deviation=sense * closure.angular,
                )
            rows[name].append(row)
    nodes = []
    for name, found in rows.items():
        error = _expected_error([(solution.traverses[row.traverse], row.weight) for row in found], options.precision)
        place = east_north(solution.places[name])
        nodes.append(Node(name, place, orientations.get(name), tuple(found), error, salonen.gain(len(found))))
    return NodeNetwork(options.node_weights, tuple(nodes))


def _expected_error(weighted: Sequence[tuple[Traverse, float]], precision: Precision) -> float:
    """Carry each traverse's variance after Salonen through the weighted mean. Equal traverses give his formula."""
    variance = 0.0
    for traverse, weight in weighted:
        sides = len(traverse.sides)
        length = float(traverse.lengths.sum()) / sides
        sd_angle = precision.of_angle(math.pi, length, length)
        variance += (weight * salonen.node_error(1, sides, length, precision.of_distance(length), sd_angle)) ** 2
    return math.sqrt(variance) / sum(weight for _, weight in weighted)
