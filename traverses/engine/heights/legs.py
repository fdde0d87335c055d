"""Mean the height differences of each leg, first from each end and then both ways."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from statistics import fmean

from traverses.engine.heights.working import HeightLeg
from traverses.engine.precision import Precision
from traverses.engine.problems import Problem, problem
from traverses.engine.result import AdjustedObservation
from traverses.engine.survey import Observation

Legs = dict[str, dict[str, HeightLeg]]
"""By either end, then by the other."""

# Less than this is a carelessly taped height, which the misclosure judges; more is a wrong one.
_LEAST_DISCREPANCY = 0.03
_IN_SIGMAS = 8


def mean_legs(
    differences: Iterable[Observation | AdjustedObservation], places: Mapping[str, complex], precision: Precision
) -> Legs:
    """Repetitions share their taped heights and their refraction, so they do not make a leg more precise."""
    one_way = defaultdict(list)
    for one in differences:
        one_way[one.at].append(one)
    usual = precision.of_distance(0.0)
    means = {
        at: (fmean([one.value for one in found]), fmean([one.sd or usual for one in found]), found[0].origin)
        for at, found in one_way.items()
    }
    legs: Legs = defaultdict(dict)
    for (start, end), (forward, sd, origin) in means.items():
        length = abs(places[end] - places[start]) if start in places and end in places else None
        if back := means.get((end, start)):
            mean, sd = (forward - back[0]) / 2, math.hypot(sd, back[1]) / 2
            legs[start][end] = HeightLeg(start, end, origin, length, forward, -back[0], mean, sd)
        else:
            legs[start][end] = HeightLeg(start, end, origin, length, forward, None, forward, sd)
            legs[end][start] = HeightLeg(end, start, origin, length, None, -forward, -forward, sd)
    return dict(legs)


def disagreeing(legs: Iterable[HeightLeg]) -> Iterator[Problem]:
    """The discrepancy has twice the standard deviation of the mean."""
    wrong = [leg for leg in legs if abs(leg.discrepancy or 0.0) > max(_LEAST_DISCREPANCY, _IN_SIGMAS * leg.sd)]
    if wrong:
        worst = max(wrong, key=lambda leg: abs(leg.discrepancy or 0.0))
        sights = tuple(f"{leg.start}–{leg.end}" for leg in wrong)
        yield problem("heights_disagree", worst.origin, sights=sights, gap=abs(worst.discrepancy or 0.0))
