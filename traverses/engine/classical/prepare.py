"""Collect a route's angles, sides and ties from the measurements."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from traverses.engine.classical.circles import Circle, Turn
from traverses.engine.classical.measurements import Measurements, Side
from traverses.engine.classical.routes import Route
from traverses.engine.classical.traverse import Anchor, Traverse
from traverses.engine.classical.working import OrientationSight
from traverses.engine.geometry import mean_angle, on_circle, signed
from traverses.engine.problems import Problem, Refusal, problem


class Tie(NamedTuple):
    """The direction tie of one end."""

    bearing: float
    """From the end station to its target."""
    turn: Turn
    sights: tuple[OrientationSight, ...] = ()


def prepare(route: Route, measurements: Measurements) -> Traverse:
    """Return the traverse along a route, or refuse with all of its gaps."""
    stations = route.stations
    faults: list[Problem] = []
    opening = closing = None
    if route.backsight:
        opening = _tie(measurements, route.backsight, stations[0], stations[1], faults, at_start=True)
    if route.foresight:
        closing = _tie(measurements, route.foresight, stations[-1], stations[-2], faults, at_start=False)
    if faults := faults + _gaps(stations, measurements):
        raise Refusal(faults)
    if route.is_ring and not closing and (turn := measurements.turn(stations[0], stations[-2], stations[1])):
        return _ring(route, measurements, opening, turn)
    return assemble(route, measurements, opening, closing)


def assemble(route: Route, measurements: Measurements, opening: Tie | None, closing: Tie | None) -> Traverse:
    """Put a traverse together from its direction ties and the control points at its ends."""
    sides, turns = _measured_along(route.stations, measurements)
    first_side = 1 if opening else 0
    anchors = [
        Anchor(first_side + index, measurements.bearings[ends])
        for index, ends in enumerate(pairwise(route.stations))
        if ends in measurements.bearings
    ]
    sights: tuple[OrientationSight, ...] = ()
    if opening:
        turns.insert(0, opening.turn)
        anchors.insert(0, Anchor(0, on_circle(opening.bearing + math.pi)))
        sights += opening.sights
    if closing:
        turns.append(closing.turn)
        anchors.append(Anchor(len(turns), closing.bearing))
        sights += closing.sights
    start, end = (measurements.control.get(route.stations[index]) for index in (0, -1))
    if start is not None and end is not None and not route.is_ring:
        measurements.between(route.stations[0], route.stations[-1])
    placed = (start is not None) + (end is not None and not route.is_ring)
    local = placed == 0 or (placed == 1 and not anchors)
    outermost = tuple(anchors[:1] + anchors[1:][-1:])
    return Traverse(route, tuple(sides), tuple(turns), first_side, outermost, start, end, sights, in_local_frame=local)


def _measured_along(stations: tuple[str, ...], measurements: Measurements) -> tuple[list[Side], list[Turn]]:
    """Return the sides, and the angles at the stations between the ends."""
    sides = [side for ends in pairwise(stations) if (side := measurements.side(*ends))]
    inner = zip(stations[1:-1], stations, stations[2:], strict=False)
    turns = [turn for names in inner if (turn := measurements.turn(*names))]
    if len(sides) != len(stations) - 1 or len(turns) != len(stations) - 2:
        raise Refusal(_gaps(stations, measurements))
    return sides, turns


def _gaps(stations: tuple[str, ...], measurements: Measurements) -> list[Problem]:
    gaps = []
    for index, (start, end) in enumerate(pairwise(stations)):
        if index and not measurements.turn(start, stations[index - 1], end):
            gaps.append(_no_angle(measurements, start, stations[index - 1], end))
        if not measurements.side(start, end):
            circle = measurements.circle(start, end)
            origin = circle.sources(end)[0].origin if circle else measurements.origin(start)
            gaps.append(problem("gap_distance", origin, start=start, end=end))
    return gaps


def _no_angle(measurements: Measurements, station: str, backsight: str, foresight: str) -> Problem:
    circles = measurements.circles.get(station)
    origin = circles[0].sources(next(iter(circles[0].directions)))[0].origin if circles else None
    origin = origin or measurements.origin(station)
    return problem("gap_angle", origin, station=station, backsight=backsight, foresight=foresight)


def _tie(
    measurements: Measurements, target: str, station: str, neighbour: str, faults: list[Problem], *, at_start: bool
) -> Tie | None:
    legs = (target, neighbour) if at_start else (neighbour, target)
    if not measurements.is_known(station, target):
        lacking = [name for name in (station, target) if name not in measurements.control]
        for name in lacking:
            faults.append(problem("tie_not_control", measurements.origin(name), point=name, start=station, end=target))
        return None
    if not measurements.turn(station, *legs):
        faults.append(_no_angle(measurements, station, *legs))
        return None
    return known_tie(measurements, target, station, neighbour, at_start=at_start)


def known_tie(measurements: Measurements, target: str, station: str, neighbour: str, *, at_start: bool) -> Tie:
    """Tie an end to a known target, with the circle oriented on all of them."""
    circle = measurements.circle(station, neighbour)
    assert circle is not None
    turn = circle.turn(target, neighbour) if at_start else circle.turn(neighbour, target)
    orientation, sights = _orient(measurements, circle, neighbour)
    return Tie(on_circle(circle.directions[target] + orientation), turn, sights)


def _orient(measurements: Measurements, circle: Circle, neighbour: str) -> tuple[float, tuple[OrientationSight, ...]]:
    """Return the bearing of the circle's zero as the mean over all known targets, and what each of them says."""
    station = circle.station
    known = [
        (target, circle.directions[target], measurements.known_bearing(station, target))
        for target in measurements.known_targets(station, neighbour)
    ]
    mean = mean_angle([bearing - direction for _, direction, bearing in known])
    return mean, tuple(
        OrientationSight(station, target, direction, bearing, signed(bearing - direction - mean))
        for target, direction, bearing in known
    )


def _ring(route: Route, measurements: Measurements, connection: Tie | None, closing_turn: Turn) -> Traverse:
    chain = assemble(route, measurements, None, None)
    turns = (*chain.turns, closing_turn)
    first_bearing = 0.0
    if connection:
        first_bearing = connection.bearing + connection.turn.value
    elif chain.anchors:
        share = -signed(sum(turn.value - math.pi for turn in turns)) / len(turns)
        carried = sum(turn.value + share - math.pi for turn in turns[: chain.held.line])
        first_bearing = chain.held.bearing - carried
    return replace(
        chain,
        turns=turns,
        anchors=(Anchor(0, on_circle(first_bearing)), Anchor(len(turns), on_circle(first_bearing))),
        orientations=connection.sights if connection else (),
        closes_on_first_side=True,
        connection=connection.turn if connection else None,
        in_local_frame=chain.start is None or not (connection or chain.anchors),
    )
