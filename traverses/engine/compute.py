"""The engine's one entrance."""

from dataclasses import replace

from traverses.engine.checks import Check
from traverses.engine.classical.adjust import adjust_node_network, adjust_traverses
from traverses.engine.classical.layout import Layout, lay_out
from traverses.engine.observations import single_observations
from traverses.engine.options import Method, Options
from traverses.engine.problems import Problem, problem, refusal
from traverses.engine.result import Result
from traverses.engine.roles import with_roles
from traverses.engine.survey import Survey

_CLASSICAL_KINDS = frozenset({"direction", "angle", "distance", "bearing"})
_GAPS = ("gap_distance", "gap_angle", "end_not_control", "target_not_control")


def compute(survey: Survey, options: Options) -> Result:
    """Adjust a survey, or raise a Refusal that says why it cannot be done."""
    if not survey.sights and not survey.observations:
        raise refusal("no_observations")
    survey = with_roles(survey, options)
    if options.method == "least-squares" or (options.method is None and _asks_for_least_squares(survey, options)):
        return _least_squares(survey, options)
    classical = survey
    if options.exclusions:
        classical = replace(survey, sights=(), observations=tuple(single_observations(survey, options).kept))
    layout = lay_out(classical, options)
    if options.method is None and not options.route and (reason := _why_not_compass(layout)):
        result = _least_squares(survey, options, layout)
        is_obvious = reason.code in ("has_nodes", "traverse_count", "other_stations")
        return (
            result if is_obvious else replace(result, warnings=(problem("not_one_traverse"), reason, *result.warnings))
        )
    return _classical(classical, layout, options.method or "compass", options)


def _asks_for_least_squares(survey: Survey, options: Options) -> bool:
    has_loose_control = any(point.role in ("weighted", "free", "check") for point in survey.points)
    has_other_kinds = any(one.kind not in _CLASSICAL_KINDS for one in survey.observations)
    wants_statistics = options.robust or options.reweight
    return not options.route and (bool(survey.network) or has_loose_control or has_other_kinds or wants_statistics)


def _why_not_compass(layout: Layout) -> Problem | None:
    """A traverse with a gap is still meant as one: least squares would quietly compute it with fewer checks."""
    reason = layout.why_not_one_traverse()
    return None if reason and reason.code in _GAPS and layout.is_one_broken_run() else reason


def _least_squares(survey: Survey, options: Options, layout: Layout | None = None) -> Result:
    # SciPy takes longer to load than a traverse to compute.
    from traverses.engine.least_squares.adjust import adjust_network

    return adjust_network(survey, options, layout)


def _classical(survey: Survey, layout: Layout, method: Method, options: Options) -> Result:
    if method == "node":
        result = adjust_node_network(survey, layout, options)
    else:
        result = adjust_traverses(survey, layout, method, options)
    warnings, checks = list(result.warnings), list(result.checks)
    if options.precision.assumed and options.rule and options.rule.id == "statistical":
        warnings.append(problem("precision_assumed"))
    if unused := tuple(dict.fromkeys(one.kind for one in survey.observations if one.kind not in _CLASSICAL_KINDS)):
        warnings.append(problem("kinds_unused", kinds=unused))
    if options.exclusions:
        warnings += [problem("excluded", kind=one.kind, at=one.at, reason=one.reason) for one in options.exclusions]
    if options.rule and options.rule.point_limits:
        warnings.append(problem("rule_needs_least_squares"))
        checks += [Check(limit.check, "network", None, None) for limit in options.rule.point_limits]
    return replace(result, warnings=tuple(warnings), checks=tuple(checks))
