"""What is written for GNU Gama adjusts to the same values when it is read again."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest
from pytest import approx

from tests.least_squares.support import AS_SIMULATED, SQUARE, points, polar
from tests.least_squares.test_properties import NETWORKS
from tests.simulation import FORMS, GON, town, traverse
from tests.simulation.networks import measure
from traverses.engine.compute import compute
from traverses.engine.options import Exclusion, Options, Reduction
from traverses.engine.precision import Precision
from traverses.engine.problems import Refusal
from traverses.engine.survey import Point, Sight, Survey
from traverses.formats.cells import ReadOptions
from traverses.formats.gama.writer import write
from traverses.formats.reading import read_survey

OPTIONS = Options(method="least-squares", precision=AS_SIMULATED)
SHEET = b"""station,angle [gon],distance [m],bearing [gon],east,north
P,,,100,,
A,200.002,100.004,,0,0
1,299.999,99.997,,,
E,100.001,,100,100,-100
Q,,,,,
"""


def read(data):
    return read_survey([("file", data)], ReadOptions())


def assert_same_again(survey, options=OPTIONS, written_from=None):
    first = compute(survey, options)
    data = write(survey, options, written_from or first)
    second = compute(read(data), Options())
    assert second.adjustment.redundancy == first.adjustment.redundancy
    assert (second.adjustment.sigma0_ratio or 0) == approx(first.adjustment.sigma0_ratio or 0, rel=1e-3)
    assert points(second).keys() == points(first).keys()
    for name, point in points(first).items():
        assert points(second)[name][1:4] == approx(point[1:4], abs=2e-6)
        if point.accuracy:
            sds = [[sd or 0 for sd in one.accuracy[:3]] for one in (point, points(second)[name])]
            assert sds[0] == approx(sds[1], rel=2e-3, abs=1e-5)
    return data


@pytest.mark.parametrize("name", NETWORKS)
def test_networks(name):
    assert_same_again(NETWORKS[name]().survey)


@pytest.mark.parametrize("form", FORMS)
def test_traverses(form):
    assert_same_again(traverse(form).survey)


@pytest.mark.parametrize(
    "changes",
    [
        {"control_role": "weighted"},
        {"control_role": "free"},
        {"roles": (("K0-0", "check"),)},
        {"reweight": True, "precision": Precision(0.003 * GON)},
        {"precision": Precision(instrument_centring=0.001, target_centring=0.002)},
        {"exclusions": (Exclusion("distance", ("K0-0", "K0-0e1"), "wrong <prism> -- twice"),)},
        {"reduction": Reduction(grid_factor=0.9996)},
        {"reduction": Reduction(epsg=25832, mean_height=500)},
    ],
    ids=lambda changes: next(iter(changes)),
)
def test_options_are_applied(changes):
    assert_same_again(town(3).survey, replace(OPTIONS, **changes))


def test_a_classical_result_serves_for_the_approximate_coordinates():
    survey = traverse().survey
    assert_same_again(survey, written_from=compute(survey, Options(method="compass")))


def test_angles_to_marks_with_known_bearings_become_azimuths():
    assert assert_same_again(read(SHEET)).count(b"<azimuth") == 2


def test_zenith_angles_lose_curvature_and_refraction():
    control = Point("A", 0, 0, 100), Point("B", 2000, 0, 110)
    ends = (("A", "B", 0, 0), ("A", "P", 0, 350), ("B", "A", 1, 0), ("B", "P", 1, 50))
    sights = [Sight(*at, value * GON, None, None, 99.7 * GON, 1.5, 1.7) for *at, value in ends]
    assert_same_again(Survey(control, tuple(sights)))


def test_names_stay_text_and_loose_points_stay_in_the_file():
    truth = {"<A>": (0, 0), 'B&"': (600, 0), "Süd": (600, 500), "X": (9, 9)}
    wanted = [*polar('<A> B&"', "<A> Süd", 'B&" Süd', 'B&" <A>'), "direction <A> X"]
    root = ElementTree.fromstring(assert_same_again(measure(truth, list(truth)[:2], wanted).survey))
    assert [point.get("id") for point in root.iterfind(".//{*}point")] == list(truth)


def test_half_a_vector_is_refused():
    survey = measure(SQUARE, "A", [f"vector_{axis} A B" for axis in ("east", "north", "up")] * 2).survey
    options = replace(OPTIONS, exclusions=(Exclusion("vector_up", ("A", "B"), "canopy"),))
    with pytest.raises(Refusal, match="gama_needs_all_components"):
        write(survey, options, compute(survey, options))
