"""Gauss–Newton iteration."""

import numpy as np

from traverses.engine.geometry import Floats
from traverses.engine.least_squares.equations import Geometry
from traverses.engine.least_squares.system import System

MOST_ITERATIONS = 80
_SETTLED = 1e-5
_SAFE_TURN = 0.01
_SHORTEST_STEP = 1 / 256


def iterate(system: System, reference: Floats, most: int = MOST_ITERATIONS, settled: float = _SETTLED) -> int | None:
    """Move the system to its solution. Return the number of steps, or None if it has not settled within `most`."""
    for number in range(1, most + 1):
        step = system.step(reference)
        if not np.isfinite(step).all():
            return None
        if np.abs(system.unknowns.by_point(step)).max() < settled:
            # So small a step changes the residuals, and the matrices not to speak of.
            system.estimate = system.unknowns.moved(system.estimate, step)
            system.geometry = Geometry(system.network, system.estimate)
            return number
        _advance(system, step)
    return None


def _advance(system: System, step: Floats) -> None:
    """Take the step, or as much of it as makes the fit better: a blunder can throw a whole step far off."""
    before, share = system.square_sum(system.geometry.residuals), 1.0
    # Held values and the datum may rightly make the fit worse, and a small step cannot go astray.
    is_safe = _turn(system, step) < _SAFE_TURN
    while True:
        estimate = system.unknowns.moved(system.estimate, share * step)
        geometry = Geometry(system.network, estimate)
        if is_safe or share <= _SHORTEST_STEP or system.square_sum(geometry.residuals) <= before:
            return system.linearize(estimate, geometry)
        share /= 2


def _turn(system: System, step: Floats) -> float:
    """The largest movement of a target against its station, over the length of the sight."""
    moves, rows = system.unknowns.by_point(step), system.network.rows
    relative = np.abs(moves[rows.target] - moves[rows.station]).max(axis=1)
    return float((relative / np.maximum(system.geometry.slope, 1)).max())
