"""Compute a run's input by every method."""

from dataclasses import replace
from typing import NamedTuple, get_args

from traverses.engine.compute import compute
from traverses.engine.options import Method
from traverses.engine.problems import Problem, Refusal
from traverses.engine.result import Result
from traverses.models import Run


class Comparison(NamedTuple):
    results: dict[Method, Result]
    """By the other methods."""
    refused: dict[Method, Problem]


def by_every_method(run: Run) -> Comparison:
    survey, options = run.input.survey, run.input.options
    found = Comparison({}, {})
    is_network = any(point.role == "node" for point in run.result.points) or len(run.result.traverses) > 1
    for method in get_args(Method):
        # Without a node, the node method is the compass rule under another name.
        if method == run.result.method or (method == "node" and (options.route or not is_network)):
            continue
        try:
            found.results[method] = compute(survey, replace(options, method=method))
        except Refusal as refusal:
            found.refused[method] = refusal.problems[0]
    return found
