"""Find the datum defect from the data, and leave out what the observations do not determine."""

from dataclasses import dataclass, replace

import numpy as np

from traverses.engine.geometry import Mask
from traverses.engine.least_squares.datum import (
    FreePart,
    axis_masks,
    connected_parts,
    strongest_rows,
    unnoticed_motions,
)
from traverses.engine.least_squares.equations import Estimate
from traverses.engine.least_squares.network import EAST, HEIGHT, NONE, NORTH, PLAN, Network
from traverses.engine.least_squares.system import System
from traverses.engine.precision import Precision


@dataclass(frozen=True)
class Determined:
    system: System | None
    """None if nothing is left."""
    left_out: Mask
    """By coordinate."""
    local: tuple[bool, bool] = (False, False)
    """Whether the datum in plan, and in height, is an arbitrary one."""


def determine(
    network: Network, estimate: Estimate, precision: Precision, left_out: Mask, *, may_be_free: bool = True
) -> Determined:
    """`left_out` are the coordinates that are already known to be undetermined."""
    while len((network := network.only(~network.touching(left_out))).rows):
        system = System(network, estimate, precision)
        if not system.unknowns.count or not (moving := system.factor.undetermined()).any():
            return Determined(system, left_out)
        if (lone := _on_one_line(system)).any():
            left_out = left_out | lone
            continue
        local = _choose_datum(system, moving) if may_be_free else (False, False)
        if not (moving := _still_moving(system)).any():
            return Determined(system, left_out, local)
        lost = system.unknowns.by_point(moving.astype(float)) > 0
        lost[:, PLAN] = lost[:, PLAN].any(axis=1, keepdims=True)
        left_out = left_out | lost
    return Determined(None, left_out)


def _on_one_line(system: System) -> Mask:
    """The points that could slide even if all others were held. They must not get a say in the datum."""
    columns, lone = system.unknowns.coordinates, np.zeros(system.unknowns.coordinates.shape, dtype=bool)
    points = np.flatnonzero(columns[:, EAST] != NONE)
    if len(points):
        east, north, diagonal = columns[points, EAST], columns[points, NORTH], system.normal.diagonal()
        determinant = diagonal[east] * diagonal[north] - np.asarray(system.normal[east, north]) ** 2
        lone[points[determinant <= 1e-13 * system.scale[east] ** 2], PLAN] = True
    return lone


def _choose_datum(system: System, moving: Mask) -> tuple[bool, bool]:
    """Give each part with a defect its datum points. Without any control, the largest part is its own datum."""
    network, unknowns = system.network, system.unknowns
    named = unknowns.as_vector((network.points.roles == "free").astype(float)) > 0
    axes, parts = axis_masks(unknowns), []
    may_be_local, local = list(lacks_control(network)), [False, False]
    weighted = system.over_sd @ system.design
    for members in connected_parts(system.pattern, moving):
        own = [may and bool((axis & members).any()) for may, axis in zip(may_be_local, axes, strict=True)]
        if not any(own) and not (named & members).any():
            continue
        motions = unnoticed_motions(members, unknowns, system.estimate, weighted, system.scale)
        may_be_local = [may and not mine for may, mine in zip(may_be_local, own, strict=True)]
        for in_plan, in_height in dict.fromkeys(((False, False), (False, own[1]), (own[0], False), tuple(own))):
            in_datum = members & (named | (axes[0] & in_plan) | (axes[1] & in_height))
            if motions.shape[1] and strongest_rows(motions, in_datum) is not None:
                held = strongest_rows(motions, members & (axes[0] | axes[1]))
                assert held is not None
                parts.append(FreePart(members, motions.shape[1], in_datum, held))
                local = [local[0] or in_plan, local[1] or in_height]
                break
    system.free_parts = parts
    return local[0], local[1]


def lacks_control(network: Network) -> tuple[bool, bool]:
    given = network.observed & network.points.fixed
    given[network.rows.target[network.rows.are("east")], EAST] = True
    given[network.rows.target[network.rows.are("height")], HEIGHT] = True
    return bool(given[:, EAST].sum() < 2), not given[:, HEIGHT].any()


def _still_moving(system: System) -> Mask:
    system.refactor()
    moving = system.factor.undetermined()
    if not moving.any() or not system.free_parts:
        return moving
    # The held unknowns may lie in a part that swings, and then all the rest seems to. Try the best-tied place too.
    first_choice = system.free_parts
    system.free_parts = [_held_at_core(system, part) for part in first_choice]
    system.refactor()
    other = system.factor.undetermined()
    return other if other.sum() < moving.sum() else moving


def _held_at_core(system: System, part: FreePart) -> FreePart:
    coordinates = np.logical_or(*axis_masks(system.unknowns)) & part.members
    near = np.zeros(len(coordinates))
    near[np.argmax(system.pattern.diagonal() * coordinates)] = 1
    weighted = system.over_sd @ system.design
    motions = unnoticed_motions(part.members, system.unknowns, system.estimate, weighted, system.scale, part.defect)
    held = strongest_rows(motions, coordinates & (system.pattern @ near > 0))
    return part if held is None else replace(part, held=held)
