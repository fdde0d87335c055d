"""The observation equations: each observation as a function of the coordinates, and its derivatives."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from traverses.engine.geometry import Floats, Indices, Mask
from traverses.engine.least_squares.network import EAST, HEIGHT, NONE, NORTH, PLAN, Network, Rows
from traverses.engine.survey import Kind

# Keeps a leg of no length from dividing by zero; such a leg is refused elsewhere.
_TINY = 1e-20
_ALONG_AXIS: dict[int, tuple[Kind, ...]] = {
    EAST: ("east", "vector_east"),
    NORTH: ("north", "vector_north"),
    HEIGHT: ("height", "vector_up", "height_difference"),
}


@dataclass(frozen=True)
class Estimate:
    coordinates: Floats
    """East, north and height of each point; zero where it has none."""
    orientations: Floats
    """The bearing of each set's zero, and a spare zero."""


@dataclass(frozen=True)
class Unknowns:
    """The column of each coordinate and each orientation, or NONE."""

    coordinates: Indices
    orientations: Indices
    count: int

    @classmethod
    def of(cls, network: Network, estimate: Estimate) -> "Unknowns":
        in_use = np.zeros(len(estimate.orientations), dtype=bool)
        in_use[network.rows.circle] = True
        in_use[NONE] = False
        return cls.numbered(network.observed & ~network.points.fixed, in_use)

    @classmethod
    def numbered(cls, coordinates: Mask, orientations: Mask) -> "Unknowns":
        unknown = np.concatenate((coordinates.ravel(), orientations))
        columns = np.where(unknown, np.cumsum(unknown) - 1, NONE)
        size = coordinates.size
        return cls(columns[:size].reshape(-1, 3), columns[size:], int(unknown.sum()))

    def by_point(self, values: Floats) -> Floats:
        """Arrange a vector of the unknowns like the coordinates, with zero for those that are held."""
        return np.append(values, 0)[self.coordinates]

    def as_vector(self, by_point: Floats) -> Floats:
        vector = np.zeros(self.count + 1)
        vector[self.coordinates] = by_point
        return vector[:-1]

    def moved(self, estimate: Estimate, step: Floats) -> Estimate:
        padded = np.append(step, 0)
        return Estimate(
            estimate.coordinates + padded[self.coordinates], estimate.orientations + padded[self.orientations]
        )


def wrapped(angles: Floats) -> Floats:
    return (angles + math.pi) % math.tau - math.pi


