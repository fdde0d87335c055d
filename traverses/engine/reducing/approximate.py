"""The first pass: places and heights that are good enough to reduce with. Six metres of height are 1 ppm."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

import numpy as np

from traverses.engine.geometry import Floats, position
from traverses.engine.observations import single_observations
from traverses.engine.options import Options, Reduction
from traverses.engine.problems import Problem, problem, refusal
from traverses.engine.reducing.lines import Ends
from traverses.engine.reductions import rise
from traverses.engine.survey import Sight, Survey, observed_names

_IGNORED = ("listed", "unused")


def given_places(survey: Survey) -> dict[str, complex]:
    """Of the observed points."""
    observed = observed_names(survey)
    return {
        point.name: position(point.east, point.north)
        for point in survey.points
        if point.east is not None and point.north is not None and point.role not in _IGNORED and point.name in observed
    }


def given_heights(survey: Survey) -> dict[str, float]:
    heights = {p.name: p.height for p in survey.points if p.height is not None and p.role_in_height not in _IGNORED}
    return {one.at[0]: one.value for one in survey.observations if one.kind == "height"} | heights


def approximate_places(survey: Survey, options: Options) -> dict[str, complex]:
    """The starting coordinates of least squares, which reach every form of traverse too."""
    # SciPy takes longer to load than a traverse to compute.
    from traverses.engine.least_squares.network import EAST, NORTH, build_network
    from traverses.engine.least_squares.starting.start import starting_estimate

    if not (observations := single_observations(survey, options).kept):
        return {}
    network = build_network(survey, observations)
    start = starting_estimate(network)
    places = start.estimate.coordinates[:, NORTH] + 1j * start.estimate.coordinates[:, EAST]
    placed = network.observed[:, EAST] & ~start.unplaced[:, EAST]
    return {network.points.names[point]: complex(places[point]) for point in np.flatnonzero(placed)}


def line_heights(
    ends: Sequence[Ends], survey: Survey, sights: Sequence[Sight], reduction: Reduction, warnings: list[Problem]
) -> Floats:
    """Return the height of the middle of each line above the ellipsoid. The sights are in face I."""
    raised: dict[frozenset[str], float] = {
        frozenset(one.at): (one.instrument_height + one.target_height) / 2
        for one in survey.observations
        if one.kind in ("distance", "slope_distance")
    }
    for sight in sights:
        if sight.distance is not None or sight.slope_distance is not None:
            raised[frozenset(sight[:2])] = ((sight.instrument_height or 0.0) + (sight.target_height or 0.0)) / 2
    heights, measured = _carried_heights(survey, sights), set().union(*raised)
    usual = reduction.mean_height
    if usual is None:
        known = [heights[name] for name in measured & heights.keys()]
        if measured and not known:
            raise refusal("height_needed")
        usual = fmean(known or [0.0])
        if unknown := measured - heights.keys():
            lacking = tuple(dict.fromkeys(name for pair in ends for name in pair if name in unknown))
            warnings.append(problem("mean_height_assumed", points=lacking, height=usual))
    middles = [
        (heights.get(a, usual) + heights.get(b, usual)) / 2 + raised.get(frozenset((a, b)), 0.0) for a, b in ends
    ]
    return np.array([middle + reduction.geoid_height for middle in middles])


def _carried_heights(survey: Survey, sights: Sequence[Sight]) -> dict[str, float]:
    heights = given_heights(survey)
    steps = [(one.at, one.value) for one in survey.observations if one.kind in ("height_difference", "vector_up")]
    for sight in sights if heights else ():
        if (up := rise(sight)) is not None:
            steps.append((sight[:2], up + (sight.instrument_height or 0.0) - (sight.target_height or 0.0)))
    around = defaultdict(list)
    for (start, end), up in steps:
        around[start].append((end, up))
        around[end].append((start, -up))
    reached = list(heights)
    for name in reached:
        for other, up in around[name]:
            if other not in heights:
                heights[other] = heights[name] + up
                reached.append(other)
    return heights
