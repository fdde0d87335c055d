"""Reports of every kind of result."""

from dataclasses import replace
from datetime import UTC, datetime
from functools import cache

from tests.engine.support import STATED, adjust
from tests.simulation import node, town, traverse
from traverses.engine.options import Exclusion
from traverses.engine.survey import Observation, Point, Survey
from traverses.engine.units import Units
from traverses.reports.exports.report import Approval, Published, Report

NOON = datetime(2026, 3, 2, 12, 5, tzinfo=UTC)
AWKWARD = ("=1+1", "<b>", "%%c", r"\P", "007")
FOREIGN = ("Łódź Süd", "Λόφος", "Пункт Ї")
REASON = "The client accepts 5 cm & <more>,\nsee letter"
APPROVAL = Approval("R. Okafor", NOON, REASON)
PUBLISHED = Published(2, NOON, "9c" * 32)
METRIC = Units()


def report_of(result, units=METRIC, **fields):
    block = {"office": "Hill & Dale", "project": "Mill Lane", "client": "Town of Weir", "computation": "Main ring"}
    block |= {"run": 3, "computed_by": "J. Brandt", "computed_at": NOON, "version": "1.2", "checksum": "5e" * 32}
    return Report(result, units, **block | fields)


def renamed(simulation, names):
    """The survey, with the stations 1, 2, … called by the names."""
    new = {str(number): name for number, name in enumerate(names, 1)}
    sights = (
        s._replace(station=new.get(s.station, s.station), target=new.get(s.target, s.target)) for s in simulation.sights
    )
    return replace(simulation.survey, sights=tuple(sights))


def named(names, method="least-squares"):
    return adjust(renamed(traverse(sides=len(names) + 1), names), method, rule="statistical", precision=STATED)


def levelling():
    """A loop that closes exactly: B is at 101.25 m and C at 99.5 m."""
    steps = (("A", "B", 1.25), ("B", "C", -1.75), ("C", "A", 0.5))
    observations = tuple(Observation("height_difference", (a, b), rise, sd=0.002) for a, b, rise in steps)
    return Survey(points=(Point("A", None, None, 100.0),), observations=observations)


def in_space():
    """A traverse whose stations A, 1, 2, … rise by 2 m each from 500 m. The targets P and Q have no height."""
    simulation = traverse()
    run = simulation.runs[0]
    rises = (Observation("height_difference", run[i : i + 2], 2.0, sd=0.002) for i in range(len(run) - 1))
    points = (p._replace(height=500.0) if p.name == "A" else p for p in simulation.survey.points)
    return replace(simulation.survey, points=tuple(points), observations=tuple(rises))


def without_control():
    simulation = traverse("unoriented")
    return replace(simulation.survey, points=tuple(Point(n, *at, role="new") for n, at in simulation.truth.items()))


def blundered(method):
    """Side 2–3 is half a metre too long, and one reading of side 4–E is excluded."""
    simulation = traverse().with_wrong_side("2", "3", 0.5)
    line = next(sight.origin.line for sight in simulation.sights if sight[:2] == ("4", "E"))
    exclusion = Exclusion("distance", ("4", "E"), "wrong prism", line=line)
    return adjust(simulation.survey, method, rule="statistical", precision=STATED, exclusions=(exclusion,))


_SURVEYS = {
    "ring": (lambda: traverse("ring", 7).survey, "schmid"),
    "connected": (lambda: traverse().survey, "leemann"),
    "free": (lambda: traverse("free").survey, "compass"),
    "nodes": (lambda: node(bend=0.4).survey, "node"),
    "town": (lambda: town(3).survey, "least-squares"),
    "free network": (without_control, "least-squares"),
    "levelling": (levelling, "least-squares"),
    "space": (in_space, "least-squares"),
}
KINDS = tuple(_SURVEYS)
IN_PLAN = tuple(kind for kind in KINDS if kind != "levelling")


@cache
def result_of(kind):
    survey, method = _SURVEYS[kind]
    return adjust(survey(), method, rule="statistical", precision=STATED)
