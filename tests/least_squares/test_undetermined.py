"""What the observations do not determine is named, with what it lacks, and the rest is computed."""

import math
from dataclasses import replace

import pytest

from tests.least_squares.support import SQUARE, adjust, directions, points, polar, refused, warnings
from tests.simulation.networks import lattice, measure, to_nearest

TRUTH = SQUARE | {"P": (200, 180), "X": (420, 310), "Y": (330, 90), "Z": (500, 150)}
SOUND = [*polar("A P", "B P"), "direction A B", "direction B A"]
TRIANGLE = polar("X Y", "X Z", "Y Z", "Y X", "Z X")

LOOSE = {
    "lacks_distance": (["direction A X"], "X"),
    "lacks_direction": (["distance A X"], "X"),
    "lacks_orientation": (polar("C X"), "X"),
    "lacks_target": (directions("X", "AB"), "X"),
    "part_apart": (TRIANGLE, "XYZ"),
    "part_on_one_point": ([*TRIANGLE, *polar("X P", "Y P")], "XYZ"),
    "part_too_weak": ([*TRIANGLE, "distance X A", "distance Y B"], "XYZ"),
}


@pytest.mark.parametrize("approximate", [False, True])
@pytest.mark.parametrize("code", LOOSE)
def test_the_loose_points_are_named_and_the_rest_computed(code, approximate):
    wanted, names = LOOSE[code]
    roles = dict.fromkeys("ABCD", "fixed") | dict.fromkeys(names if approximate else "", "new")
    network = measure(TRUTH, roles, SOUND + wanted)
    result = adjust(network)
    values = warnings(result)[code]
    assert set(values.get("points") or values["point"]) == set(names) == set(result.adjustment.undetermined)
    assert points(result).keys().isdisjoint(names)
    assert points(result)["P"][1:3] == pytest.approx(points(adjust(measure(TRUTH, roles, SOUND)))["P"][1:3], abs=1e-6)


def test_rays_along_one_line_do_not_cross():
    wanted = [*SOUND, "direction A X", "direction B X"]
    result = adjust(measure(TRUTH | {"X": (250, 0)}, "AB", wanted, noise=0))
    assert warnings(result)["rays_do_not_cross"]["point"] == "X"


@pytest.mark.parametrize("approximate", [False, True])
@pytest.mark.parametrize("targets", ["ABC", "ABCD"])
@pytest.mark.parametrize("seed", [0, 1, 3])
def test_a_resection_on_the_danger_circle_gets_no_coordinates(seed, targets, approximate):
    radius = math.hypot(300, 250)
    truth = TRUTH | {"X": (300 + radius * math.cos(3 + seed / 9), 250 + radius * math.sin(3 + seed / 9))}
    roles = dict.fromkeys("ABCD", "fixed") | ({"X": "new"} if approximate else {})
    network = measure(truth, roles, SOUND + directions("X", targets), seed=seed)
    result = adjust(replace(network, truth=network.truth | {"X": (truth["X"][0] + seed, truth["X"][1], 0)}))
    assert warnings(result)["on_danger_circle"]["point"] == "X"
    assert points(result).keys() & {"P", "X"} == {"P"}


def test_a_resection_near_the_danger_circle_has_an_honest_ellipse():
    network = measure(TRUTH | {"X": (303 - math.hypot(300, 250), 250)}, "ABC", directions("X", "ABC"))
    result = adjust(network)
    assert 0.3 < points(result)["X"].accuracy.ellipse.major > network.errors(result.points)["X"] / 3


@pytest.mark.parametrize("seed", range(6))
def test_arcs_that_only_touch_do_not_stop_the_rest(seed):
    network = measure(TRUTH | {"X": (250, 0)}, "AB", [*SOUND, "distance A X", "distance B X"], seed=seed)
    result = adjust(network)
    assert result.adjustment.undetermined == ("X",)
    assert network.errors(result.points)["P"] < 0.02


@pytest.mark.parametrize("role", ["free", "new", None])
def test_a_free_network_loses_only_the_part_that_swings(role):
    truth = lattice(3, 3)
    wanted = to_nearest(truth, ("direction", "distance"), 5) + TRIANGLE + polar("X 2-2", "Y 2-2")
    far = {name: (412_500 + TRUTH[name][0], 5_318_400 + TRUTH[name][1], 0) for name in "XYZ"}
    result = adjust(measure(truth | far, dict.fromkeys(truth | far, role) if role else (), wanted))
    assert set(result.adjustment.undetermined) == set("XYZ")
    assert result.adjustment.defect == 3


def test_nothing_determined_is_refused_with_the_reason():
    assert refused(measure(TRUTH, "AB", directions("A", "BP"))).keys() == {"nothing_determined", "lacks_distance"}


def test_heights_that_lead_to_no_known_one():
    result = adjust(measure(TRUTH, "AB", [*SOUND, "height_difference A P", "height_difference X Y"]))
    assert warnings(result)["heights_undetermined"] == {"points": ("X", "Y")}
    assert points(result)["P"].height == pytest.approx(0, abs=0.01)


def test_two_names_on_one_place_are_refused():
    network = measure(TRUTH, "AB", SOUND)
    assert "same_place" in refused(replace(network, truth=network.truth | {"B": (0, 0, 0)}))
