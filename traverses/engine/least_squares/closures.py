"""The classical closures of the traverses inside a network, each between its adjusted ends."""

import cmath
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from traverses.engine.classical.adjust import Closed, close_and_check
from traverses.engine.classical.circles import Circle
from traverses.engine.classical.closure import Distribution
from traverses.engine.classical.layout import Layout
from traverses.engine.classical.measurements import Measurements
from traverses.engine.classical.nodes import branch_along, oriented_branch, shared_circles
from traverses.engine.classical.prepare import prepare
from traverses.engine.classical.traverse import Anchor, Traverse
from traverses.engine.geometry import mean_angle, on_circle
from traverses.engine.least_squares.findings import UNCONTROLLED
from traverses.engine.options import Options
from traverses.engine.problems import Refusal

Places = Mapping[str, complex]


def classical_closures(
    layout: Layout, places: Places, shares: Iterable[tuple[tuple[str, ...], float]], options: Options
) -> Iterator[Closed]:
    """A traverse that nothing checks closes on its adjusted end whatever was measured, so it shows no misclosure.

    `shares` holds the ends and the redundancy number of each distance.
    """
    unchecked_sides = set(_unchecked_sides(shares))
    for traverse in _traverses(layout, places):
        stations = traverse.route.stations
        adjusted = Distribution(np.diff([places[name] for name in stations]))
        unchecked = bool(unchecked_sides) and any(ends in unchecked_sides for ends in pairwise(stations))
        with suppress(Refusal):
            yield close_and_check(traverse, lambda *_, found=adjusted: found, options, unchecked, unchecked)


def _unchecked_sides(shares: Iterable[tuple[tuple[str, ...], float]]) -> Iterator[tuple[str, ...]]:
    """Yield, both ways, the sides that nothing checks but their own repetitions: n of those share n − 1."""
    left: dict[frozenset[str], float] = {}
    for at, share in shares:
        ends = frozenset(at)
        left[ends] = left.get(ends, 1.0) + share - 1
    for first, second in (ends for ends, share in left.items() if share < UNCONTROLLED / 1000):
        yield from ((first, second), (second, first))


def _traverses(layout: Layout, places: Places) -> Iterator[Traverse]:
    measurements, shape = layout.measurements, layout.shape
    if not shape.nodes:
        yield from (
            _in_adjusted_frame(one, places) for one in _along_routes(layout) if places.keys() >= set(one.route.stations)
        )
        return
    chains = [chain for chain in shape.chains if all(name in places for name in chain)]
    zeros = {
        circle: zero for circle in shared_circles(measurements, chains) if (zero := _zero(circle, places)) is not None
    }
    # A single side between two nodes is no traverse: its residual says it all.
    for chain in (chain for chain in chains if len(chain) > 2):
        if traverse := _between_nodes(chain, measurements, zeros):
            yield replace(traverse, start=places[chain[0]], end=places[chain[-1]], in_local_frame=False)


def _along_routes(layout: Layout) -> Sequence[Traverse]:
    try:
        return [prepare(route, layout.measurements) for route in layout.routes()]
    except Refusal:
        return ()


def _between_nodes(chain: tuple[str, ...], measurements: Measurements, zeros: dict[Circle, float]) -> Traverse | None:
    try:
        return oriented_branch(branch_along(chain, measurements, zeros), zeros)
    except Refusal:
        return None


def _zero(circle: Circle, places: Places) -> float | None:
    station = places[circle.station]
    zeros = [cmath.phase(places[name] - station) - value for name, value in circle.directions.items() if name in places]
    return mean_angle(zeros) if zeros else None


def _in_adjusted_frame(traverse: Traverse, places: Places) -> Traverse:
    """Turn a traverse that has no direction tie the way the adjustment has it."""
    if not traverse.in_local_frame:
        return traverse
    first, second = (places[name] for name in traverse.route.stations[:2])
    turn = cmath.phase(second - first) - float(traverse.of_sides(traverse.bearings(traverse.angles))[0])
    anchors = traverse.anchors or (traverse.held,)
    return replace(traverse, anchors=tuple(Anchor(line, on_circle(bearing + turn)) for line, bearing in anchors))
