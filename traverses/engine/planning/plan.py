"""A plan, and the network that it would give if it were measured without error."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from traverses.engine.geometry import SAME_PLACE, Floats, Indices, Mask
from traverses.engine.least_squares.determinacy import determine
from traverses.engine.least_squares.equations import Estimate
from traverses.engine.least_squares.network import EAST, KINDS, NONE, PLAN, Network, Points, Rows
from traverses.engine.precision import Precision
from traverses.engine.survey import Observation


class PlannedPoint(NamedTuple):
    name: str
    east: float
    north: float
    fixed: bool


class PlannedSight(NamedTuple):
    """One way only. All the directions of a station are one set."""

    station: str
    target: str
    direction: bool = True
    distance: bool = True


class Plan:
    """Points are numbered in their order, and each station's set has the station's number."""

    def __init__(self, points: Sequence[PlannedPoint], sights: Sequence[PlannedSight], precision: Precision) -> None:
        named = {point.name: point for point in reversed(points) if math.isfinite(point.east + point.north)}
        self.points, self.sights, self.precision = list(reversed(named.values())), sights, precision
        self.numbers = {point.name: number for number, point in enumerate(self.points)}
        coordinates = np.array([*((point.east, point.north, 0) for point in self.points), (0, 0, 0)], dtype=float)
        roles = np.array([*(("fixed" if point.fixed else "new",) * 3 for point in self.points), ("new",) * 3])
        self.places = Points(list(self.numbers), coordinates, roles)
        self.estimate = Estimate(coordinates, np.zeros(len(coordinates)))
        ends = np.array([[self.numbers.get(name, NONE) for name in sight[:2]] for sight in sights], dtype=np.intp)
        self.ends: Indices = ends.reshape(-1, 2)
        self.usable: Mask = (self.ends != NONE).all(axis=1) & (self.lengths(self.ends) >= SAME_PLACE)
        kinds = np.array([sight[2:] for sight in sights], dtype=bool).reshape(-1, 2)
        self.network = self.network_of(self.ends, kinds & self.usable[:, None])
        nothing = np.zeros(coordinates.shape, dtype=bool)
        found = determine(self.network, self.estimate, precision, nothing, may_be_free=False)
        self.system, self.left_out = found.system, found.left_out

    def lengths(self, ends: Indices) -> Floats:
        places = self.estimate.coordinates[:, PLAN]
        return np.asarray(np.hypot(*(places[ends[:, 1]] - places[ends[:, 0]]).T))

    def network_of(self, ends: Indices, kinds: Mask) -> Network:
        """`kinds` tells whether each sight has a direction and a distance, whose sources are 2i and 2i + 1."""
        source = np.flatnonzero(kinds)
        own, is_direction, zeros = ends[source // 2], source % 2 == 0, np.zeros(len(source))
        east, north = (self.estimate.coordinates[own[:, 1], PLAN] - self.estimate.coordinates[own[:, 0], PLAN]).T
        rows = Rows(
            source=source,
            kind=np.where(is_direction, KINDS.index("direction"), KINDS.index("distance")),
            station=own[:, 0],
            target=own[:, 1],
            backsight=np.full(len(source), NONE),
            circle=np.where(is_direction, own[:, 0], NONE),
            value=np.where(is_direction, np.arctan2(east, north) % math.tau, np.hypot(east, north)),
            sd=zeros + np.nan,
            constant=zeros,
            raised=zeros,
        )
        return Network(self.places, rows, circles=len(self.points))

    @cached_property
    def observations(self) -> list[Observation]:
        """By source, with a zero for what is not planned."""
        values = np.zeros(2 * len(self.sights))
        values[self.network.rows.source] = self.network.rows.value
        return [
            Observation("distance" if source % 2 else "direction", self.sights[source // 2][:2], value, setup=station)
            for source, (value, station) in enumerate(
                zip(values.tolist(), self.ends[:, 0].repeat(2).tolist(), strict=True)
            )
        ]

    @cached_property
    def undetermined(self) -> Mask:
        """By point."""
        undetermined: Mask = ~self.places.fixed[:, EAST]
        if self.system:
            undetermined &= self.system.unknowns.coordinates[:, EAST] == NONE
        undetermined[NONE] = False
        return undetermined
