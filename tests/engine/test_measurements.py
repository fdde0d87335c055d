"""Faces, sets, slope distances and side shots."""

import math
from dataclasses import replace

import pytest

from tests.engine.support import GON, adjust, assert_places, places, read, warnings_of
from tests.simulation import TOTAL_STATION, observe, traverse
from traverses.engine.geometry import mean_angle
from traverses.engine.options import Reduction
from traverses.engine.survey import Observation

CONTROL = "point,east,north\nA,0,0\nP,0,1000\n"
HEADER = "station,target,direction [gon],distance,set\n"
TRUTH = {
    "P": (-400, 300),
    "A": (0, 0),
    "1": (100, 40),
    "2": (190, -20),
    "E": (310, 0),
    "Q": (900, 500),
    "tree": (120, 90),
    "gate": (-20, 15),
    "spur": (200, -120),
    "well": (230, -150),
    "R": (100, -900),
}
RUN, TIES = ("A", "1", "2", "E"), [("A", "P"), ("E", "Q")]


def angle_at_a(rows):
    (angle,) = (o for o in adjust(read(CONTROL, HEADER + rows)).observations if o.kind == "angle")
    return angle


def test_readings_average_across_zero():
    assert math.remainder(mean_angle([399.9996 * GON, 0.0004 * GON]), math.tau) == pytest.approx(0, abs=1e-12)


def test_faces_are_averaged():
    angle = angle_at_a("A,P,399.999,\nA,1,100.002,50\nA,1,300.004,50\nA,P,200.001,\n")
    assert (angle.value / GON, angle.count) == (pytest.approx(100.003), 2)


def test_sets_with_different_zeros_are_averaged():
    angle = angle_at_a("A,P,0,,1\nA,1,100.000,50,1\nA,P,350,,2\nA,1,50.004,50,2\n")
    assert (angle.value / GON, angle.spread / GON) == pytest.approx((100.002, 0.004))


def test_slope_distance_is_reduced_in_either_face():
    rows = "A,P,0,,100\nA,1,100,100,66.66666667\nA,1,300,100,333.33333333\n"
    survey = read(CONTROL, f"station,target,direction [gon],slope_distance,zenith [gon]\n{rows}")
    flat = Reduction(applied=("curvature",))
    assert_places(adjust(survey, reduction=flat), {"1": (100 * math.sqrt(3) / 2, 0)}, 1e-6)


def test_slope_distance_without_zenith_angle_is_not_taken_as_horizontal():
    rows = "A,P,0,,\nA,1,100,50,\nA,2,200,,80\n"
    result = adjust(read(CONTROL, f"station,target,direction [gon],distance,slope_distance\n{rows}"))
    assert "2" not in places(result)
    assert warnings_of(result)["slope_without_zenith"]["target"] == "2"


def test_repetitions_that_disagree_are_reported():
    found = warnings_of(adjust(read(CONTROL, HEADER + "A,P,0,\nA,1,100,50\nA,1,101,51\n")))
    assert found["directions_disagree"]["spread"] == pytest.approx(GON)
    assert found["distances_disagree"]["spread"] == pytest.approx(1)


def test_side_shots_get_their_true_places_and_leave_the_traverse_alone():
    simulation = observe(TRUTH, "APEQ", [RUN], TIES, [("1", "tree"), ("A", "gate")])
    result = adjust(simulation.survey)
    assert result.traverses[0].stations == RUN
    assert {point.name for point in result.points if point.role == "side shot"} == {"tree", "gate"}
    assert simulation.largest_error(result.points) < 1e-9
    assert result.warnings == ()


def test_side_shot_hangs_on_the_adjusted_station():
    simulation = observe(TRUTH, "APEQ", [RUN], TIES, [("1", "tree")], noise=TOTAL_STATION)
    found = places(adjust(simulation.with_wrong_side("1", "2", 0.3).survey))
    (shot,) = (sight for sight in simulation.sights if sight.target == "tree")
    assert math.dist(found["1"], TRUTH["1"]) > 0.05
    assert math.dist(found["1"], found["tree"]) == pytest.approx(shot.distance)


def test_point_shot_twice_is_the_mean():
    simulation = observe(TRUTH, "APEQ", [RUN], TIES, [("1", "tree"), ("2", "tree")]).with_wrong_side("1", "tree", 0.1)
    result = adjust(simulation.survey)
    assert math.dist(places(result)["tree"], TRUTH["tree"]) == pytest.approx(0.05)
    assert warnings_of(result)["shot_twice"]["gap"] == pytest.approx(0.1)


def test_spur_is_computed_and_called_unchecked():
    simulation = observe(TRUTH, "APEQ", [RUN, ("2", "spur")], TIES, [("spur", "well")])
    result = adjust(simulation.survey, "compass")
    assert_places(result, {name: TRUTH[name] for name in ("spur", "well")}, 1e-9)
    assert warnings_of(result) == {"spur_unchecked": {"points": ("spur",)}}


def test_wrong_target_that_turns_only_the_side_shots_is_reported():
    simulation = observe(TRUTH, "APEQR", [RUN], [*TIES, ("1", "R")], [("1", "tree")])
    result = adjust(simulation.with_wrong_direction("1", "R", 3 * GON).survey, "compass")
    assert warnings_of(result)["shots_doubtful"] == {"station": "1", "spread": pytest.approx(3 * GON)}


def test_known_bearing_does_not_turn_side_shots_in_a_local_frame():
    simulation = observe(TRUTH, "", [RUN], [("1", "R")], [("1", "tree")])
    survey = replace(simulation.survey, observations=(Observation("bearing", ("1", "R"), 200 * GON),))
    found = places(adjust(survey))
    assert math.dist(found["tree"], found["E"]) == pytest.approx(math.dist(TRUTH["tree"], TRUTH["E"]))


@pytest.mark.parametrize("method", ["compass", "leemann", "schmid"])
def test_residuals_lead_from_the_observations_to_the_coordinates(method):
    result = adjust(traverse().survey, method)
    at = {name: complex(north, east) for name, (east, north) in places(result).items()}
    assert len(result.observations) == 11
    for observation in result.observations:
        station, *targets = (at[name] for name in observation.at)
        turn = (targets[-1] - station) / (targets[0] - station)
        implied = abs(targets[0] - station) if len(targets) == 1 else math.atan2(turn.imag, turn.real) % math.tau
        assert observation.value + observation.residual == pytest.approx(implied, abs=1e-8)