class Geometry:
    """The legs of all observations at one estimate."""

    def __init__(self, network: Network, estimate: Estimate) -> None:
        rows, places = network.rows, estimate.coordinates
        self.rows, self.bend, self.orientations = rows, network.bend, estimate.orientations
        self.has_target, self.has_backsight = rows.target != NONE, rows.backsight != NONE
        self.forward = (places[rows.target] - places[rows.station]) * self.has_target[:, None]
        self.forward[:, HEIGHT] += rows.raised * rows.are("slope_distance", "zenith")
        self.back = (places[rows.backsight, PLAN] - places[rows.station, PLAN]) * self.has_backsight[:, None]
        self.level = np.hypot(self.forward[:, EAST], self.forward[:, NORTH]) + _TINY
        self.back_level = np.hypot(*self.back.T) + _TINY
        self.slope = np.hypot(self.level, self.forward[:, HEIGHT])
        self.turning = rows.are("direction", "angle", "bearing", "azimuth")

    @cached_property
    def residuals(self) -> Floats:
        """Computed minus observed."""
        rows, (east, north, up) = self.rows, self.forward.T
        # Adding zero turns −0 into 0, whose bearing is not a half circle.
        turned = np.arctan2(east, north + 0.0) - np.arctan2(self.back[:, EAST], self.back[:, NORTH] + 0.0)
        computed = np.where(self.turning, turned + rows.constant - self.orientations[rows.circle], self.level)
        for axis, kinds in _ALONG_AXIS.items():
            np.copyto(computed, self.forward[:, axis], where=rows.are(*kinds))
        np.copyto(computed, self.slope, where=rows.are("slope_distance"))
        zenith = rows.are("zenith")
        computed[zenith] = np.arctan2(self.level[zenith], up[zenith]) + self.bend * self.level[zenith]
        return np.where(rows.angular, wrapped(computed - rows.value), computed - rows.value)

    @property
    def misfits(self) -> Floats:
        """The residuals as angles: those of lengths over the length of their sight."""
        reach = np.where(self.rows.station == NONE, np.inf, np.maximum(self.slope, 1))
        misfits: Floats = np.abs(self.residuals) / np.where(self.rows.angular, 1, reach)
        return misfits

    def _towards_target(self) -> Floats:
        rows, forward = self.rows, self.forward
        slopes: Floats = forward / self.level[:, None] * (1, 1, 0)
        slopes[self.turning, PLAN] = _across(forward[self.turning], self.level[self.turning])
        for axis, kinds in _ALONG_AXIS.items():
            slopes[rows.are(*kinds)] = np.eye(3)[axis]
        spatial = rows.are("slope_distance")
        slopes[spatial] = forward[spatial] / self.slope[spatial, None]
        zenith = rows.are("zenith")
        slopes[zenith] *= (forward[zenith, HEIGHT] / self.slope[zenith] ** 2)[:, None]
        slopes[zenith, HEIGHT] = -self.level[zenith] / self.slope[zenith] ** 2
        return slopes

    def derivatives(self, unknowns: Unknowns) -> tuple[Indices, Floats]:
        """The columns, or NONE, and the values: by station, target, backsight and orientation."""
        target, backsight = self._towards_target(), -_across(self.back, self.back_level)
        station = -target
        station[:, PLAN] -= backsight
        return _columns(self.rows, unknowns), np.column_stack((station, target, backsight, np.full(len(target), -1.0)))

    def design(self, unknowns: Unknowns) -> sparse.csr_array:
        """The derivatives by the unknowns. Those that happen to be zero keep their place in the pattern."""
        columns, values = self.derivatives(unknowns)
        present = columns != NONE
        starts = np.concatenate(([0], np.cumsum(present.sum(axis=1))))
        indices = columns[present].astype(np.int32), starts.astype(np.int32)
        return sparse.csr_array((values[present], *indices), shape=(len(values), unknowns.count))


def _across(leg: Floats, length: Floats) -> Floats:
    """The derivatives of a bearing by its target's east and north."""
    return np.column_stack((leg[:, NORTH], -leg[:, EAST])) / length[:, None] ** 2


def _columns(rows: Rows, unknowns: Unknowns) -> Indices:
    used = np.column_stack((rows.in_plan, rows.in_plan, rows.in_height))
    station, target = (np.where(used, unknowns.coordinates[end], NONE) for end in (rows.station, rows.target))
    return np.column_stack(
        (station, target, unknowns.coordinates[rows.backsight, PLAN], unknowns.orientations[rows.circle])
    )


def oriented(network: Network, coordinates: Floats) -> Estimate:
    """Orient each set on the median of its directions, which one blunder does not turn."""
    rows = network.rows
    orientations = np.zeros(network.circles + 1)
    directions = rows.circle != NONE
    circles, each = (
        rows.circle[directions],
        Geometry(network, Estimate(coordinates, orientations)).residuals[directions],
    )
    sums = np.bincount(circles, np.cos(each)) + 1j * np.bincount(circles, np.sin(each))
    offsets = wrapped(each - np.angle(sums)[circles])
    order = np.lexsort((offsets, circles))
    numbers, first, counts = np.unique(circles[order], return_index=True, return_counts=True)
    orientations[numbers] = each[order[first + counts // 2]]
    return Estimate(coordinates, orientations)
