"""Leemann 1904: the angles remove the angular and the lateral misclosure, one scale factor the rest."""

import numpy as np

from traverses.engine.classical.closure import Closure, Distribution
from traverses.engine.classical.traverse import Traverse
from traverses.engine.classical.turn_and_stretch import turn_and_stretch, turning_of_sides
from traverses.engine.classical.working import LeemannWorking
from traverses.engine.options import Options
from traverses.engine.problems import refusal


def distribute(traverse: Traverse, closure: Closure, misclosure: complex, options: Options) -> Distribution:
    """v(i) = k1 + k2·r(i), where r(i) reaches from station i to the raw end point, projected on the chord."""
    chord = traverse.chord
    if not chord:
        raise refusal("leemann_ring", route=traverse.route.stations)
    raw = traverse.differences(traverse.angles) if traverse.anchors else closure.differences
    arms = (traverse.arms(raw) * abs(chord) / chord).real
    checked = traverse.checked_angles
    mean_arm = share = 0.0
    if closure.angular is not None:
        mean_arm, share = float(arms @ checked / checked.sum()), closure.angular / float(checked.sum())
    # In units of the chord, so that both parameters weigh alike in the solution.
    turning = turning_of_sides(traverse, (arms - mean_arm * checked) / abs(chord))
    turn, scale, differences = turn_and_stretch(traverse, closure.differences, turning, np.ones(len(turning)))
    k2 = turn / abs(chord)
    return Distribution(differences, leemann=LeemannWorking(tuple(arms.tolist()), share - k2 * mean_arm, k2, scale))
