"""Starting heights. Their equations are nearly linear, so they need only be free of gross blunders."""

from collections import defaultdict
from statistics import median_low

import numpy as np

from traverses.engine.geometry import Floats
from traverses.engine.least_squares.network import HEIGHT, NONE, PLAN, Network

_SWEEPS = 3

_Rises = dict[int, list[tuple[int, float]]]


def starting_heights(network: Network, coordinates: Floats, known: Floats) -> Floats:
    """A part without any known height starts from zero. A point that nothing leads to stays NaN.

    So does a part that only slope distances tie to the rest: they do not tell up from down.
    """
    rows, heights = network.rows, known.copy()
    observed = rows.are("height")
    heights[rows.target[observed]] = rows.value[observed]
    around: _Rises = defaultdict(list)
    for station, target, rise in _rises(network, coordinates):
        around[station].append((target, rise))
        around[target].append((station, -rise))
    has_height = ~np.isnan(heights) & network.observed[:, HEIGHT]
    found = _spread({point: float(heights[point]) for point in np.flatnonzero(has_height).tolist()}, around)
    slopes, seen = defaultdict(list), set(found)
    for station, target in zip(*(end[rows.are("slope_distance")].tolist() for end in rows.ends[:2]), strict=True):
        slopes[station].append(target)
        slopes[target].append(station)
    for point in around:
        if point not in seen:
            part = _spread({point: 0.0}, around)
            seen |= part.keys()
            if not found or all(other in part for member in part for other in slopes[member]):
                found |= part
    if rows.are("zenith").any():
        _outvote_blunders(found, around, [point for point in found if not has_height[point]])
    heights[list(found)] = list(found.values())
    return heights


def _spread(found: dict[int, float], around: _Rises) -> dict[int, float]:
    for point in (queue := list(found)):
        for other, rise in around.get(point, ()):
            if other not in found:
                ways = [found[third] - step for third, step in around[other] if third in found]
                found[other] = median_low(ways) if len(ways) > 2 else found[point] + rise
                queue.append(other)
    return found


def _outvote_blunders(found: dict[int, float], around: _Rises, points: list[int]) -> None:
    for _ in range(_SWEEPS):
        for point in points:
            found[point] = median_low([found[other] - rise for other, rise in around[point]])


def _rises(network: Network, coordinates: Floats) -> list[tuple[int, int, float]]:
    rows = network.rows
    rises = np.where(rows.are("height_difference", "vector_up"), rows.value, np.nan)
    zenith = rows.are("zenith") & (np.abs(np.sin(rows.value)) > 1e-3)
    level = np.hypot(*(coordinates[rows.target[zenith], PLAN] - coordinates[rows.station[zenith], PLAN]).T)
    rises[zenith] = level / np.tan(rows.value[zenith]) - rows.raised[zenith]
    usable = ~np.isnan(rises) & (rows.station != NONE)
    return list(zip(*(column[usable].tolist() for column in (rows.station, rows.target, rises)), strict=True))
