"""Starting coordinates come by themselves, and where two places fit, neither is guessed."""

import math
from dataclasses import replace

import pytest

from tests.least_squares.support import SQUARE, adjust, assert_true_places, directions, points, polar, refused, warnings
from tests.simulation import FORMS, town, traverse
from tests.simulation.networks import free_stations, lattice, measure, mesh, to_nearest

TRUTH = SQUARE | {"P": (200, 180, 30), "Q": (420, 310, 12), "R": (330, 90, 55)}

FIGURES = {
    "intersection": [*directions("A", "BP"), *directions("B", "AP")],
    "resection": directions("P", "ABC"),
    "resection by angles": ["angle P A B", "angle P B C"],
    "side intersection": [*directions("A", "BP"), *directions("P", "AC")],
    "free station": polar("P A", "P B"),
    "arc section with a third distance": ["distance A P", "distance B P", "distance C P"],
    "arc section with an angle": ["distance A P", "distance B P", "angle P A B"],
    "azimuths": ["azimuth P A", "azimuth B P"],
    "vector": ["vector_east A P", "vector_north A P", "vector_up A P"],
    "Hansen's problem": [*directions("P", "ABQ"), *directions("Q", "ABP")],
    "Marek's problem": [*directions("P", "ADQ"), *directions("Q", "BCP")],
    "four slope distances": [f"slope_distance {name} P" for name in "ABCR"],
    "zenith angles and one direction": [*directions("A", "BP"), "zenith A P", "height_difference A P"],
}


@pytest.mark.parametrize("figure", FIGURES)
def test_classical_figures(figure):
    network = measure(TRUTH, "ABCDR", FIGURES[figure])
    assert_true_places(network, adjust(network), within=0.1)


@pytest.mark.parametrize("kinds", ["direction", "distance", "direction slope_distance zenith", "height_difference"])
def test_control_only_at_far_corners(kinds):
    network = mesh(kinds.split(), 6)
    assert_true_places(network, adjust(network))


def test_free_stations_without_a_set_up_on_control():
    network = free_stations(12)
    assert_true_places(network, adjust(network))


@pytest.mark.parametrize("form", FORMS[:4])
def test_traverses(form):
    simulation = traverse(form)
    assert simulation.largest_error(adjust(simulation).points) < 0.05


def test_a_large_network_without_any_control_keeps_its_shape():
    simulation = town(5)
    result = adjust(replace(simulation.survey, points=()))
    first, last = (points(result)[name][1:3] for name in ("K0-0", "K4-4"))
    assert math.dist(first, last) == pytest.approx(math.dist(*map(simulation.truth.get, ("K0-0", "K4-4"))), abs=0.03)
    assert result.adjustment.defect == 3
    assert "local_datum" in warnings(result)


def test_a_free_triangulation_takes_its_scale_from_a_base_line_that_nobody_sights():
    truth = lattice(4, 4)
    result = adjust(measure(truth, (), [*to_nearest(truth, ("direction",), 6), "distance 0-0 3-3"]))
    found = math.dist(*(points(result)[name][1:3] for name in ("0-3", "3-0")))
    assert found == pytest.approx(math.dist(truth["0-3"][:2], truth["3-0"][:2]), abs=0.05)


def test_wrong_approximate_coordinates_do_not_mislead():
    network = mesh(("direction",))
    survey = replace(network, roles=dict.fromkeys(network.truth, "new") | network.roles).survey
    dummies = tuple(point._replace(east=0.0, north=0.0) if point.role == "new" else point for point in survey.points)
    assert_true_places(network, adjust(replace(survey, points=dummies)))


def test_a_datum_point_with_a_mistyped_coordinate_is_left_out_of_the_datum():
    network = mesh(role="free")
    first, *others = network.survey.points
    result = adjust(replace(network.survey, points=(first._replace(east=first.east + 100_000), *others)))
    assert warnings(result)["datum_points_astray"] == {"points": ("0-0",)}
    assert_true_places(network, result)


@pytest.mark.parametrize(
    "wanted",
    [
        ["distance A P", "distance B P"],
        ["distance A P", "distance B P", "distance M P"],
        [*directions("A", "BP"), "distance C P"],
        [f"slope_distance {name} P" for name in "ABR"],
    ],
    ids=["two arcs", "three arcs from one line", "a ray through an arc", "three spheres"],
)
def test_two_solutions_give_no_coordinates(wanted):
    network = measure(TRUTH | {"M": (250, 0)}, "ABCDMR", [*wanted, *polar("D Q"), "direction D A"])
    result = adjust(network)
    assert warnings(result)["two_solutions"]["points"] == ("P",)
    assert "P" not in points(result)
    assert network.errors(result.points)["Q"] < 0.05


@pytest.mark.parametrize("north", [180, -180])
def test_approximate_coordinates_choose_between_two_solutions(north):
    survey = measure(TRUTH, {"A": "fixed", "B": "fixed", "P": "new"}, ["distance A P", "distance B P"]).survey
    rough = survey.points[2]._replace(east=230, north=0.7 * north)
    found = points(adjust(replace(survey, points=(*survey.points[:2], rough))))["P"]
    assert found[1:3] == pytest.approx((200, north), abs=0.02)


def test_a_trilateration_on_two_points_could_be_its_mirror_image():
    assert "two_solutions" in refused(replace(mesh(("distance",)), roles={"0-0": "fixed", "3-3": "fixed"}))


def test_a_trilateration_without_control_says_that_it_may_be_mirrored():
    result = adjust(mesh(("distance",), role=None))
    assert {"may_be_mirrored", "local_datum"} <= warnings(result).keys()
    assert len(result.points) == 16
    assert result.adjustment.global_test == "pass"


def test_one_angle_tells_a_trilateration_from_its_mirror_image():
    truth = lattice(5, 5)
    network = measure(truth, ["0-0", "4-4"], [*to_nearest(truth, ("distance",), 7), "angle 2-2 2-3 3-2"])
    assert_true_places(network, adjust(network))


def test_a_slope_distance_does_not_tell_up_from_down():
    result = adjust(measure(TRUTH, "AB", [*polar("A P"), "direction A B", "slope_distance A P"]))
    assert warnings(result)["two_heights"] == {"points": ("P",)}
    assert points(result)["P"].height is None
