"""Node networks by weighted means (Eggert's method, in Salonen 1950): first the orientations, then the places."""

from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace

from traverses.engine.classical.circles import Circle, Turn
from traverses.engine.classical.closure import angular_misclosure, close
from traverses.engine.classical.graph import Skeleton, bridges
from traverses.engine.classical.measurements import Measurements
from traverses.engine.classical.prepare import Tie, assemble, known_tie, prepare
from traverses.engine.classical.routes import Route, oriented_route
from traverses.engine.classical.traverse import Anchor, Traverse
from traverses.engine.classical.weighted_means import GIVEN, Link, WeightedMeans
from traverses.engine.classical.working import CIRCLE_ZERO
from traverses.engine.geometry import on_circle, signed
from traverses.engine.options import WEIGHT_EXPONENTS, NodeWeights
from traverses.engine.problems import Refusal, problem, refusal

_MUTED = 1e-9


@dataclass(frozen=True)
class Branch:
    """A traverse of the network, with the unknown circle zeros at its ends taken as due north."""

    traverse: Traverse
    opening: Circle | None
    closing: Circle | None


@dataclass(frozen=True)
class Solution:
    traverses: list[Traverse]
    """Tied to the mean orientations and places."""
    orientations: dict[Circle, float]
    places: dict[str, complex]
    without_angle_check: set[int]
    without_position_check: set[int]
    """Traverses that alone carry the value to a node: they close on it whatever was measured."""
    orientation_links: list[int]
    orientation_means: WeightedMeans
    place_means: WeightedMeans

    def worst_traverses(self) -> list[int]:
        by_angle = [self.orientation_links[link] for link in self.orientation_means.worst_links(2)]
        return list(dict.fromkeys(by_angle + self.place_means.worst_links(2)))


def place_weight(traverse: Traverse, weights: NodeWeights) -> float:
    """Lengths count in kilometres, so that the printed weights are handy numbers."""
    return float(traverse.lengths.sum() / 1000) ** -WEIGHT_EXPONENTS[weights]


def shared_circles(measurements: Measurements, chains: Sequence[tuple[str, ...]]) -> set[Circle]:
    """The circles without a known target through which one traverse hands its orientation to another."""
    ends = [end for chain in chains for end in (chain[:2], chain[:-3:-1])]
    uses = Counter(measurements.circle(*end) for end in ends if not measurements.known_targets(*end))
    return {circle for circle, count in uses.items() if circle and count > 1}


def lay_branches(measurements: Measurements, shape: Skeleton) -> list[Branch]:
    """Return the network's traverses, or refuse if a node gets no orientation."""
    shared = shared_circles(measurements, shape.chains)
    branches = [branch_along(chain, measurements, shared) for chain in shape.chains]
    oriented = _first_orientations(branches).keys()
    if oriented != shared:
        branches = [branch_along(chain, measurements, set(oriented)) for chain in shape.chains]
    nodes = set(shape.nodes)
    loose = [branch.traverse.route.stations for branch in branches if not branch.traverse.anchors]
    lacking = dict.fromkeys(end for stations in loose for end in (stations[0], stations[-1]) if end in nodes)
    if lacking:
        raise Refusal(problem("node_not_oriented", measurements.origin(node), point=node) for node in lacking)
    return branches


def branch_along(chain: tuple[str, ...], measurements: Measurements, shared: Container[Circle | None]) -> Branch:
    route = oriented_route(chain, measurements)
    if route.is_ring and chain[0] in measurements.control and measurements.circle(*chain[:2]) not in shared:
        return Branch(prepare(route, measurements), None, None)
    opening, first_circle = _end(measurements, chain[0], chain[1], shared, at_start=True)
    closing, last_circle = _end(measurements, chain[-1], chain[-2], shared, at_start=False)
    route = Route(chain, (opening and opening.turn.backsight) or None, (closing and closing.turn.foresight) or None)
    return Branch(assemble(route, measurements, opening, closing), first_circle, last_circle)


def _end(
    measurements: Measurements, station: str, neighbour: str, shared: Container[Circle | None], *, at_start: bool
) -> tuple[Tie | None, Circle | None]:
    if targets := measurements.known_targets(station, neighbour):
        return known_tie(measurements, targets[0], station, neighbour, at_start=at_start), None
    circle = measurements.circle(station, neighbour)
    if circle is None or circle not in shared or (station, neighbour) in measurements.bearings:
        return None, None
    reading, sources = circle.directions[neighbour], circle.sources(neighbour)
    if at_start:
        return Tie(0.0, Turn(station, CIRCLE_ZERO, neighbour, on_circle(reading), 1, None, sources)), circle
    return Tie(0.0, Turn(station, neighbour, CIRCLE_ZERO, on_circle(-reading), 1, None, sources)), circle


