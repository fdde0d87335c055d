"""Write down a closed traverse: its sheet, and what the method did to each angle and side."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from traverses.engine.classical.circles import Turn
from traverses.engine.classical.closure import Closure, Distribution
from traverses.engine.classical.traverse import Traverse
from traverses.engine.classical.working import EastNorth, SheetAngle, SheetSide, TraverseResult
from traverses.engine.geometry import Positions, on_circle, signed
from traverses.engine.problems import NOWHERE
from traverses.engine.result import AdjustedObservation


def east_north(place: complex) -> EastNorth:
    return float(place.imag), float(place.real)


def write_sheet(traverse: Traverse, closure: Closure, distribution: Distribution) -> TraverseResult:
    misclosure, parts = closure.misclosure, closure.along_and_across
    return TraverseResult(
        route=traverse.route.names,
        stations=traverse.route.stations,
        form=traverse.form,
        length=float(traverse.lengths.sum()),
        angular_misclosure=closure.angular,
        misclosure_east=None if misclosure is None else misclosure.imag,
        misclosure_north=None if misclosure is None else misclosure.real,
        longitudinal=None if parts is None else parts.real,
        lateral=None if parts is None or not traverse.anchors else parts.imag,
        opening=_opening(traverse),
        closing=_closing(traverse),
        angles=_angles(traverse, closure),
        sides=tuple(_sides(traverse, closure, distribution.differences)),
        orientations=traverse.orientations,
        leemann=distribution.leemann,
        schmid=distribution.schmid,
    )


def _opening(traverse: Traverse) -> tuple[str, float] | None:
    if connection := traverse.connection:
        return connection.backsight, on_circle(traverse.held.bearing - connection.value + math.pi)
    return (traverse.turns[0].backsight, traverse.held.bearing) if traverse.first_side else None


def _closing(traverse: Traverse) -> tuple[str, float] | None:
    if len(traverse.turns) < traverse.first_side + len(traverse.sides):
        return None
    return traverse.turns[-1].foresight, traverse.anchors[-1].bearing


def _angles(traverse: Traverse, closure: Closure) -> tuple[SheetAngle | None, ...]:
    shares = (closure.angles - traverse.angles).tolist()
    angles: list[SheetAngle | None] = [
        SheetAngle(turn.station, turn.backsight, turn.foresight, turn.value, share)
        for turn, share in zip(traverse.turns, shares, strict=True)
    ]
    if turn := traverse.connection:
        angles.insert(0, SheetAngle(turn.station, turn.backsight, turn.foresight, turn.value, 0.0))
    elif not traverse.first_side:
        angles.insert(0, None)
    return (*angles, None)[: len(traverse.route.stations)]


def _sides(traverse: Traverse, closure: Closure, adjusted: Positions) -> Iterator[SheetSide]:
    bearings = traverse.of_sides(closure.bearings).tolist()
    columns = zip(traverse.sides, bearings, closure.differences.tolist(), adjusted.tolist(), strict=True)
    for side, bearing, computed, closed in columns:
        yield SheetSide(side.value, on_circle(bearing), east_north(computed), east_north(closed - computed))


def changes(traverse: Traverse, closure: Closure, adjusted: Positions) -> Iterator[AdjustedObservation]:
    """Yield each measured angle and side with the change that the final coordinates imply."""
    turned = np.zeros(len(closure.bearings))
    traverse.of_sides(turned)[:] = np.angle(adjusted / closure.differences)
    if traverse.closes_on_first_side:
        turned[-1] = turned[0]
    if traverse.connection:
        yield _changed_angle(traverse.connection, float(turned[0]))
    residuals = closure.angles - traverse.angles + np.diff(turned)
    yield from map(_changed_angle, traverse.turns, residuals.tolist())
    for at, side, length in zip(pairwise(traverse.route.stations), traverse.sides, np.abs(adjusted), strict=True):
        residual = float(length) - side.value
        origin = side.sources[0].origin
        yield AdjustedObservation("distance", at, side.value, residual, origin, len(side.sources), side.spread)


def _changed_angle(turn: Turn, residual: float) -> AdjustedObservation:
    at = (turn.station, turn.backsight, turn.foresight)
    origin = turn.sources[-1].origin if turn.sources else NOWHERE
    return AdjustedObservation("angle", at, turn.value, signed(residual), origin, turn.count, turn.spread)
