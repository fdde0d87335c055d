"""One traverse in numbers: its sides, its angles and its ties."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from traverses.engine.classical.circles import Turn
from traverses.engine.classical.measurements import Side
from traverses.engine.classical.routes import Route
from traverses.engine.classical.working import Form, OrientationSight
from traverses.engine.geometry import Floats, Positions


class Anchor(NamedTuple):
    """A line of known bearing."""

    line: int
    bearing: float


@dataclass(frozen=True)
class Traverse:
    """A run of lines with an angle between each two.

    The lines are the sight from the backsight if there is one, the sides, and the sight to the foresight if there
    is one. A ring that closes on its own angle has its first side again as the last line.
    """

    route: Route
    sides: tuple[Side, ...]
    turns: tuple[Turn, ...]
    first_side: int
    """The index of the first side among the lines: 1 after a backsight, else 0."""
    anchors: tuple[Anchor, ...]
    """None, one, or the two between which the angular misclosure arises."""
    start: complex | None
    end: complex | None
    orientations: tuple[OrientationSight, ...] = ()
    closes_on_first_side: bool = False
    connection: Turn | None = None
    """The angle from the backsight that orients a ring without being one of its angles."""
    in_local_frame: bool = False

    @cached_property
    def lengths(self) -> Floats:
        return np.array([side.value for side in self.sides])

    @cached_property
    def angles(self) -> Floats:
        return np.array([turn.value for turn in self.turns], dtype=float)

    @cached_property
    def checked_angles(self) -> Floats:
        """1 for each angle that the angular misclosure is shared among, else 0."""
        checked = np.zeros(len(self.turns))
        if len(self.anchors) == 2:
            checked[self.anchors[0].line : self.anchors[1].line] = 1
        return checked

    @property
    def form(self) -> Form:
        if self.route.is_ring:
            return "ring"
        if self.start is not None and self.end is not None:
            forms: tuple[Form, ...] = ("unoriented", "one-sided", "connected")
            return forms[len(self.anchors)]
        return "free" if self.in_local_frame else "open"

    @property
    def chord(self) -> complex | None:
        """The given end minus the given start, where the position is checked."""
        if self.route.is_ring:
            return 0j
        return None if self.start is None or self.end is None else self.end - self.start

    @property
    def held(self) -> Anchor:
        """The line that keeps its bearing when angles change; without a known one, the first side due north."""
        return self.anchors[0] if self.anchors else Anchor(self.first_side, 0.0)

    def scaled(self, factor: float) -> "Traverse":
        if factor == 1:
            return self
        return replace(self, sides=tuple(side._replace(value=side.value * factor) for side in self.sides))

    def bearings(self, angles: Floats) -> Floats:
        """Carry the bearing through all lines: t(next) = t(previous) + β − 200 gon."""
        carried, held = np.zeros(len(angles) + 1), self.held
        (angles - math.pi).cumsum(out=carried[1:])
        bearings: Floats = carried - carried[held.line] + held.bearing
        return bearings

    def of_sides(self, by_line: Floats) -> Floats:
        return by_line[self.first_side : self.first_side + len(self.sides)]

    def differences(self, angles: Floats) -> Positions:
        differences: Positions = self.lengths * np.exp(1j * self.of_sides(self.bearings(angles)))
        return differences

    def arms(self, differences: Positions) -> Positions:
        """For each angle, the part of the traverse that turns with it; negative before the held line."""
        reached: Positions = np.concatenate(([0j], np.cumsum(differences)))
        at_angles = reached[1 - self.first_side :][: len(self.turns)]
        after_held = np.arange(len(self.turns)) >= self.held.line
        return np.where(after_held, reached[-1] - at_angles, -at_angles)

    def positions(self, differences: Positions) -> Positions:
        """The stations, counted from the end that is given, or from (0, 0)."""
        reached = np.concatenate(([0j], np.cumsum(differences)))
        if self.start is None and self.end is not None:
            reached += self.end - reached[-1]
        return reached + (self.start or 0j)
