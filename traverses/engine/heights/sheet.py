"""Give a result its heights, its height sheet and their checks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from traverses.engine.checks import Check
from traverses.engine.classical.graph import skeleton_of
from traverses.engine.heights.legs import Legs, disagreeing, mean_legs
from traverses.engine.heights.lines import Chain, close_lines, hang_on, node_heights
from traverses.engine.heights.working import HeightLeg, HeightLine
from traverses.engine.observations import height_differences
from traverses.engine.options import Options
from traverses.engine.problems import Problem, problem
from traverses.engine.result import Result
from traverses.engine.survey import Survey

_FAR_BEYOND = 4
_LEAST_MISCLOSURE = 0.03


def with_classical_heights(result: Result, survey: Survey, options: Options) -> Result:
    """The lines run along the traverses and to the known heights. Side shots have no say in them."""
    warnings: list[Problem] = []
    if not (differences := height_differences(survey, options, warnings)):
        return replace(result, warnings=(*result.warnings, *warnings))
    legs = mean_legs(differences, result.places, options.precision)
    known = _fixed_heights(survey, legs)
    sides = {frozenset(ends) for traverse in result.traverses for ends in pairwise(traverse.stations)}
    carrying = known.keys() | {station for traverse in result.traverses for station in traverse.stations}
    neighbours = {
        start: [end for end in ends if end in carrying and (start in known or end in known or {start, end} in sides)]
        for start, ends in legs.items()
        if start in carrying
    }
    chains = _chains(neighbours, known, result)
    heights = known | node_heights(chains, legs, known, options.node_weights)
    closed = list(close_lines(chains, legs, known, heights))
    hung = list(hang_on(legs, heights))
    if unchecked := tuple(dict.fromkeys(leg.end for leg in hung if leg.end in carrying)):
        warnings.append(problem("heights_unchecked", points=unchecked))
    points = tuple(p._replace(height=heights[p.name]) if p.name in heights else p for p in result.points)
    return _with_sheet(replace(result, points=points, warnings=(*result.warnings, *warnings)), closed, hung, options)


def with_height_closures(result: Result, survey: Survey, options: Options) -> Result:
    """The same sheet for least squares, with each line between its adjusted ends."""
    heights = {point.name: point.height for point in result.points if point.height is not None}
    differences = [o for o in result.observations if o.kind == "height_difference" and o.excluded is None]
    if not (differences := [one for one in differences if heights.keys() >= set(one.at)]):
        return result
    legs = mean_legs(differences, result.places, options.precision)
    known = _fixed_heights(survey, legs)
    chains = _chains({start: list(ends) for start, ends in legs.items()}, known, result)
    closed = list(close_lines(chains, legs, known, heights))
    on_lines = dict(known) | {name: heights[name] for chain in chains for name in chain}
    hung = [leg._replace(height=heights[leg.end]) for leg in hang_on(legs, on_lines)]
    return _with_sheet(result, closed, hung, options)


def _fixed_heights(survey: Survey, legs: Legs) -> dict[str, float]:
    return {
        p.name: p.height
        for p in survey.points
        if p.height is not None and p.role_in_height == "fixed" and p.name in legs
    }


def _chains(neighbours: dict[str, list[str]], known: Mapping[str, float], result: Result) -> list[Chain]:
    """They run the way of the traverses."""
    stations = dict.fromkeys(station for traverse in result.traverses for station in traverse.stations)
    return skeleton_of(neighbours, set(known), {name: index for index, name in enumerate(stations)}).chains


def _with_sheet(
    result: Result, closed: Sequence[tuple[HeightLine, list[HeightLeg]]], hung: Sequence[HeightLeg], options: Options
) -> Result:
    lines = tuple(line for line, _ in closed)
    legs = (*(leg for _, rows in closed for leg in rows), *hung)
    warnings = (*disagreeing(legs), *(_misclosing(lines) if result.adjustment is None else ()))
    checks = (*result.checks, *_checks(lines, options))
    return replace(result, height_lines=lines, height_legs=legs, checks=checks, warnings=(*result.warnings, *warnings))


def _checks(lines: Sequence[HeightLine], options: Options) -> Iterator[Check]:
    limit = options.rule.height_limit if options.rule else None
    for line in lines:
        if limit and line.misclosure is not None and line.start_height is not None:
            allowed = 3 * line.sd if limit.formula == "three-sigma" else limit.for_length(line.length)
            yield Check("height", line.name, line.misclosure, allowed)


def _misclosing(lines: Sequence[HeightLine]) -> Iterator[Problem]:
    """Most rules have no limit for heights, and a wrong one must not pass in silence."""
    for line in lines:
        if abs(line.misclosure or 0.0) > max(_FAR_BEYOND * line.sd, _LEAST_MISCLOSURE):
            yield problem("height_misclosure", line=line.name, gap=abs(line.misclosure or 0.0))
