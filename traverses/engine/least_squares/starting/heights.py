"""Starting heights. Their equations are nearly linear, so any one way to each point will do."""

from collections import defaultdict

import numpy as np

from traverses.engine.geometry import Floats
from traverses.engine.least_squares.network import HEIGHT, NONE, PLAN, Network


def starting_heights(network: Network, coordinates: Floats) -> Floats:
    """A part without any given height starts from zero. A point that nothing leads to stays NaN."""
    rows, heights = network.rows, network.points.given[:, HEIGHT].copy()
    observed = rows.are("height")
    heights[rows.target[observed]] = rows.value[observed]
    around = defaultdict(list)
    for station, target, rise in _rises(network, coordinates):
        around[station].append((target, rise))
        around[target].append((station, -rise))
    found = {point: float(heights[point]) for point in np.flatnonzero(~np.isnan(heights)).tolist()}
    for seeds in (list(found), *([point] for point in around)):
        if seeds and seeds[0] in around and seeds[0] not in found:
            found[seeds[0]] = 0.0
        for point in seeds:
            for other, rise in around.get(point, ()):
                if other not in found:
                    found[other] = found[point] + rise
                    seeds.append(other)
    heights[list(found)] = list(found.values())
    return heights


def _rises(network: Network, coordinates: Floats) -> list[tuple[int, int, float]]:
    rows = network.rows
    rises = np.where(rows.are("height_difference", "vector_up"), rows.value, np.nan)
    zenith = rows.are("zenith") & (np.abs(np.sin(rows.value)) > 1e-3)
    level = np.hypot(*(coordinates[rows.target[zenith], PLAN] - coordinates[rows.station[zenith], PLAN]).T)
    rises[zenith] = level / np.tan(rows.value[zenith]) - rows.raised[zenith]
    usable = ~np.isnan(rises) & (rows.station != NONE)
    return list(zip(*(column[usable].tolist() for column in (rows.station, rows.target, rises)), strict=True))
