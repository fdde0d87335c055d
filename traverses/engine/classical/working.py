"""The working that the classical methods show on their sheets.

Runs store these classes field by field: add fields at the end, with defaults, and never rename or reorder them.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from traverses.engine.options import NodeWeights

Form = Literal["connected", "one-sided", "unoriented", "open", "free", "ring"]
EastNorth = tuple[float, float]

CIRCLE_ZERO = ""
"""The auxiliary target that a node is oriented on."""


class SheetAngle(NamedTuple):
    station: str
    backsight: str
    foresight: str
    measured: float
    share: float
    """Its share of the angular misclosure."""


class SheetSide(NamedTuple):
    measured: float
    bearing: float
    """After the angular misclosure is shared."""
    difference: EastNorth
    correction: EastNorth


class OrientationSight(NamedTuple):
    station: str
    target: str
    direction: float
    bearing: float
    deviation: float
    """The orientation that this target gives, minus the mean of all."""


@dataclass(frozen=True)
class LeemannWorking:
    arms: tuple[float, ...]
    """r of each angle."""
    k1: float
    k2: float
    scale: float
    """Every side is multiplied by 1 + scale."""


@dataclass(frozen=True)
class SchmidWorking:
    angle_change: float
    side_factor: float
    angle_signs: tuple[int, ...]
    """The sign of the change at each station."""
    side_signs: tuple[int, ...]
    lateral_direction: float
    lateral_vector: float
    """The shift of the end point per radian of u, in metres."""
    lateral_error: float
    longitudinal_error: float
    split: str | None = None

    @property
    def longitudinal_direction(self) -> float:
        return self.lateral_direction - math.pi / 2


@dataclass(frozen=True)
class TraverseResult:
    route: tuple[str, ...]
    """The stations, with the orientation targets at the ends."""
    stations: tuple[str, ...]
    form: Form
    length: float
    angular_misclosure: float | None
    misclosure_east: float | None
    misclosure_north: float | None
    longitudinal: float | None
    lateral: float | None
    opening: tuple[str, float] | None
    """The backsight, and the bearing from it to the first station."""
    closing: tuple[str, float] | None
    """The foresight, and the bearing to it from the last station."""
    angles: tuple[SheetAngle | None, ...]
    """One for each station."""
    sides: tuple[SheetSide, ...]
    orientations: tuple[OrientationSight, ...] = ()
    tolerance_used: float | None = None
    """The largest share of a limit among this traverse's checks."""
    leemann: LeemannWorking | None = None
    schmid: SchmidWorking | None = None
    forward_run: tuple[EastNorth, ...] = ()
    """The stations as the raw angles carry them from the start; kept where a blunder was looked for."""
    backward_run: tuple[EastNorth, ...] = ()

    @property
    def name(self) -> str:
        return traverse_name(self.stations)

    @property
    def misclosure(self) -> float | None:
        if self.misclosure_east is None or self.misclosure_north is None:
            return None
        return math.hypot(self.misclosure_east, self.misclosure_north)

    @property
    def relative_misclosure(self) -> float | None:
        return None if self.misclosure is None else self.misclosure / self.length

    @property
    def misclosures(self) -> dict[str, float | None]:
        """By the name of the check that tests them."""
        return {
            "angular": self.angular_misclosure,
            "longitudinal": self.longitudinal,
            "lateral": self.lateral,
            "linear": self.misclosure,
            "ratio": self.relative_misclosure,
        }


def traverse_name(stations: tuple[str, ...]) -> str:
    """The ends and the first station between them, which tells apart traverses with the same ends."""
    return "–".join(stations if len(stations) <= 4 else (*stations[:2], "…", stations[-1]))


class NodeBranch(NamedTuple):
    """What one traverse says about a node. Deviations are the mean minus this traverse's value."""

    traverse: int
    orientation: float | None
    orientation_weight: float | None
    orientation_deviation: float | None
    place: EastNorth
    weight: float
    deviation: EastNorth


@dataclass(frozen=True)
class Node:
    name: str
    place: EastNorth
    orientation: float | None
    branches: tuple[NodeBranch, ...]
    expected_error: float
    """Salonen's mean position error."""
    gain: float
    """How many times as good the node is as the middle of an ordinary traverse."""


@dataclass(frozen=True)
class NodeNetwork:
    weights: NodeWeights
    nodes: tuple[Node, ...]


@dataclass(frozen=True)
class IndirectConnection:
    known_point: str
    station: str
    base_end: str
    far_point: str
    base: float
    angle_at_station: float
    angle_at_base_end: float
    angle_to_far_point: float
    side: float
    connecting_angle: float
    """At the known point, clockwise from the far point to the station."""
