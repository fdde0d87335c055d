"""The points and observations of an adjustment, as arrays."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import get_args

import numpy as np
from scipy import sparse

from traverses.engine.geometry import Floats, Indices, Mask
from traverses.engine.survey import ANGULAR_KINDS, Kind, Observation, Point, Survey

KINDS: tuple[Kind, ...] = get_args(Kind)
EAST, NORTH, HEIGHT = range(3)
PLAN = slice(EAST, HEIGHT)

NONE = -1
"""In place of a point. Arrays by point have a spare last row, so that it can be used as an index."""

_ONLY_IN_HEIGHT: tuple[Kind, ...] = ("height_difference", "height", "vector_up")
_SIGHTING = ("direction", "angle", "bearing")


@dataclass(frozen=True)
class Points:
    names: list[str]
    given: Floats
    """East, north and height; NaN where there is none."""
    roles: np.ndarray[tuple[int, ...], np.dtype[np.str_]]
    """Of each coordinate."""

    @cached_property
    def fixed(self) -> Mask:
        fixed: Mask = (self.roles == "fixed") & ~np.isnan(self.given)
        return fixed


@dataclass(frozen=True)
class Rows:
    """One entry for each observation."""

    source: Indices
    """Its index in the list of observations."""
    kind: Indices
    station: Indices
    target: Indices
    backsight: Indices
    circle: Indices
    """The number of a direction's set."""
    value: Floats
    sd: Floats
    """NaN takes the instrument's precision, and 0 holds the value."""
    constant: Floats
    """The known bearing of a leg that has no point at its end."""
    raised: Floats
    """Target height minus instrument height."""

    def __len__(self) -> int:
        return len(self.source)

    def only(self, chosen: Mask) -> "Rows":
        return Rows(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def are(self, *kinds: Kind) -> Mask:
        return np.array([kind in kinds for kind in KINDS])[self.kind]

    @cached_property
    def angular(self) -> Mask:
        return self.are(*(kind for kind in KINDS if kind in ANGULAR_KINDS))

    @cached_property
    def in_plan(self) -> Mask:
        return ~self.are(*_ONLY_IN_HEIGHT)

    @cached_property
    def in_height(self) -> Mask:
        return self.are(*_ONLY_IN_HEIGHT, "slope_distance", "zenith")

    @property
    def held(self) -> Mask:
        held: Mask = self.sd == 0
        return held

    @property
    def ends(self) -> tuple[Indices, Indices, Indices]:
        return self.station, self.target, self.backsight


@dataclass(frozen=True)
class Network:
    points: Points
    rows: Rows
    correlations: sparse.csr_array | None = None
    """The upper triangle, without the diagonal."""
    circles: int = 0
    """How many sets there are, counting those whose observations have been left out."""
    bend: float = 0.0
    """What curvature and refraction add to a zenith angle, per metre."""

    def only(self, chosen: Mask) -> "Network":
        correlations = None if self.correlations is None else self.correlations[chosen][:, chosen]
        return replace(self, rows=self.rows.only(chosen), correlations=correlations)

    @cached_property
    def observed(self) -> Mask:
        """The coordinates that enter any observation."""
        observed = np.zeros(self.points.given.shape, dtype=bool)
        for end in self.rows.ends:
            observed[end[self.rows.in_plan], PLAN] = True
            observed[end[self.rows.in_height], HEIGHT] = True
        observed[NONE] = False
        return observed

    def touching(self, coordinates: Mask) -> Mask:
        """The observations that any of these coordinates enter."""
        rows, plan = self.rows, coordinates[:, EAST] | coordinates[:, NORTH]
        touched = [rows.in_plan & plan[end] | rows.in_height & coordinates[end, HEIGHT] for end in rows.ends]
        found: Mask = np.logical_or.reduce(touched)
        return found


def build_network(survey: Survey, observations: Sequence[Observation], bend: float = 0.0) -> Network:
    """`bend` is for the zenith angles of a field book; a network file is Cartesian."""
    marks, bearings = _marks(survey, observations)
    names = [name for name in dict.fromkeys(name for one in observations for name in one.at) if name not in marks]
    numbers = {name: number for number, name in enumerate(names)} | dict.fromkeys(marks, NONE)
    kind_numbers = {kind: number for number, kind in enumerate(KINDS)}
    kinds, ats, values, _, setups, sds, instrument_heights, target_heights, bands = zip(*observations, strict=True)
    count = len(observations)
    rows = Rows(
        source=np.arange(count),
        kind=np.array([kind_numbers[kind] for kind in kinds]),
        station=np.array([numbers[at[0]] if len(at) > 1 else NONE for at in ats]),
        target=np.array([numbers[at[-1]] for at in ats]),
        backsight=np.array([numbers[at[1]] if len(at) > 2 else NONE for at in ats]),
        circle=np.full(count, NONE),
        value=np.array(values, dtype=float),
        sd=np.array(sds, dtype=float),
        constant=np.array([_known_legs(at, marks, bearings) for at in ats]) if marks else np.zeros(count),
        raised=np.subtract(target_heights, instrument_heights, dtype=float),
    )
    directions = rows.are("direction")
    sets = (np.array(setups) * len(names) + rows.station)[directions]
    rows.circle[directions] = np.unique(sets, return_inverse=True)[1]
    rows.sd[rows.are("bearing")] = 0
    circles = int(rows.circle.max()) + 1
    network = Network(_points(survey, names), rows, _correlations(bands), circles, 0.0 if survey.network else bend)
    return network.only(~(rows.are("bearing") & ((rows.station == NONE) | (rows.target == NONE)))) if marks else network


def _points(survey: Survey, names: list[str]) -> Points:
    listed = {point.name: point for point in survey.points}
    points = [listed.get(name) or Point(name, None, None, role="new") for name in (*names, "")]
    given = np.array([point[1:4] for point in points], dtype=float)
    roles = np.array([(point.role, point.role, point.role_in_height) for point in points])
    given[roles == "listed"] = np.nan
    given[np.isnan(given[:, PLAN]).any(axis=1), PLAN] = np.nan
    return Points(names, given, roles)


def _marks(survey: Survey, observations: Sequence[Observation]) -> tuple[set[str], dict[tuple[str, ...], float]]:
    """Return the targets that have no place but only a known bearing from each station that sights them."""
    bearings = {one.at: one.value for one in observations if one.kind == "bearing"}
    bearings |= {at[::-1]: value + math.pi for at, value in bearings.items() if at[::-1] not in bearings}
    if not bearings:
        return set(), bearings
    ends = {at[0] for at in bearings} - {p.name for p in survey.points if p.east is not None and p.role != "listed"}
    sighted = defaultdict(list)
    for one in observations:
        for name in ends.intersection(one.at) if one.kind != "bearing" else ():
            sighted[name].append(one.kind in _SIGHTING and (one.at[0], name) in bearings)
    return {name for name, only_by_bearing in sighted.items() if all(only_by_bearing)}, bearings


def _known_legs(at: tuple[str, ...], marks: set[str], bearings: dict[tuple[str, ...], float]) -> float:
    forward = bearings.get((at[0], at[-1]), 0.0) if at[-1] in marks else 0.0
    return forward - (bearings[at[:2]] if len(at) > 2 and at[1] in marks else 0.0)


def _correlations(bands: Sequence[tuple[float, ...]]) -> sparse.csr_array | None:
    if not any(bands):
        return None
    entries = [
        (value, row, column)
        for row, band in enumerate(bands)
        for column, value in enumerate(band, row + 1)
        if value and column < len(bands)
    ]
    if not entries:
        return None
    values, *place = zip(*entries, strict=True)
    return sparse.csr_array((values, place), shape=(len(bands), len(bands)))
