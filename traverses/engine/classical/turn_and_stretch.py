"""Close a traverse exactly with two parameters: one that turns its sides and one that stretches them."""

import numpy as np

from traverses.engine.classical.traverse import Traverse
from traverses.engine.geometry import Floats, Positions
from traverses.engine.problems import refusal

_ROUNDS = 50


def turn_and_stretch(
    traverse: Traverse, differences: Positions, turning: Floats, stretching: Floats
) -> tuple[float, float, Positions]:
    """Solve Σ Δ·(1 + m·stretching)·exp(i·u·turning) = chord by Newton's method. Return u, m and the new Δ.

    The papers stop after one graphical pass, which leaves some millimetres open.
    """
    turn = stretch = 0.0
    settled = 1e-12 * traverse.lengths.sum()
    for _ in range(_ROUNDS):
        turned = differences * np.exp(1j * turn * turning)
        closed = turned * (1 + stretch * stretching)
        gap = (traverse.chord or 0j) - closed.sum()
        if abs(gap) < settled and abs(stretch) < 1:
            return turn, stretch, closed
        by_turn, by_stretch = 1j * (closed @ turning), turned @ stretching
        jacobian = [[by_turn.real, by_stretch.real], [by_turn.imag, by_stretch.imag]]
        step = np.linalg.lstsq(jacobian, [gap.real, gap.imag])[0]
        turn, stretch = turn + float(step[0]), stretch + float(step[1])
    raise refusal("cannot_close", route=traverse.route.stations)


def turning_of_sides(traverse: Traverse, angle_changes: Floats) -> Floats:
    """Return what changes of the angles do to the bearings of the sides."""
    return traverse.of_sides(traverse.bearings(traverse.angles + angle_changes) - traverse.bearings(traverse.angles))
