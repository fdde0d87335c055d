"""What one more sight would do: for the accuracy of a point, and for the points that are undetermined."""

from typing import NamedTuple

import numpy as np

from traverses.engine.geometry import SAME_PLACE, Floats, Indices, Mask
from traverses.engine.least_squares.equations import Geometry, Unknowns
from traverses.engine.least_squares.network import EAST, NONE, PLAN
from traverses.engine.least_squares.system import System
from traverses.engine.least_squares.weights import standard_deviations
from traverses.engine.planning.plan import Plan

MOST_POINTS = 300
"""Both ends of a sight are among this many points, the nearest to the one in question."""
_AT_ONCE = 2000
_WITHOUT_HEIGHTS = [0, 1, 3, 4, 8]
_NOTHING = 1e-8


class Candidates(NamedTuple):
    ends: Indices
    kinds: Mask
    """Direction and distance, as far as the plan lacks them."""


def candidates(plan: Plan, reach: float, centre: int, among: Mask) -> Candidates:
    """Control that the plan sights only by directions is taken for a spire: no station, and no prism."""
    places, rows = plan.estimate.coordinates[:, PLAN], plan.network.rows
    nearest = np.argsort(np.hypot(*(places - places[centre]).T), kind="stable")
    points = np.sort(nearest[among[nearest] & (nearest < len(plan.points))][:MOST_POINTS])
    ends = np.column_stack((points.repeat(len(points)), np.tile(points, len(points))))
    ends = ends[((lengths := plan.lengths(ends)) <= reach) & (lengths >= SAME_PLACE)]
    is_distance, numbers = rows.are("distance"), np.arange(len(places))
    is_spire = plan.places.fixed[:, EAST] & np.isin(numbers, rows.target)
    is_spire &= ~np.isin(numbers, np.append(rows.station, rows.target[is_distance]))
    planned, wanted = rows.station * len(places) + rows.target, ends[:, 0] * len(places) + ends[:, 1]
    kinds = np.column_stack([~np.isin(wanted, planned[own]) for own in (~is_distance, is_distance)])
    kinds[:, 1] &= ~is_spire[ends[:, 1]]
    # The first direction of a set says nothing, and the distance can be had from the other end.
    has_set = np.isin(numbers, rows.circle)
    has_set[NONE] = False
    is_better_reversed = ~has_set[ends[:, 0]] & (has_set[ends[:, 1]] | (ends[:, 0] > ends[:, 1]))
    is_better_reversed &= ~np.isin(ends[:, 1] * len(places) + ends[:, 0], planned[is_distance])
    kept = kinds.any(axis=1) & ~is_spire[ends[:, 0]] & ~is_better_reversed
    return Candidates(ends[kept], kinds[kept])


def _equations(plan: Plan, ends: Indices, useful: Mask, unknowns: Unknowns) -> tuple[Indices, Floats]:
    """The columns and derivatives of each sight's direction and distance, over their standard deviations."""
    geometry = Geometry(plan.network_of(ends, np.ones(ends.shape, dtype=bool)), plan.estimate)
    columns, values = geometry.derivatives(unknowns)
    columns, values = columns[:, _WITHOUT_HEIGHTS], values[:, _WITHOUT_HEIGHTS]
    values = values * (columns != NONE) * (useful.ravel() / standard_deviations(geometry, plan.precision))[:, None]
    return columns[::2], values.reshape(len(ends), 2, -1)


def errors_after(plan: Plan, system: System, point: int, extra: Candidates) -> Floats:
    """The point's position error with each sight added: Q − QAᵀ(I + AQAᵀ)⁻¹AQ, with A over its deviations."""
    useful = extra.kinds.copy()
    useful[:, 0] &= system.unknowns.orientations[extra.ends[:, 0]] != NONE
    columns, values = _equations(plan, extra.ends, useful, system.unknowns)
    own = system.unknowns.coordinates[point, PLAN]
    needed = np.unique(np.append(columns[columns != NONE], own))
    unit = np.zeros((system.unknowns.count, len(needed)))
    unit[needed, np.arange(len(needed))] = 1
    cofactors = system.cofactors_times(unit)[needed]
    columns, own = np.searchsorted(needed, columns), np.searchsorted(needed, own)
    inner = np.eye(2) + values @ cofactors[columns[:, :, None], columns[:, None, :]] @ values.mT
    towards = values @ cofactors[:, own][columns]
    gains = (towards * np.linalg.solve(inner, towards)).sum(axis=(1, 2))
    return np.asarray(np.sqrt((cofactors[own, own].sum() - gains).clip(0)))


def newly_determined(plan: Plan, extra: Candidates) -> Mask:
    """Tell, by sight and undetermined point, whether the sight stops all the motions that move the point."""
    unknowns = _loose_unknowns(plan)
    design = Geometry(plan.network, plan.estimate).design(unknowns)
    design = design[np.diff(design.indptr) > 0].toarray()
    # An orientation is counted in metres at the end of a usual sight, so that all columns are of one size.
    usual = float(np.median(plan.lengths(extra.ends)))
    size = np.where(np.arange(unknowns.count) < 2 * plan.undetermined.sum(), 1, 1 / usual)
    _, strengths, axes = np.linalg.svd(np.vstack((_unit_rows(design * size), np.zeros((unknowns.count,) * 2))), False)
    motions = axes[strengths < _NOTHING].T
    of_points = motions[: 2 * plan.undetermined.sum()]
    moving = (of_points**2).reshape(len(of_points) // 2, -1).sum(axis=1)
    useful = extra.kinds.copy()
    useful[:, 0] &= np.isin(extra.ends[:, 0], plan.network.rows.circle)
    columns, values = _equations(plan, extra.ends, useful, unknowns)
    values = _unit_rows(values * size[columns][:, None, :])
    found = np.zeros((len(columns), len(moving)), dtype=bool)
    for start in range(0, len(columns), _AT_ONCE):
        part = slice(start, start + _AT_ONCE)
        stopped = _orthonormal(values[part] @ motions[columns[part]])
        still = (stopped.reshape(2 * len(stopped), -1) @ of_points.T).reshape(len(stopped), 2, -1, 2) ** 2
        found[part] = (still.sum(axis=(1, 3)) > moving * (1 - 1e-10)) & (moving > _NOTHING**2)
    return found


def _loose_unknowns(plan: Plan) -> Unknowns:
    """The undetermined points, and after them the orientations of the sets that they are in."""
    loose = np.zeros(plan.estimate.coordinates.shape, dtype=bool)
    loose[plan.undetermined, PLAN] = True
    in_use = np.isin(np.arange(len(loose)), plan.network.rows.circle[plan.network.touching(loose)])
    in_use[NONE] = False
    return Unknowns.numbered(loose, in_use)


def _unit_rows(rows: Floats) -> Floats:
    """Rows that are all but zero become zero."""
    lengths = np.linalg.norm(rows, axis=-1, keepdims=True)
    return np.asarray(rows / np.where(lengths > _NOTHING, lengths, np.inf))


def _orthonormal(pairs: Floats) -> Floats:
    first = _unit_rows(pairs[:, 0])
    second = _unit_rows(pairs[:, 1] - first * (first * pairs[:, 1]).sum(axis=1, keepdims=True))
    return np.stack((first, second), axis=1)
