"""The order of a traverse's stations: as the user or a sheet names it, or as the observations show it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from traverses.engine.classical.graph import Skeleton, longest_path
from traverses.engine.classical.measurements import Measurements
from traverses.engine.problems import Problem, Refusal, problem, refusal


@dataclass(frozen=True)
class Route:
    stations: tuple[str, ...]
    """A ring repeats its first station at the end."""
    backsight: str | None = None
    foresight: str | None = None

    @property
    def is_ring(self) -> bool:
        return self.stations[0] == self.stations[-1]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for name in (self.backsight, *self.stations, self.foresight) if name)


def oriented_route(stations: tuple[str, ...], measurements: Measurements) -> Route:
    """Give each end the first known target that was sighted there."""
    backsight = next(iter(measurements.known_targets(stations[0], stations[1])), None)
    foresight = next(iter(measurements.known_targets(stations[-1], stations[-2])), None)
    circle = measurements.circle(stations[0], stations[1])
    if stations[0] == stations[-1] and circle and circle.in_one_set(stations[1], stations[-2]):
        foresight = None  # The ring closes on its own angle; the backsight only connects it.
    return Route(stations, backsight, foresight)


def named_routes(names: Sequence[str], measurements: Measurements) -> list[Route]:
    """Read a list of names as one traverse, or as several where it passes over control points."""
    unknown = [name for name in dict.fromkeys(names) if name not in measurements.mentions]
    if unknown:
        raise Refusal(problem("route_unknown_point", point=name) for name in unknown)
    route = _split_off_targets(tuple(names), measurements)
    passed = route.stations[:-1] if route.is_ring else route.stations
    if repeated := [name for name, count in Counter(passed).items() if count > 1]:
        raise refusal("route_repeats", point=repeated[0])
    if len(passed) < (3 if route.is_ring else 2):
        raise refusal("route_too_short", route=tuple(names))
    if route.is_ring:
        route = _start_on_control(route, measurements)
    return _split_at_control(route, measurements)


def _split_off_targets(names: tuple[str, ...], measurements: Measurements) -> Route:
    if len(names) < 3:
        return Route(names)

    def is_target(end: str, station: str) -> bool:
        tied = station in measurements.control and measurements.is_known(station, end)
        return tied or measurements.side(station, end) is None

    if names[-2:] == names[:2] and not is_target(names[0], names[1]):
        return Route(names[:-1])  # A ring that names its second station again, as the last angle's target.
    backsight = names[0] if is_target(names[0], names[1]) else None
    stations = names[1:] if backsight else names
    closes_on_first_side = len(stations) > 3 and stations[-2:] == stations[:2]
    if closes_on_first_side or (len(stations) > 2 and is_target(stations[-1], stations[-2])):
        if names[0] == names[-1] and not backsight:
            return Route(names)
        return Route(stations[:-1], backsight, None if closes_on_first_side else stations[-1])
    if backsight and names[0] == names[-1]:
        return Route(names)  # A ring whose first side joins two control points, or has a known bearing.
    return Route(stations, backsight)


def _start_on_control(ring: Route, measurements: Measurements) -> Route:
    index = next((i for i, name in enumerate(ring.stations) if name in measurements.control), 0)
    if index == 0 and ring.backsight:
        return ring
    stations = ring.stations[index:-1] + ring.stations[: index + 1]
    return replace(ring, stations=stations) if index == 0 else Route(stations)


def _split_at_control(route: Route, measurements: Measurements) -> list[Route]:
    last = len(route.stations) - 1
    cuts = [0, *(i for i in range(1, last) if route.stations[i] in measurements.control), last]
    if len(cuts) == 2:
        return [route]
    pieces = []
    for start, end in pairwise(cuts):
        piece = oriented_route(route.stations[start : end + 1], measurements)
        if start == 0 and not route.is_ring:
            piece = replace(piece, backsight=route.backsight)
        if end == last and not route.is_ring:
            piece = replace(piece, foresight=route.foresight)
        pieces.append(piece)
    with_new_points = [piece for piece in pieces if not measurements.control.keys() >= set(piece.stations)]
    return with_new_points or pieces


def found_routes(measurements: Measurements, shape: Skeleton) -> list[Route]:
    """Return the traverses that the observations hold. Side shots and spurs are no part of them."""
    if shape.nodes:
        raise refusal("has_nodes", nodes=tuple(shape.nodes))
    paths = shape.chains or _open_paths(measurements, shape)
    if not shape.chains and (gaps := list(_gaps_between(paths, measurements))):
        raise Refusal(gaps)
    return [oriented_route(path, measurements) for path in paths]


def _gaps_between(paths: list[tuple[str, ...]], measurements: Measurements) -> Iterator[Problem]:
    """Yield the missing distances and set-ups that leave a closed traverse in open pieces."""
    seen: set[frozenset[str]] = set()
    shot_from: dict[str, tuple[str, tuple[str, ...]]] = {}
    for path in paths:
        for station in dict.fromkeys((path[0], *path[-2:])):
            for circle in measurements.circles.get(station, ()):
                for target in circle.directions:
                    pair, origin = frozenset((station, target)), circle.sources(target)[0].origin
                    unmeasured = not measurements.side(station, target) and not measurements.is_known(station, target)
                    if unmeasured and measurements.circle(target, station) and pair not in seen:
                        seen.add(pair)
                        yield problem("gap_distance", origin, start=station, end=target)
            for target in _unoccupied_targets(station, measurements):
                other, other_path = shot_from.setdefault(target, (station, path))
                if other_path is not path:
                    origin = measurements.origin(target)
                    yield problem("gap_angle", origin, station=target, backsight=other, foresight=station)


def _open_paths(measurements: Measurements, shape: Skeleton) -> list[tuple[str, ...]]:
    roots = [name for name in measurements.control if name in shape.dead_ends]
    if roots:
        return [_to_last_target(longest_path(root, shape.dead_ends)[0], measurements) for root in roots]
    stations = [name for name in measurements.circles if name in measurements.sides]
    if not stations:
        return []
    path: tuple[str, ...] = (stations[0],)
    if stations[0] not in measurements.control:
        far_end = longest_path(stations[0], shape.dead_ends)[0][-1]
        path = longest_path(far_end, shape.dead_ends)[0]
        path = min(path, path[::-1], key=lambda way: measurements.occupation[way[0]])
        path = _from_first_target(path, measurements)
    path = _to_last_target(path, measurements)
    return [path] if len(path) > 1 else []


def _unoccupied_targets(station: str, measurements: Measurements) -> list[str]:
    sighted = [target for circle in measurements.circles.get(station, ()) for target in circle.directions]
    taken = measurements.circles.keys() | measurements.control.keys()
    return [target for target in sighted if target not in taken and measurements.side(station, target)]


def _to_last_target(path: tuple[str, ...], measurements: Measurements) -> tuple[str, ...]:
    """An open traverse ends on its last station's foresight, unless that is one side shot among several."""
    targets = [name for name in _unoccupied_targets(path[-1], measurements) if name not in path]
    return (*path, targets[0]) if len(targets) == 1 else path


def _from_first_target(path: tuple[str, ...], measurements: Measurements) -> tuple[str, ...]:
    """A free traverse starts on its first station's backsight, if that was measured to."""
    first = next(iter(measurements.circles[path[0]][0].directions))
    return (first, *path) if first in _unoccupied_targets(path[0], measurements) else path


def missing_control(route: Route, measurements: Measurements) -> Iterator[Problem]:
    """Name what an end of a found route lacks, where its sights show that it was meant to be tied.

    Computing a weaker form in silence would hide a forgotten or misspelt control point.
    """
    ends = [(route.stations[0], route.backsight), (route.stations[-1], route.foresight)]
    for station, target in ends[:1] if route.is_ring else ends:
        sighted = [name for circle in measurements.circles.get(station, ()) for name in circle.directions]
        far = [name for name in sighted if name not in route.stations and not measurements.side(station, name)]
        if target or not far:
            continue
        known = [name for name in far if name in measurements.control]
        if station not in measurements.control:
            origin = measurements.origin(far[0])
            yield problem("end_not_control", origin, point=station, target=far[0], route=route.names)
        if not known:
            origin = measurements.origin(far[0])
            yield problem("target_not_control", origin, point=far[0], station=station, route=route.names)
