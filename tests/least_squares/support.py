"""Shorthand for the tests of least squares."""

import pytest

from traverses.engine.compute import compute
from traverses.engine.options import Options
from traverses.engine.precision import Precision
from traverses.engine.problems import Refusal

AS_SIMULATED = Precision(distance_ppm=0)
SQUARE = {"A": (0, 0), "B": (600, 0), "C": (600, 500), "D": (0, 500)}


def adjust(simulated, **options):
    survey = getattr(simulated, "survey", simulated)
    return compute(survey, Options(**{"method": "least-squares", "precision": AS_SIMULATED} | options))


def refused(simulated, **options):
    with pytest.raises(Refusal) as caught:
        adjust(simulated, **options)
    return {problem.code: problem for problem in caught.value.problems}


def warnings(result):
    return {problem.code: problem.values for problem in result.warnings}


def points(result):
    return {point.name: point for point in result.points}


def polar(*sights):
    """A direction and a distance for each "station target"."""
    return [f"{kind} {sight}" for sight in sights for kind in ("direction", "distance")]


def directions(station, targets):
    return [f"direction {station} {target}" for target in targets]


def assert_true_places(network, result, within=0.05):
    errors = network.errors(result.points)
    assert errors.keys() == {name for one in network.observations for name in one.at}
    assert max(errors.values()) < within