def _first_orientations(branches: Sequence[Branch]) -> dict[Circle, float]:
    """Carry an orientation to every circle that a known one reaches, so that the means need not mind the zero."""
    steps = defaultdict(list)
    for branch in branches:
        if (misclosure := angular_misclosure(branch.traverse, branch.traverse.angles)) is not None:
            steps[branch.opening].append((branch.closing, -misclosure))
            steps[branch.closing].append((branch.opening, misclosure))
    found: dict[Circle, float] = {}
    reached: list[tuple[Circle | None, float]] = [(None, 0.0)]
    for circle, orientation in reached:
        for other, step in steps[circle]:
            if other is not None and other not in found:
                found[other] = orientation + step
                reached.append((other, found[other]))
    return found


def oriented_branch(branch: Branch, orientations: dict[Circle, float]) -> Traverse:
    anchors = list(branch.traverse.anchors)
    for index, circle in ((0, branch.opening), (-1, branch.closing)):
        if circle is not None:
            anchors[index] = Anchor(anchors[index].line, on_circle(anchors[index].bearing + orientations[circle]))
    return replace(branch.traverse, anchors=tuple(anchors))


def solve(
    branches: Sequence[Branch], measurements: Measurements, weights: NodeWeights, muted: int | None = None
) -> Solution:
    """Find the means. A muted traverse is tied to them but has no say in them."""
    first = _first_orientations(branches)
    numbers: dict[Circle | None, int] = {None: GIVEN} | {circle: index for index, circle in enumerate(first)}
    turns = {}
    for index, branch in enumerate(branches):
        traverse = oriented_branch(branch, first)
        if (misclosure := angular_misclosure(traverse, traverse.angles)) is not None:
            weight = (_MUTED if index == muted else 1) / float(traverse.checked_angles.sum())
            turns[index] = Link(numbers[branch.opening], numbers[branch.closing], signed(-misclosure), weight)
    orientation_means = WeightedMeans(list(turns.values()), len(first))
    orientations = {c: on_circle(value + orientation_means.values[numbers[c]].real) for c, value in first.items()}
    traverses = [oriented_branch(branch, orientations) for branch in branches]
    nodes, shifts = _place_links(traverses, measurements, weights, muted)
    place_means = WeightedMeans(shifts, len(nodes))
    origin = next(iter(measurements.control.values()), 0j)
    places = dict(zip(nodes, (place_means.values + origin).tolist(), strict=True))
    return Solution(
        traverses=[_placed(traverse, places) for traverse in traverses],
        orientations=orientations,
        places=places,
        without_angle_check={list(turns)[link] for link in bridges([link[:2] for link in turns.values()])},
        without_position_check=bridges([link[:2] for link in shifts]),
        orientation_links=list(turns),
        orientation_means=orientation_means,
        place_means=place_means,
    )


def _place_links(
    traverses: Sequence[Traverse], measurements: Measurements, weights: NodeWeights, muted: int | None
) -> tuple[list[str], list[Link]]:
    """Places count from a control point: grid coordinates would cost the means their last digits."""
    control, origin = measurements.control, next(iter(measurements.control.values()), 0j)
    numbers: dict[str, int] = {}
    links = []
    for index, traverse in enumerate(traverses):
        ends = traverse.route.stations[0], traverse.route.stations[-1]
        start, end = (GIVEN if name in control else numbers.setdefault(name, len(numbers)) for name in ends)
        given_start, given_end = (control.get(name, origin) - origin for name in ends)
        difference = complex(close(traverse).differences.sum()) + given_start - given_end
        links.append(Link(start, end, difference, place_weight(traverse, weights) * (_MUTED if index == muted else 1)))
    if loose := _out_of_reach(links, list(numbers)):
        raise refusal("nodes_not_tied", nodes=loose)
    return list(numbers), links


def _out_of_reach(links: Sequence[Link], nodes: list[str]) -> tuple[str, ...]:
    around = defaultdict(set)
    for link in links:
        around[link.start].add(link.end)
        around[link.end].add(link.start)
    reached, frontier = {GIVEN}, {GIVEN}
    while frontier := set().union(*(around[node] for node in frontier)) - reached:
        reached |= frontier
    return tuple(name for number, name in enumerate(nodes) if number not in reached)


def _placed(traverse: Traverse, places: dict[str, complex]) -> Traverse:
    stations = traverse.route.stations
    if stations[0] not in places and stations[-1] not in places:
        return traverse
    start, end = places.get(stations[0], traverse.start), places.get(stations[-1], traverse.end)
    return replace(traverse, start=start, end=end, in_local_frame=False)
