"""The engine's one entrance."""

from dataclasses import replace

from traverses.engine.classical.adjust import adjust_node_network, adjust_traverses
from traverses.engine.classical.layout import lay_out
from traverses.engine.options import Options
from traverses.engine.problems import problem, refusal
from traverses.engine.result import Result
from traverses.engine.survey import Survey


def compute(survey: Survey, options: Options) -> Result:
    """Adjust a survey, or raise a Refusal that says why it cannot be done."""
    if not survey.sights and not survey.observations:
        raise refusal("no_observations")
    layout = lay_out(survey, options)
    if options.method == "node":
        result = adjust_node_network(survey, layout, options)
    else:
        result = adjust_traverses(survey, layout, options.method or "compass", options)
    if options.precision.assumed and options.rule and options.rule.id == "statistical":
        result = replace(result, warnings=(*result.warnings, problem("precision_assumed")))
    return result
