"""Points that the observations determine on paper, but barely in fact: near a danger circle, or where lines graze."""

import numpy as np
from scipy import sparse

from traverses.engine.geometry import Floats, Mask
from traverses.engine.least_squares.accuracy import point_ellipses
from traverses.engine.least_squares.network import NONE, PLAN
from traverses.engine.least_squares.system import System

_BARELY, _HOPELESS = 0.02, 0.1
"""Shares of the point's shortest sight."""
_LEAST_SEMI_AXIS = 0.5
_NEEDLE = 1000


def _shortest_sights(system: System) -> Floats:
    rows, shortest = system.network.rows, np.full(len(system.network.points.roles), np.inf)
    sighted = rows.in_plan & (rows.station != NONE) & (rows.target != NONE)
    for end in (rows.station, rows.target):
        np.minimum.at(shortest, end[sighted], system.geometry.slope[sighted])
    return shortest


def barely_determined(system: System, cofactors: sparse.csr_array) -> Mask:
    """By point."""
    major = point_ellipses(system, cofactors)[:, 0]
    return major > np.maximum(_BARELY * _shortest_sights(system), _LEAST_SEMI_AXIS)


def hopeless(system: System, cofactors: sparse.csr_array, *, has_converged: bool) -> Mask:
    """The coordinates whose ellipse is so long that the linear equations say nothing about them."""
    major, minor, _ = point_ellipses(system, cofactors).T
    if has_converged:
        weak = (major > np.maximum(_HOPELESS * _shortest_sights(system), _LEAST_SEMI_AXIS)) & (major > _NEEDLE * minor)
    else:
        # This is at the start, which may lie a little off the place where the point is undetermined.
        weak = (major > _LEAST_SEMI_AXIS / 5) & (major > _NEEDLE / 10 * minor)
    coordinates = np.zeros_like(system.network.observed)
    # A free datum hands some of a weak point's uncertainty on to all the others.
    coordinates[weak & (major > major[weak].max(initial=0) / 3), PLAN] = True
    return coordinates
