"""What a survey holds for the classical methods: its traverses, and what lies beside them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from traverses.engine.classical.graph import Skeleton, skeleton
from traverses.engine.classical.indirect import tie_in
from traverses.engine.classical.measurements import Measurements, average
from traverses.engine.classical.routes import Route, found_routes, missing_control, named_routes
from traverses.engine.classical.working import IndirectConnection
from traverses.engine.options import Options
from traverses.engine.problems import Problem, Refusal, problem
from traverses.engine.survey import Survey


@dataclass(frozen=True)
class Layout:
    measurements: Measurements
    shape: Skeleton
    connections: list[IndirectConnection]
    named_route: tuple[str, ...]
    """The user's route, or that of a sheet that holds all the stations."""

    def routes(self) -> list[Route]:
        if self.named_route:
            return named_routes(self.named_route, self.measurements)
        routes = found_routes(self.measurements, self.shape)
        if lacking := [found for route in routes for found in missing_control(route, self.measurements)]:
            raise Refusal(lacking)
        return routes

    def unused_sights(self, routes: Sequence[Route]) -> Iterator[tuple[str, str]]:
        """Yield the sights between the stations and control points that no traverse takes in."""
        measurements = self.measurements
        stations = {name for route in routes for name in route.stations}
        placed = stations | measurements.control.keys()
        used = {frozenset(ends) for route in routes for ends in pairwise(route.stations)}
        for found in self.connections:
            used |= {frozenset((found.station, found.far_point)), frozenset((found.base_end, found.known_point))}
        sights = [
            (c.station, target) for found in measurements.circles.values() for c in found for target in c.directions
        ]
        for start, end in (*sights, *((start, end) for start, ends in measurements.sides.items() for end in ends)):
            between_placed = start in placed and end in placed and not measurements.is_known(start, end)
            if between_placed and (pair := frozenset((start, end))) not in used:
                used.add(pair)
                yield start, end

    def is_one_broken_run(self) -> bool:
        """Tell whether the stations follow each other in single file, as those of one traverse do."""
        circles, control = self.measurements.circles, self.measurements.control.keys()
        sighted = {station: {t for circle in found for t in circle.directions} for station, found in circles.items()}
        seen_from = Counter(target for targets in sighted.values() for target in targets)
        shared = {name for name, count in seen_from.items() if count > 1} - control - circles.keys()
        at_control, at_new = shared | circles.keys(), shared | circles.keys() | control
        return len(circles) > 1 and all(
            len(targets & shared) < 2 and len(targets & (at_control if station in control else at_new)) <= 2
            for station, targets in sighted.items()
        )

    def why_not_one_traverse(self) -> Problem | None:
        """Return what makes the data more or less than one traverse with its side shots."""
        measurements = self.measurements
        if self.named_route:
            routes = self.routes()
        else:
            try:
                routes = self.routes()
            except Refusal as refused:
                return refused.problems[0]
        if len(routes) != 1:
            return problem("traverse_count", count=len(routes))
        stations = set(routes[0].stations) | {found.base_end for found in self.connections}
        if others := tuple(s for s in measurements.circles if s not in stations and s not in measurements.control):
            return problem("other_stations", points=others)
        if unused := tuple(f"{start}–{end}" for start, end in self.unused_sights(routes)):
            return problem("sights_unused", sights=unused)
        if intersected := _intersected_points(measurements, set(routes[0].names)):
            return problem("points_left_out", points=intersected)
        return None


def lay_out(survey: Survey, options: Options) -> Layout:
    measurements = average(survey, options.precision)
    shape = skeleton(measurements)
    measurements, connections = tie_in(measurements, shape)
    if connections:
        shape = skeleton(measurements)
    named_route = options.route
    if not named_route and len(survey.routes) == 1 and not connections:
        named_route = survey.routes[0] if measurements.circles.keys() <= set(survey.routes[0]) else ()
    return Layout(measurements, shape, connections, named_route)


def _intersected_points(measurements: Measurements, on_route: set[str]) -> tuple[str, ...]:
    rays: dict[str, set[str]] = {}
    for circle in (circle for found in measurements.circles.values() for circle in found):
        for target in circle.directions.keys() - on_route - measurements.control.keys() - measurements.sides.keys():
            rays.setdefault(target, set()).add(circle.station)
    return tuple(sorted(target for target, stations in rays.items() if len(stations) > 1))
