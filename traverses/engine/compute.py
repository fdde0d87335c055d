"""The engine's one entrance."""

from collections.abc import Mapping
from dataclasses import replace

from traverses.engine.checks import Check
from traverses.engine.classical.adjust import adjust_node_network, adjust_traverses
from traverses.engine.classical.layout import Layout, lay_out
from traverses.engine.heights.sheet import with_classical_heights, with_height_closures
from traverses.engine.observations import with_faces_apart
from traverses.engine.options import Method, Options, Reduction
from traverses.engine.problems import Problem, Refusal, problem, refusal
from traverses.engine.reducing.lines import Lines
from traverses.engine.reducing.reduce import Reduced, as_recorded, reduce_survey
from traverses.engine.reducing.scale import with_diagnosis, with_wrong_unit, wrong_unit
from traverses.engine.reducing.scale_evidence import of_network, scaled_survey
from traverses.engine.reducing.sets import disagreements, mean_sights
from traverses.engine.result import Result
from traverses.engine.roles import with_roles
from traverses.engine.survey import Survey

_TRAVERSE_KINDS = frozenset({"direction", "angle", "distance", "bearing"})
_GAPS = ("gap_distance", "gap_angle", "end_not_control", "target_not_control")
_TOO_FAR_OUT = ("not_converged", "cannot_close")
# This far from its first place, the grid's scale at a point may be off by 0.1 ppm.
_MOVED = 20.0


def compute(survey: Survey, options: Options) -> Result:
    """Adjust a survey, or raise a Refusal that says why it cannot be done."""
    if not survey.sights and not survey.observations:
        raise refusal("no_observations")
    survey = with_roles(survey, options)
    reduced = reduce_survey(survey, options)
    result = _adjust_or_explain(reduced, options)
    if reduced.places and _has_moved(reduced.places, result.places):
        reduced = reduce_survey(survey, options, {**reduced.places, **result.places})
        result = _adjust_or_explain(reduced, options)
    means = mean_sights(survey.sights, options.precision)
    return replace(
        as_recorded(result, reduced.lines),
        warnings=(*result.warnings, *disagreements(means, result.warnings)),
        reduction=options.reduction,
        mean_sights=tuple(means),
        reduced_sights=reduced.steps,
    )


def as_adjusted(survey: Survey, options: Options) -> tuple[Survey, Options]:
    """The reduced survey, with options that reduce it no further: what a program that computes in the plane needs."""
    reduction = options.reduction
    rest = Reduction(reduction.refraction, applied=tuple(step for step in reduction.applied if step == "curvature"))
    return reduce_survey(with_roles(survey, options), options).survey, replace(options, reduction=rest)


def _has_moved(first: Mapping[str, complex], final: Mapping[str, complex]) -> bool:
    return any(name not in first or abs(place - first[name]) > _MOVED for name, place in final.items())


def _adjust_or_explain(reduced: Reduced, options: Options) -> Result:
    try:
        return _adjust(reduced.survey, reduced.lines, options)
    except Refusal as refused:
        if refused.problems[0].code in _TOO_FAR_OUT and (cause := wrong_unit(reduced.survey, options)):
            raise Refusal([cause, refused.problems[0]]) from None
        raise


def _adjust(survey: Survey, lines: Lines, options: Options) -> Result:
    if options.method == "least-squares" or (options.method is None and _asks_for_least_squares(survey, options)):
        return _least_squares(survey, options)
    classical = with_faces_apart(survey, options) if options.exclusions else survey
    layout = lay_out(classical, options)
    if options.method is None and not options.route and (reason := _why_not_compass(layout)):
        result = _least_squares(survey, options, layout)
        is_obvious = reason.code in ("has_nodes", "traverse_count", "other_stations")
        return (
            result if is_obvious else replace(result, warnings=(problem("not_one_traverse"), reason, *result.warnings))
        )
    return _classical(classical, layout, options.method or "compass", options, lines)


def _asks_for_least_squares(survey: Survey, options: Options) -> bool:
    has_loose_control = any(point.role in ("weighted", "free", "check") for point in survey.points)
    has_other_kinds = any(one.kind not in _TRAVERSE_KINDS for one in survey.observations)
    wants_statistics = options.robust or options.reweight
    return not options.route and (bool(survey.network) or has_loose_control or has_other_kinds or wants_statistics)


def _why_not_compass(layout: Layout) -> Problem | None:
    """A traverse with a gap is still meant as one: least squares would quietly compute it with fewer checks."""
    reason = layout.why_not_one_traverse()
    return None if reason and reason.code in _GAPS and layout.is_one_broken_run() else reason


def _least_squares(survey: Survey, options: Options, layout: Layout | None = None) -> Result:
    # SciPy takes longer to load than a traverse to compute.
    from traverses.engine.least_squares.adjust import adjust_network

    result = adjust_network(survey, options, layout)
    plain = replace(options, robust=False, reweight=False, rule=None)
    if not (explained := with_wrong_unit(result, survey, options)):
        evidence = of_network(result, lambda factor: adjust_network(scaled_survey(survey, factor), plain, layout))
        explained = with_diagnosis(result, evidence, survey, options)
    return with_height_closures(explained, survey, options)


def _classical(survey: Survey, layout: Layout, method: Method, options: Options, lines: Lines) -> Result:
    if method == "node":
        result = adjust_node_network(survey, layout, options, lines)
    else:
        result = adjust_traverses(survey, layout, method, options, lines)
    result = with_classical_heights(result, survey, options)
    warnings, checks = list(result.warnings), list(result.checks)
    if options.precision.assumed and options.rule and options.rule.id == "statistical":
        warnings.append(problem("precision_assumed"))
    kinds = dict.fromkeys(one.kind for one in survey.observations)
    if unused := tuple(kind for kind in kinds if kind not in _TRAVERSE_KINDS and kind != "height_difference"):
        warnings.append(problem("kinds_unused", kinds=unused))
    if options.exclusions:
        warnings += [problem("excluded", kind=one.kind, at=one.at, reason=one.reason) for one in options.exclusions]
    if options.rule and options.rule.point_limits:
        warnings.append(problem("rule_needs_least_squares"))
        checks += [Check(limit.check, "network", None, None) for limit in options.rule.point_limits]
    return replace(result, warnings=tuple(warnings), checks=tuple(checks))
