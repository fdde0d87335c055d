"""Compute a survey by one of the classical methods."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from traverses.engine.checks import Check
from traverses.engine.classical import cautions, compass, crandall, leemann, schmid, transit
from traverses.engine.classical.blunders import with_runs
from traverses.engine.classical.closure import Closure, Distribution, close
from traverses.engine.classical.layout import Layout
from traverses.engine.classical.prepare import prepare
from traverses.engine.classical.search import Findings, is_alarming, search_each, search_network
from traverses.engine.classical.sheet import changes, write_sheet
from traverses.engine.classical.side_shots import SideShots, shoot
from traverses.engine.classical.tolerances import check_misclosures
from traverses.engine.classical.traverse import Traverse
from traverses.engine.classical.working import TraverseResult
from traverses.engine.options import Method, Options
from traverses.engine.problems import problem, refusal
from traverses.engine.reducing.lines import Lines
from traverses.engine.reducing.scale import with_diagnosis
from traverses.engine.reducing.scale_evidence import Scaled, of_traverses
from traverses.engine.result import AdjustedPoint, PointRole, Result
from traverses.engine.survey import Survey

Rule = Callable[[Traverse, Closure, complex, Options], Distribution]

DISTRIBUTIONS: dict[Method, Rule] = {
    "compass": compass.distribute,
    "transit": transit.distribute,
    "crandall": crandall.distribute,
    "leemann": leemann.distribute,
    "schmid": schmid.distribute,
}


@dataclass(frozen=True)
class Closed:
    traverse: Traverse
    closure: Closure
    distribution: Distribution
    sheet: TraverseResult
    checks: list[Check]

    def is_alarming(self, options: Options) -> bool:
        return is_alarming(self.traverse, any(check.verdict == "fail" for check in self.checks), options)


def adjust_traverses(survey: Survey, layout: Layout, method: Method, options: Options, lines: Lines) -> Result:
    """`lines` tells how the survey was reduced."""
    traverses = [prepare(route, layout.measurements) for route in layout.routes()]
    _require_one_frame(traverses)
    closed = [close_and_check(traverse, DISTRIBUTIONS[method], options) for traverse in traverses]
    alarming = {index: one.traverse for index, one in enumerate(closed) if one.is_alarming(options)}
    result = _result(survey, layout, method, options, closed, search_each(alarming, options, survey.units, lines))
    return _with_scale(result, survey, layout, options, traverses, lambda factor: [t.scaled(factor) for t in traverses])


def adjust_node_network(survey: Survey, layout: Layout, options: Options, lines: Lines) -> Result:
    # Only this method needs SciPy, which takes longer to load than a traverse to compute.
    from traverses.engine.classical.node_sheet import write_node_sheet
    from traverses.engine.classical.nodes import lay_branches, solve

    if options.route:
        raise refusal("node_takes_no_route")
    if not layout.shape.chains:
        raise refusal("no_closed_traverse")
    measurements, weights = layout.measurements, options.node_weights
    branches = lay_branches(measurements, layout.shape)
    solution = solve(branches, measurements, weights)
    _require_one_frame(solution.traverses)
    unchecked = solution.without_angle_check, solution.without_position_check
    closed = [
        close_and_check(traverse, compass.distribute, options, i in unchecked[0], i in unchecked[1])
        for i, traverse in enumerate(solution.traverses)
    ]

    def solved(factor: float = 1.0, muted: int | None = None) -> list[Traverse]:
        scaled = [replace(branch, traverse=branch.traverse.scaled(factor)) for branch in branches]
        return solve(scaled, measurements, weights, muted).traverses

    findings = Findings()
    if any(one.is_alarming(options) for one in closed):
        findings = search_network(solution.worst_traverses(), partial(solved, 1.0), options, survey.units, lines)
    for index in sorted(solution.without_position_check):
        findings.warnings.append(problem("only_way_to_node", traverse=closed[index].sheet.name))
    result = _result(survey, replace(layout, named_route=()), "node", options, closed, findings)
    result = _with_scale(result, survey, layout, options, solution.traverses, solved)
    return replace(result, node_network=write_node_sheet(branches, solution, [one.closure for one in closed], options))


def _with_scale(
    result: Result, survey: Survey, layout: Layout, options: Options, traverses: Sequence[Traverse], scaled: Scaled
) -> Result:
    evidence = of_traverses(result.traverses, traverses, scaled, layout.measurements, options.precision)
    return with_diagnosis(result, evidence, survey, options)


def _require_one_frame(traverses: Sequence[Traverse]) -> None:
    if len(traverses) > 1 and (loose := next((t for t in traverses if t.in_local_frame), None)):
        raise refusal("traverse_not_tied", route=loose.route.stations)


def close_and_check(
    traverse: Traverse,
    distribute: Rule,
    options: Options,
    no_angle_check: bool = False,
    no_position_check: bool = False,
) -> Closed:
    closure = close(traverse)
    distribution = Distribution(closure.differences)
    if closure.misclosure is not None:
        distribution = distribute(traverse, closure, closure.misclosure, options)
    sheet = write_sheet(traverse, closure, distribution)
    if no_angle_check:
        sheet = replace(sheet, angular_misclosure=None)
    if no_position_check:
        sheet = replace(sheet, misclosure_east=None, misclosure_north=None, longitudinal=None, lateral=None)
    checks = check_misclosures(sheet, traverse, closure, options.rule, options.precision) if options.rule else []
    if shares := [check.share for check in checks if check.share is not None]:
        sheet = replace(sheet, tolerance_used=max(shares))
    return Closed(traverse, closure, distribution, sheet, checks)


def _result(
    survey: Survey, layout: Layout, method: Method, options: Options, closed: Sequence[Closed], findings: Findings
) -> Result:
    measurements, screening = layout.measurements, options.precision.for_screening()
    stations, shots = _places(layout, closed)
    warnings = [*survey.warnings, *measurements.warnings, *findings.warnings, *shots.warnings]
    for one in closed:
        warnings += cautions.about_traverse(one.traverse, one.closure, one.distribution, measurements, screening)
    warnings += cautions.about_survey(layout, [one.traverse for one in closed], stations | shots.places, screening)
    warnings += cautions.about_spurs(layout, shots.places)
    warnings += cautions.about_suspects(findings.suspects, findings.searched.values(), shots.sights)
    sheets = [one.sheet for one in closed]
    for index, traverse in findings.searched.items():
        sheets[index] = with_runs(sheets[index], traverse, close(traverse))
    return Result(
        method=method,
        points=tuple(_points(survey, layout, stations, shots)),
        traverses=tuple(sheets),
        observations=tuple(
            o for one in closed for o in changes(one.traverse, one.closure, one.distribution.differences)
        ),
        checks=tuple(check for one in closed for check in one.checks),
        rule=options.rule,
        suspects=tuple(findings.suspects),
        warnings=tuple(warnings),
        side_shots=tuple(shots.sights),
        indirect_connections=tuple(layout.connections),
    )


def _places(layout: Layout, closed: Sequence[Closed]) -> tuple[dict[str, complex], SideShots]:
    """Return the stations and the control that was sighted, and the side shots from them."""
    measurements, control = layout.measurements, layout.measurements.control
    stations: dict[str, complex] = {}
    for one in closed:
        places = one.traverse.positions(one.distribution.differences).tolist()
        for name, place in zip(one.traverse.route.stations, places, strict=True):
            stations.setdefault(name, control.get(name, place))
    if not any(one.traverse.in_local_frame for one in closed):
        stations |= {name: control[name] for name in measurements.mentions if name in control}
    elif measurements.bearings.keys().isdisjoint(pairwise(closed[0].traverse.route.names)):
        # The frame has a north of its own, in which known bearings do not hold.
        measurements = replace(measurements, bearings={})
    # A traverse that is not on the route must not come out as a chain of unchecked polar points.
    shots = shoot(measurements, stations, layout.shape.stations | control.keys())
    if not closed and not shots.places:
        raise refusal("no_traverse")
    unreached = tuple(name for name in measurements.circles if name not in stations and name not in shots.places)
    if not layout.named_route and (unreached := tuple(name for name in unreached if name not in control)):
        raise refusal("stations_not_reached", measurements.origin(unreached[0]), points=unreached)
    return stations, shots


def _points(survey: Survey, layout: Layout, stations: dict[str, complex], shots: SideShots) -> Iterator[AdjustedPoint]:
    heights = {point.name: point.height for point in survey.points if point.role_in_height == "fixed"}
    nodes = set(layout.shape.nodes)
    for name, place in stations.items():
        role: PointRole = "control" if name in layout.measurements.control else "node" if name in nodes else "station"
        yield AdjustedPoint(name, place.imag, place.real, heights.get(name), role)
    for name, place in shots.places.items():
        yield AdjustedPoint(name, place.imag, place.real, heights.get(name), "side shot")
