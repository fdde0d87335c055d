"""Ellipses of points and of pairs, Kovarik's quick value, and external reliability."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from traverses.engine.geometry import Floats, Indices
from traverses.engine.least_squares.cofactors import products_on
from traverses.engine.least_squares.network import EAST, HEIGHT, NONE, NORTH, PLAN
from traverses.engine.least_squares.residuals import Residuals
from traverses.engine.least_squares.system import System


def _entries(matrix: sparse.csr_array, rows: Indices, columns: Indices) -> Floats:
    """Zero where either index is NONE."""
    present, values = (rows != NONE) & (columns != NONE), np.zeros(len(rows))
    if present.any():
        values[present] = matrix[rows[present], columns[present]]
    return values


def _plan_block(cofactors: sparse.csr_array, first: Indices, second: Indices) -> Floats:
    """The symmetric part of the 2 × 2 blocks between points: east–east, north–north and east–north."""
    east, north, mixed, other = (
        _entries(cofactors, first[:, one], second[:, two])
        for one, two in ((EAST, EAST), (NORTH, NORTH), (EAST, NORTH), (NORTH, EAST))
    )
    return np.array([east, north, (mixed + other) / 2])


def _ellipses(blocks: Floats) -> Floats:
    """Return the semi-axes and the bearing of the major one, as columns."""
    east, north, mixed = blocks
    mean, half_gap = (east + north) / 2, np.hypot((north - east) / 2, mixed)
    axes = np.sqrt(np.maximum([mean + half_gap, mean - half_gap], 0))
    return np.column_stack((*axes, np.arctan2(2 * mixed, north - east) / 2 % math.pi))


def point_ellipses(system: System, cofactors: sparse.csr_array) -> Floats:
    columns = system.unknowns.coordinates
    return _ellipses(_plan_block(cofactors, columns, columns))


@dataclass(frozen=True)
class Accuracies:
    sd: Floats
    """By coordinate; NaN where it is no unknown."""
    ellipses: Floats
    quick: Floats
    pairs: Indices
    """The points that an observation joins in plan, of which at least one is new."""
    relative_ellipses: Floats


def accuracies(residuals: Residuals, scale: float) -> Accuracies:
    """`scale` multiplies all standard deviations."""
    system, cofactors = residuals.system, residuals.cofactors * scale**2
    columns = system.unknowns.coordinates
    own, pairs = _plan_block(cofactors, columns, columns), _joined_pairs(system)
    between = _plan_block(cofactors, columns[pairs[:, 0]], columns[pairs[:, 1]])
    sd = np.where(columns == NONE, np.nan, np.sqrt(system.unknowns.by_point(cofactors.diagonal()).clip(0)))
    relative = _ellipses(own[:, pairs[:, 0]] + own[:, pairs[:, 1]] - 2 * between)
    return Accuracies(sd, _ellipses(own), scale * _quick_position_errors(system), pairs, relative)


def _joined_pairs(system: System) -> Indices:
    rows, is_new = system.network.rows, system.unknowns.coordinates[:, EAST] != NONE
    legs = np.concatenate([np.column_stack((rows.station, end))[rows.in_plan] for end in (rows.target, rows.backsight)])
    legs = np.sort(legs[(legs != NONE).all(axis=1) & is_new[legs].any(axis=1)], axis=1)
    return np.column_stack(np.divmod(np.unique(legs[:, 0] * len(is_new) + legs[:, 1]), len(is_new)))


def _quick_position_errors(system: System) -> Floats:
    """M ≈ 2/√T with T = Σ p/s², which is the trace of the point's normal equations (Kovarik 1968).

    Eliminating the orientation of a set observed at the point takes the weighted mean off its coefficients.
    """
    rows, columns, diagonal = system.network.rows, system.unknowns.coordinates, system.normal.diagonal()
    applies = columns[:, EAST] != NONE
    for end in rows.ends:
        applies[end[rows.in_plan & ~rows.are("direction", "angle", "azimuth", "zenith")]] = False
    total = system.unknowns.by_point(diagonal)[:, PLAN].sum(axis=1)
    own_sets = applies[rows.station] & (rows.circle != NONE)
    circles, first = np.unique(rows.circle[own_sets], return_index=True)
    stations, zeros = rows.station[own_sets][first], system.unknowns.orientations[circles]
    for axis in (EAST, NORTH):
        np.subtract.at(total, stations, _entries(system.normal, columns[stations, axis], zeros) ** 2 / diagonal[zeros])
    return 2 / np.sqrt(np.where(applies & (total > 0), total, np.nan))


def effects(residuals: Residuals, *, on_all_points: bool) -> tuple[Floats, Floats]:
    """Return how far each observation's minimal detectable bias moves its own points, and each point's worst shift.

    A point that an uncontrolled observation can move has no worst shift: NaN.
    """
    system, count = residuals.system, len(residuals.values)
    bias = np.where(residuals.controlled, residuals.detectable, system.sd * ~system.network.rows.held)
    biased = sparse.diags_array(bias) @ residuals.weighted_design
    shifts = products_on(biased, residuals.cofactors)
    in_plan, in_space = (_distances(shifts, system, axes) for axes in ((EAST, NORTH), (EAST, NORTH, HEIGHT)))
    own = in_space.max(axis=1).toarray().reshape(count)
    if on_all_points and system.unknowns.count:
        worst, loose = _worst_shifts(biased, residuals)
    else:
        worst, loose = (_column_maxima(in_plan, chosen) for chosen in (residuals.controlled, ~residuals.controlled))
    # An uncontrolled observation was tried with one standard deviation, to see which points depend on it.
    noticeable = 0.05 * np.sqrt(system.unknowns.by_point(residuals.cofactors.diagonal())[:, PLAN].clip(0).sum(axis=1))
    return np.where(residuals.controlled, own, np.nan), np.where(loose > np.maximum(noticeable, 1e-9), np.nan, worst)


def _gathering(system: System, axes: tuple[int, ...]) -> sparse.csr_array:
    """Sums the unknowns of these axes by point."""
    columns = system.unknowns.coordinates[:, axes]
    points = np.nonzero(columns != NONE)[0]
    shape = (system.unknowns.count, len(columns))
    return sparse.csr_array((np.ones(len(points)), (columns[columns != NONE], points)), shape=shape)


def _distances(shifts: sparse.csr_array, system: System, axes: tuple[int, ...]) -> sparse.csr_array:
    return (shifts.power(2) @ _gathering(system, axes)).sqrt()


def _column_maxima(matrix: sparse.csr_array, rows: np.ndarray) -> Floats:
    chosen, maxima = matrix[rows], np.zeros(matrix.shape[1])
    np.maximum.at(maxima, chosen.indices, chosen.data)
    return maxima


def _worst_shifts(biased: sparse.csr_array, residuals: Residuals) -> tuple[Floats, Floats]:
    """Solve for two columns of Q at a time, so the time grows with the square of the size."""
    system = residuals.system
    columns = system.unknowns.coordinates[:, PLAN]
    worst, loose = np.zeros(len(columns)), np.zeros(len(columns))
    new = np.flatnonzero(columns[:, EAST] != NONE)
    for points in np.array_split(new, len(new) // 50 + 1):
        unit = np.zeros((system.unknowns.count, 2 * len(points)))
        unit[columns[points].ravel(), np.arange(unit.shape[1])] = 1
        shifts = biased @ system.cofactors_times(unit)
        distances = np.hypot(shifts[:, ::2], shifts[:, 1::2])
        worst[points] = distances[residuals.controlled].max(axis=0, initial=0)
        loose[points] = distances[~residuals.controlled].max(axis=0, initial=0)
    return worst, loose
