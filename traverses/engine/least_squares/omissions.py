"""Say which points get no coordinates, and what they lack."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from traverses.engine.geometry import Mask
from traverses.engine.least_squares.network import EAST, HEIGHT, NONE, Network
from traverses.engine.problems import Problem, problem
from traverses.engine.survey import Observation


def explain_omissions(
    network: Network, observations: Sequence[Observation], left_out: Mask, two_solutions: set[int]
) -> Iterator[Problem]:
    names, rows = network.points.names, network.rows
    chosen = network.touching(left_out) & rows.in_plan
    lost, touching = set(np.flatnonzero(left_out[:, EAST]).tolist()), defaultdict(list)
    for source, *ends in zip(*(column[chosen].tolist() for column in (rows.source, *rows.ends)), strict=True):
        for point in lost.intersection(ends):
            touching[point].append((source, set(ends) - {NONE}))
    seen: set[int] = set()
    for first in sorted(lost & touching.keys()):
        if first in seen:
            continue
        group, sources, ties = [first], set(), set[int]()
        seen.add(first)
        for point in group:
            for source, others in touching[point]:
                sources.add(source)
                ties |= others - lost
                group += sorted(others & lost - seen)
                seen |= others & lost
        own = [observations[source] for source in sorted(sources)]
        points, tied_to = tuple(names[point] for point in group), tuple(names[point] for point in sorted(ties))
        if two := tuple(names[point] for point in group if point in two_solutions):
            yield problem("two_solutions", own[0].origin, points=two, all=points)
        elif len(group) == 1:
            yield problem(_lack(points[0], own, len(ties)), own[0].origin, point=points[0], others=tied_to)
        else:
            code = ("part_apart", "part_on_one_point", "part_too_weak")[min(len(ties), 2)]
            yield problem(code, own[0].origin, points=points, others=tied_to)
    without_height = np.flatnonzero(left_out[:, HEIGHT] & ~left_out[:, EAST]).tolist()
    if two := tuple(names[point] for point in without_height if point in two_solutions):
        yield problem("two_heights", points=two)
    if none := tuple(names[point] for point in without_height if point not in two_solutions):
        yield problem("heights_undetermined", points=none)


def _lack(name: str, own: Sequence[Observation], ties: int) -> str:
    lengths = [one for one in own if one.kind in ("distance", "slope_distance")]
    if len(lengths) == len(own):
        return "lacks_direction"
    if lengths:
        return "lacks_orientation"
    if all(one.at[0] == name for one in own):
        return "on_danger_circle" if ties >= 3 else "lacks_target"
    return "lacks_distance" if ties < 2 else "rays_do_not_cross"
