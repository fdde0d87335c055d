"""What the user should know about a classical result beyond its misclosures."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from traverses.engine.classical.closure import Closure, Distribution
from traverses.engine.classical.layout import Layout
from traverses.engine.classical.measurements import Measurements
from traverses.engine.classical.traverse import Traverse
from traverses.engine.classical.working import traverse_name
from traverses.engine.geometry import angle_spread, signed
from traverses.engine.precision import Precision
from traverses.engine.problems import Problem, problem
from traverses.engine.result import Suspect

_CLOSE_TOGETHER = 0.01
_WILD = 5


def about_traverse(
    traverse: Traverse, closure: Closure, distribution: Distribution, measurements: Measurements, precision: Precision
) -> Iterator[Problem]:
    name, stations = traverse_name(traverse.route.stations), traverse.route.stations
    if traverse.form != "connected":
        yield problem(f"form_{traverse.form}", traverse=name)
    if traverse.in_local_frame and traverse.start is None and traverse.end is None:
        yield problem("local_origin", point=stations[0])
    if traverse.in_local_frame and (closure.bearings[traverse.first_side] == 0):
        yield problem("local_north", start=stations[0], end=stations[1])
    moved = np.abs(distribution.differences - closure.differences).max()
    if moved > max(_WILD * abs(closure.misclosure or 0), _CLOSE_TOGETHER):
        yield problem("wild_corrections", traverse=name, change=float(moved))
    deviations = defaultdict(list)
    for sight in traverse.orientations:
        deviations[sight.station].append(sight.deviation)
    for station, found in deviations.items():
        if (spread := angle_spread(found)) > precision.direction_tolerance:
            yield problem("targets_disagree", measurements.origin(station), station=station, spread=spread)
    held = {anchor.line for anchor in traverse.anchors} if not traverse.closes_on_first_side else set()
    for line, ends in enumerate(pairwise(stations), traverse.first_side):
        if ends in measurements.bearings and line not in held:
            gap = signed(measurements.bearings[ends] - closure.bearings[line])
            if abs(gap) > 1e-9:
                yield problem("bearing_unused", start=ends[0], end=ends[1], gap=gap)


def about_survey(
    layout: Layout, traverses: Sequence[Traverse], places: dict[str, complex], precision: Precision
) -> Iterator[Problem]:
    measurements = layout.measurements
    routes = [traverse.route for traverse in traverses]
    oriented_on = {end for ends in measurements.bearings for end in ends if end not in measurements.sides}
    if left_out := tuple(name for name in measurements.mentions if name not in places and name not in oriented_on):
        yield problem("points_left_out", points=left_out)
    if unused := tuple(f"{start}–{end}" for start, end in layout.unused_sights(routes)):
        yield problem("sights_unused", sights=unused)
    yield from _control_distances(measurements, precision)
    yield from _coinciding({name: places[name] for route in routes for name in route.stations})


def about_spurs(layout: Layout, shot_points: Iterable[str]) -> Iterator[Problem]:
    """Name the stations that are only polar points. A traverse whose control point is missing becomes such a spur."""
    base_ends = {connection.base_end for connection in layout.connections}
    if spur := tuple(name for name in shot_points if name in layout.measurements.circles and name not in base_ends):
        yield problem("spur_unchecked", points=spur)


def about_suspects(
    suspects: Iterable[Suspect], traverses: Iterable[Traverse], shots: Iterable[tuple[str, str]]
) -> Iterator[Problem]:
    """A closure shows a wrong angle but not which of its readings is wrong, and other sights depend on that."""
    ring_starts = {traverse.connection.station for traverse in traverses if traverse.connection}
    shooting = {station for station, _ in shots}
    for station in (suspect.at[0] for suspect in suspects if suspect.kind == "angle"):
        if station in ring_starts:
            yield problem("ring_may_be_turned", station=station)
        elif station in shooting:
            yield problem("shots_may_be_turned", station=station)


def _control_distances(measurements: Measurements, precision: Precision) -> Iterator[Problem]:
    control = measurements.control
    for start in (name for name in measurements.sides if name in control):
        for end, side in measurements.sides[start].items():
            if end in control and start < end:
                gap = side.value - abs(control[end] - control[start])
                if abs(gap) > precision.distance_tolerance(side.value):
                    yield problem("control_distance", side.sources[0].origin, start=start, end=end, gap=gap)


def _coinciding(stations: dict[str, complex]) -> Iterator[Problem]:
    by_north = sorted(stations.items(), key=lambda entry: entry[1].real)
    for index, (name, place) in enumerate(by_north):
        following = index + 1
        while following < len(by_north) and by_north[following][1].real - place.real < _CLOSE_TOGETHER:
            if abs(by_north[following][1] - place) < _CLOSE_TOGETHER:
                yield problem("same_place", first=name, second=by_north[following][0])
            following += 1
