"""Compute a survey by least squares."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from traverses.engine.checks import Check
from traverses.engine.classical.layout import Layout, lay_out
from traverses.engine.classical.working import TraverseResult
from traverses.engine.geometry import position
from traverses.engine.least_squares import outcome
from traverses.engine.least_squares.accuracy import accuracies, effects
from traverses.engine.least_squares.cautions import cautions
from traverses.engine.least_squares.closures import classical_closures
from traverses.engine.least_squares.findings import Adjustment
from traverses.engine.least_squares.limits import check_network
from traverses.engine.least_squares.network import Network, build_network
from traverses.engine.least_squares.residuals import DETECTABLE_FACTOR, ratio_bounds
from traverses.engine.least_squares.solution import Solution, Solver
from traverses.engine.observations import Observed, single_observations
from traverses.engine.options import Options
from traverses.engine.problems import Problem, Refusal, problem, refusal
from traverses.engine.reductions import bend_of
from traverses.engine.result import AdjustedObservation, AdjustedPoint, Result
from traverses.engine.survey import NetworkSettings, Survey

# The effect of every observation on every point takes time with the square of the unknowns.
_ALL_EFFECTS_UP_TO, _WHERE_TESTED_UP_TO = 600, 10_000


def adjust_network(survey: Survey, options: Options, layout: Layout | None = None) -> Result:
    """`layout` is the survey's classical layout, if that is already at hand."""
    observed = single_observations(survey, options)
    if not observed.kept:
        raise refusal("no_observations")
    observations, whole = (
        observed.observations,
        build_network(survey, observed.observations, bend_of(options.reduction)),
    )
    warnings = [*survey.warnings, *observed.warnings]
    solution = Solver(in_use(whole, observed, warnings), observations, options).solve()
    residuals, system = solution.residuals, solution.residuals.system
    adjustment = statistics(solution, survey.network or NetworkSettings(), options)
    found = accuracies(residuals, adjustment.sigma0_ratio or 0.0 if adjustment.a_posteriori else 1.0)
    own_effects, reliability = effects(residuals, on_all_points=adjustment.reliability_of_all)
    adjustment = replace(adjustment, relative_ellipses=tuple(outcome.relative_ellipses(system, found)))
    points = tuple(outcome.adjusted_points(system, found, reliability))
    by_source = outcome.adjusted_observations(observations, residuals, own_effects)
    if observed.excluded:
        excluded = outcome.excluded_observations(observations, observed.excluded, whole, system)
        by_source = dict(sorted((by_source | excluded).items()))
    adjusted = tuple(by_source.values())
    positions = {source: index for index, source in enumerate(by_source)} if solution.suspects else {}
    sheets, checks = _closures(survey, observed, layout, points, adjusted, options)
    if options.rule:
        checks += check_network(options.rule, adjustment, points, adjusted)
    return Result(
        *("least-squares", points, tuple(sheets), adjusted, tuple(checks), options.rule),
        suspects=tuple(outcome.suspect(one, observations[one.source], positions) for one in solution.suspects),
        warnings=(*solution.warnings, *cautions(solution, adjustment, observations, options), *warnings),
        adjustment=adjustment,
    )


def in_use(whole: Network, observed: Observed, warnings: list[Problem]) -> Network:
    unused = whole.observed & (whole.points.roles == "unused")
    if names := tuple(whole.points.names[point] for point in np.flatnonzero(unused.any(axis=1))):
        warnings.append(problem("points_unused", points=names))
    return whole.only(~whole.touching(unused) & ~np.isin(whole.rows.source, list(observed.excluded)))


def statistics(solution: Solution, settings: NetworkSettings, options: Options) -> Adjustment:
    residuals, system = solution.residuals, solution.residuals.system
    is_tested = options.rule and any(limit.check == "external_reliability" for limit in options.rule.point_limits)
    names = system.network.points.names
    return Adjustment(
        observations=len(system.network.rows),
        unknowns=system.unknowns.count,
        defect=system.defect,
        redundancy=system.redundancy,
        iterations=solution.iterations,
        sigma0_ratio=residuals.sigma0_ratio,
        confidence=settings.confidence,
        bounds=ratio_bounds(system.redundancy, settings.confidence) if system.redundancy else None,
        a_posteriori=system.redundancy > 0 and not settings.a_priori,
        critical_value=residuals.critical_value,
        detectable_factor=DETECTABLE_FACTOR,
        components=tuple(residuals.components()),
        reweighted=options.reweight,
        robust=options.robust,
        undetermined=tuple(names[point] for point in np.flatnonzero(solution.left_out.any(axis=1))),
        reliability_of_all=system.unknowns.count <= (_WHERE_TESTED_UP_TO if is_tested else _ALL_EFFECTS_UP_TO),
    )


def _closures(
    survey: Survey,
    observed: Observed,
    layout: Layout | None,
    points: Sequence[AdjustedPoint],
    adjusted: Sequence[AdjustedObservation],
    options: Options,
) -> tuple[list[TraverseResult], list[Check]]:
    places = {p.name: position(p.east, p.north) for p in points if p.east is not None and p.north is not None}
    try:
        layout = layout or lay_out(replace(survey, sights=(), observations=tuple(observed.kept)), options)
    except Refusal:
        return [], []
    shares = ((one.at, one.redundancy) for one in adjusted if one.kind == "distance" and one.redundancy is not None)
    sheets, checks = [], []
    for closed in classical_closures(layout, places, shares, options):
        sheets.append(closed.sheet)
        checks += closed.checks
    return sheets, checks
