"""The shape of the network of measured sides."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from traverses.engine.classical.measurements import Measurements


@dataclass(frozen=True)
class Skeleton:
    chains: list[tuple[str, ...]]
    """Runs of sides that end on control points or nodes, or close on themselves."""
    nodes: list[str]
    """New points where three or more chains meet."""
    dead_ends: dict[str, list[str]]
    """The neighbours of every point along the sides that lead nowhere."""

    @property
    def stations(self) -> set[str]:
        return {station for chain in self.chains for station in chain}


def skeleton(measurements: Measurements) -> Skeleton:
    """Split the sides between occupied stations and control points into chains and dead ends."""
    control = measurements.control
    carrying = control.keys() | measurements.circles.keys()
    neighbours = {
        start: [end for end in ends if end in carrying and not (start in control and end in control)]
        for start, ends in measurements.sides.items()
        if start in carrying
    }
    return skeleton_of(neighbours, set(control), measurements.occupation)


def skeleton_of(neighbours: dict[str, list[str]], control: set[str], occupation: Mapping[str, int]) -> Skeleton:
    """The same for any graph, which is used up. `occupation` numbers the stations as the crew went."""
    dead_ends = _cut_dead_ends(neighbours, control)
    order = sorted(neighbours, key=lambda name: occupation.get(name, len(neighbours)))
    nodes = [name for name in order if name not in control and len(neighbours[name]) > 2]
    ends = control | set(nodes)
    # Stations that are no end come last: they can only start a ring that has neither control nor node.
    starts = [name for name in order if name in ends] + order
    chains = [_as_walked(chain, occupation) for chain in _walk(neighbours, starts, ends)]
    return Skeleton(chains, nodes, dead_ends)


def _cut_dead_ends(neighbours: dict[str, list[str]], control: set[str]) -> dict[str, list[str]]:
    dead_ends = defaultdict(list)
    leaves = [name for name, found in neighbours.items() if len(found) == 1 and name not in control]
    while leaves:
        leaf = leaves.pop()
        if not neighbours[leaf]:
            continue
        parent = neighbours[leaf].pop()
        neighbours[parent].remove(leaf)
        dead_ends[parent].append(leaf)
        dead_ends[leaf].append(parent)
        if len(neighbours[parent]) == 1 and parent not in control:
            leaves.append(parent)
    return dict(dead_ends)


def _walk(neighbours: dict[str, list[str]], starts: list[str], ends: set[str]) -> Iterator[tuple[str, ...]]:
    """Use up the sides, chain by chain."""
    for start in starts:
        while neighbours[start]:
            chain = [start]
            while len(chain) == 1 or (chain[-1] not in ends and chain[-1] != start):
                following = neighbours[chain[-1]].pop(0)
                neighbours[following].remove(chain[-1])
                chain.append(following)
            yield tuple(chain)


def _as_walked(chain: tuple[str, ...], order: Mapping[str, int]) -> tuple[str, ...]:
    """Turn the chain so that it runs the way the crew went."""
    ranks = [order[name] for name in (chain[1:-1] if len(chain) > 3 else chain) if name in order]
    return chain[::-1] if len(ranks) > 1 and ranks[0] > ranks[-1] else chain


def longest_path(start: str, neighbours: dict[str, list[str]]) -> tuple[tuple[str, ...], set[str]]:
    """Return the path of most sides from a point of a tree, and all the points of the tree."""
    parents = {start: start}
    reached = [start]
    for name in reached:
        for neighbour in neighbours.get(name, ()):
            if neighbour not in parents:
                parents[neighbour] = name
                reached.append(neighbour)
    path = [reached[-1]]
    while path[-1] != start:
        path.append(parents[path[-1]])
    return tuple(reversed(path)), set(reached)


def bridges(links: Sequence[tuple[Hashable, Hashable]]) -> set[int]:
    """Return the indices of the links that lie in no loop. Nothing checks those."""
    around = defaultdict(list)
    for index, (start, end) in enumerate(links):
        around[start].append((end, index))
        around[end].append((start, index))
    depth: dict[Hashable, int] = {}
    highest: dict[Hashable, int] = {}
    found: set[int] = set()
    for root in (vertex for vertex in around if vertex not in depth):
        depth[root] = highest[root] = 0
        stack = [(root, -1, iter(around[root]))]
        while stack:
            vertex, arrival, onward = stack[-1]
            other, index = next(onward, (None, -1))
            if index < 0:
                stack.pop()
                if stack and highest[vertex] == depth[vertex]:
                    found.add(arrival)
                elif stack:
                    highest[stack[-1][0]] = min(highest[stack[-1][0]], highest[vertex])
            elif other not in depth:
                depth[other] = highest[other] = len(stack)
                stack.append((other, index, iter(around[other])))
            elif index != arrival:
                highest[vertex] = min(highest[vertex], depth[other])
    return found
