"""Compute a run's input by every method. Nothing is stored."""

from dataclasses import replace
from typing import get_args

from traverses.engine.compute import compute
from traverses.engine.options import Method
from traverses.engine.problems import Problem, Refusal
from traverses.engine.result import Result
from traverses.models import Run


def by_every_method(run: Run) -> tuple[dict[Method, Result], dict[Method, Problem]]:
    """Return the results, the run's own first, and why the other methods cannot serve."""
    survey, options = run.input.survey, run.input.options
    results, refused = {run.result.method: run.result}, {}
    is_network = any(point.role == "node" for point in run.result.points) and not options.route
    for method in get_args(Method):
        # Without a node, the node method is the compass rule under another name.
        if method in results or (method == "node" and not is_network):
            continue
        try:
            results[method] = compute(survey, replace(options, method=method))
        except Refusal as refusal:
            refused[method] = refusal.problems[0]
    return results, refused
