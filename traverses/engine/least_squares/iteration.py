"""Gauss–Newton iteration."""

import math

import numpy as np

from traverses.engine.geometry import Floats
from traverses.engine.least_squares.equations import Geometry
from traverses.engine.least_squares.system import System

MOST_ITERATIONS = 80
_SETTLED = 1e-5
_SAFE_TURN = 0.01
_SHORTEST_STEP = 1 / 256
_PLAIN_STEPS, _REMEMBERED = 5, 5
# With a σ0 ratio beyond this, the coordinates mean nothing and need not settle to a hundredth of a millimetre.
_HOPELESS = 30


def iterate(system: System, reference: Floats, most: int = MOST_ITERATIONS) -> int | None:
    """Move the system to its solution. Return the number of steps, or None if it has not settled within `most`."""
    history: list[tuple[Floats, Floats]] = []
    travelled = np.zeros(system.unknowns.count)
    for number in range(1, most + 1):
        step, before = system.step(reference), system.square_sum(system.geometry.residuals)
        if not np.isfinite(step).all():
            return None
        ratio = math.sqrt(max(before, 0) / max(system.redundancy, 1))
        if np.abs(system.unknowns.by_point(step)).max() < _SETTLED * min(max(1, ratio / _HOPELESS), 1000):
            # So small a step changes the residuals, and the matrices not to speak of.
            system.estimate = system.unknowns.moved(system.estimate, step)
            system.geometry = Geometry(system.network, system.estimate)
            return number
        history = [*history[-_REMEMBERED:], (travelled, step)]
        if number > _PLAIN_STEPS and _improves(system, leap := _extrapolated(history, system.scale), before):
            travelled = travelled + leap
        else:
            travelled = travelled + _advance(
                system, step, before, may_worsen=number <= _PLAIN_STEPS or ratio < _HOPELESS
            )
    return None


def _extrapolated(history: list[tuple[Floats, Floats]], scale: Floats) -> Floats:
    """Anderson's mixing of the last steps. With a blunder's large residuals, plain ones swing to and fro or creep."""
    places, steps = (np.array(part) for part in zip(*history, strict=True))
    moved, changed, size = np.diff(places, axis=0), np.diff(steps, axis=0), np.sqrt(scale)
    shares = np.linalg.lstsq((changed * size).T, steps[-1] * size, rcond=1e-8)[0]
    return np.asarray(steps[-1] - shares @ (moved + changed))


def _improves(system: System, step: Floats, before: float) -> bool:
    """Take the step if it makes the fit better."""
    estimate = system.unknowns.moved(system.estimate, step)
    geometry = Geometry(system.network, estimate)
    if is_better := system.square_sum(geometry.residuals) <= before * (1 + 1e-12):
        system.linearize(estimate, geometry)
    return is_better


def _advance(system: System, step: Floats, before: float, *, may_worsen: bool) -> Floats:
    """Take the step, or as much of it as makes the fit better: a blunder can throw a whole step far off."""
    # Held values and the datum may rightly make the fit worse, and a small step cannot go astray.
    share, is_safe = 1.0, may_worsen and _turn(system, step) < _SAFE_TURN
    while not is_safe and share > _SHORTEST_STEP:
        if _improves(system, share * step, before):
            return share * step
        share /= 2
    system.linearize(system.unknowns.moved(system.estimate, share * step))
    return share * step


def _turn(system: System, step: Floats) -> float:
    """The largest movement of a target against its station, over the length of the sight."""
    moves, rows = system.unknowns.by_point(step), system.network.rows
    relative = np.abs(moves[rows.target] - moves[rows.station]).max(axis=1)
    return float((relative / np.maximum(system.geometry.slope, 1)).max())
