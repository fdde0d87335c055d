"""Close the lines of heights, and share each misclosure by the lengths of the legs."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from statistics import fmean

from traverses.engine.classical.graph import bridges
from traverses.engine.heights.legs import Legs
from traverses.engine.heights.working import HeightLeg, HeightLine
from traverses.engine.options import WEIGHT_EXPONENTS, NodeWeights

Chain = tuple[str, ...]

# A leg to a bench mark without a place in plan counts as this long.
_SHORTEST = 1.0


def _along(chain: Chain, legs: Legs) -> list[HeightLeg]:
    return [legs[start][end] for start, end in pairwise(chain)]


def _lengths(legs: Sequence[HeightLeg]) -> list[float]:
    return [max(leg.length or 0.0, _SHORTEST) for leg in legs]


def node_heights(
    chains: Sequence[Chain], legs: Legs, known: Mapping[str, float], weights: NodeWeights
) -> dict[str, float]:
    """The weighted means of all the nodes that a known height leads to."""
    onward: dict[str, list[str]] = {}
    for chain in chains:
        onward.setdefault(chain[0], []).append(chain[-1])
        onward.setdefault(chain[-1], []).append(chain[0])
    reached, numbers = [name for name in onward if name in known], dict[str, int]()
    for name in reached:
        for other in onward[name]:
            if other not in known and other not in numbers:
                numbers[other] = len(numbers)
                reached.append(other)
    if not numbers:
        return {}
    # Only nodes need SciPy, which takes longer to load than a traverse to compute.
    from traverses.engine.classical.weighted_means import GIVEN, Link, WeightedMeans

    links = []
    for chain in (chain for chain in chains if chain[0] in numbers or chain[-1] in numbers):
        run, start, end = _along(chain, legs), chain[0], chain[-1]
        difference = math.fsum(leg.mean for leg in run) + known.get(start, 0.0) - known.get(end, 0.0)
        weight = (sum(_lengths(run)) / 1000) ** -WEIGHT_EXPONENTS[weights]
        links.append(Link(numbers.get(start, GIVEN), numbers.get(end, GIVEN), difference, weight))
    return dict(zip(numbers, WeightedMeans(links, len(numbers)).values.real.tolist(), strict=True))


def close_lines(
    chains: Sequence[Chain], legs: Legs, known: Mapping[str, float], heights: dict[str, float]
) -> Iterator[tuple[HeightLine, list[HeightLeg]]]:
    """`heights` has the nodes, and gains the stations that it lacks. A ring shows its misclosure even without any."""
    as_one = dict.fromkeys(known, "")
    unchecked = bridges([(as_one.get(chain[0], chain[0]), as_one.get(chain[-1], chain[-1])) for chain in chains])
    for index, chain in enumerate(chains):
        start, end, run = heights.get(chain[0]), heights.get(chain[-1]), _along(chain, legs)
        if chain[0] != chain[-1] and (start is None or end is None):
            continue
        misclosure, lengths = (end or 0.0) - (start or 0.0) - math.fsum(leg.mean for leg in run), _lengths(run)
        line = HeightLine(
            *(chain, math.fsum(leg.length or 0.0 for leg in run), start, end),
            *(None if index in unchecked else misclosure, math.hypot(*(leg.sd for leg in run))),
        )
        rows, per_metre, name = [], misclosure / sum(lengths), line.name
        for leg, length in zip(run, lengths, strict=True):
            correction = per_metre * length
            if start is not None:
                before = heights[leg.start]
                correction = heights.setdefault(leg.end, before + leg.mean + correction) - before - leg.mean
            rows.append(leg._replace(correction=correction, height=heights.get(leg.end), line=name))
        yield line, rows


def hang_on(legs: Legs, heights: dict[str, float]) -> Iterator[HeightLeg]:
    """Carry the heights to the points that no line takes in. One that is shot from several stations gets the mean."""
    stations = [name for name in heights if name in legs]
    while stations:
        found: dict[str, list[HeightLeg]] = {}
        for leg in (leg for station in stations for leg in legs[station].values() if leg.end not in heights):
            found.setdefault(leg.end, []).append(leg)
        for target, shots in found.items():
            height = heights[target] = fmean([heights[leg.start] + leg.mean for leg in shots])
            for leg in shots:
                correction = height - heights[leg.start] - leg.mean if len(shots) > 1 else None
                yield leg._replace(correction=correction, height=height)
        stations = list(found)
