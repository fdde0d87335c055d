"""Short ways from text or a simulation to a result."""

import math
from pathlib import Path

import pytest

import traverses
from traverses.engine.compute import compute
from traverses.engine.options import Options
from traverses.engine.precision import Precision
from traverses.engine.problems import Refusal
from traverses.engine.rules import RULES
from traverses.engine.units import Units
from traverses.formats.cells import ReadOptions
from traverses.formats.reading import read_survey
from traverses.reports.messages import describe

GON = math.pi / 200
EXAMPLES = Path(traverses.__file__).parent / "examples"
METHODS = ("compass", "transit", "crandall", "leemann", "schmid")
STATED = Precision(direction=0.001 * GON, distance=0.003, distance_ppm=0)


def example(name):
    return (EXAMPLES / f"{name}.csv").read_text(encoding="utf-8")


def read(*texts, **options):
    """The files are called 1.csv, 2.csv, …"""
    files = [(f"{n}.csv", text.encode() if isinstance(text, str) else text) for n, text in enumerate(texts, 1)]
    return read_survey(files, ReadOptions(**options))


def adjust(survey, method=None, *, rule=None, route="", **options):
    route = tuple(route.split(",")) if route else ()
    return compute(survey, Options(method=method, rule=RULES[rule] if rule else None, route=route, **options))


def places(result):
    return {point.name: (point.east, point.north) for point in result.points}


def assert_places(result, expected, within):
    found = places(result)
    for name, place in expected.items():
        assert found[name] == pytest.approx(place, abs=within), name


def warnings_of(result):
    return {warning.code: warning.values for warning in result.warnings}


def refused(action, *arguments, **options):
    """Return the messages of the refusal that the action must end in."""
    with pytest.raises(Refusal) as caught:
        action(*arguments, **options)
    return [describe(problem, Units()) for problem in caught.value.problems]


def bearing(start, end):
    return math.atan2(end[0] - start[0], end[1] - start[1])
