"""A misclosure that a missing reduction or a wrong unit explains is called that, and no other is."""

from dataclasses import replace

import pytest

from tests.engine.support import GON, STATED, adjust, warnings_of
from tests.engine.terrain import UTM, scaled, valley
from tests.simulation import EXACT, node, town, traverse
from traverses.engine.options import Reduction
from traverses.engine.precision import Precision
from traverses.engine.problems import Refusal
from traverses.engine.units import Units
from traverses.reports.messages import MESSAGES

BOTH = ("compass", "least-squares")
DIAGNOSES = {code for code, text in MESSAGES.items() if "misclosure looks like" in text}
MIDDLE = valley(500_000).survey(noise=1)
HEIGHT, GRID = 1 - 1540 / 6.37e6, 0.9996


def diagnoses(survey, method, **options):
    try:
        problems = adjust(survey, method, **options).warnings
    except Refusal as refused:
        problems = refused.problems
    return [problem.code for problem in problems if problem.code in DIAGNOSES]


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize(
    ("by_instrument", "reduction", "code"),
    [
        (1, Reduction(), "both_missing"),
        (1, Reduction(to_ellipsoid=True), "grid_missing"),
        (1, Reduction(epsg=UTM, applied=("grid",)), "grid_missing"),
        (1, Reduction(grid_factor=GRID), "height_missing"),
        (GRID, Reduction(epsg=UTM), "grid_twice"),
        (HEIGHT, Reduction(epsg=UTM), "height_twice"),
        (GRID * HEIGHT, Reduction(epsg=UTM), "both_twice"),
    ],
)
def test_cause_is_named(method, by_instrument, reduction, code):
    assert diagnoses(scaled(MIDDLE, by_instrument), method, reduction=reduction, precision=STATED) == [code]


@pytest.mark.parametrize("method", BOTH)
def test_a_scale_that_fits_better_than_any_blunder_leaves_no_suspects(method):
    result = adjust(scaled(traverse(bend=(40 * GON, 60 * GON)).survey, 0.9993), method, precision=STATED)
    assert result.warnings[0].code == "scale_error"
    assert result.warnings[0].values["ppm"] == pytest.approx(700, abs=30)
    assert result.suspects == ()


@pytest.mark.parametrize("method", ["node", "least-squares"])
@pytest.mark.parametrize("network", [node(3, 6, bend=20 * GON), town(4)])
def test_scale_of_a_network(method, network):
    found = warnings_of(adjust(scaled(network.survey, 1.0002), method))
    assert found["scale_error"]["ppm"] == pytest.approx(-200, abs=15)


def test_reweighting_does_not_hide_the_scale():
    assert diagnoses(scaled(town(4).survey, 1.0002), "least-squares", reweight=True) == ["scale_error"]


@pytest.mark.parametrize("method", [*BOTH, "node"])
def test_feet_for_metres(method):
    survey = (node() if method == "node" else traverse()).survey
    assert diagnoses(scaled(survey, 1 / 0.3048), method) == ["feet_read_as_metres"]
    assert diagnoses(scaled(survey, 0.3048), method) == ["metres_read_as_feet"]


@pytest.mark.parametrize("method", BOTH)
def test_wrong_kind_of_foot(method):
    survey = traverse(sides=30, noise=EXACT).survey
    in_feet = replace(scaled(survey, 0.3048 * 3937 / 1200), units=Units(length="ft"))
    assert diagnoses(in_feet, method, precision=Precision(0.00001 * GON, 0.0001, 0)) == ["wrong_foot"]
    far_end = [
        p._replace(east=p.east * 1.000002, north=p.north * 1.000002) if p.name in "EQ" else p for p in survey.points
    ]
    assert diagnoses(replace(survey, points=tuple(far_end)), method) == ["ends_in_different_feet"]


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize("form", ["connected", "one-sided", "unoriented", "ring"])
def test_noise_and_blunders_raise_no_alarm(method, form):
    for seed in range(4):
        sound = traverse(form, 6, seed=seed)
        wrong = [sound.with_wrong_side("2", "3", error) for error in (0.08, -0.6, 9)]
        for simulation in (sound, *wrong, sound.with_wrong_direction("3", "4", 0.05 * GON)):
            assert diagnoses(simulation.survey, method, precision=STATED) == [], seed


@pytest.mark.parametrize("method", ["node", "least-squares"])
def test_a_wrong_control_point_is_no_scale_error(method):
    survey = town(4).survey
    moved = [p._replace(east=p.east + 0.3, north=p.north + 0.3) if p.name == "K3-3" else p for p in survey.points]
    assert diagnoses(replace(survey, points=tuple(moved)), method, precision=STATED) == []
