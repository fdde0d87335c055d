"""The roles of control, known bearings, and the check of the control."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from tests.least_squares.support import AS_SIMULATED, SQUARE, adjust, points, polar, refused, warnings
from tests.least_squares.textbook import Textbook
from tests.simulation import town, traverse
from tests.simulation.networks import measure, mesh
from traverses.engine.least_squares.control_check import check_control
from traverses.engine.options import Options
from traverses.engine.problems import Refusal
from traverses.engine.survey import Observation
from traverses.engine.units import Units
from traverses.formats.formatting import Formatter
from traverses.reports.control_check import control_table, summary

SHOW = Formatter(Units())


def moved(simulated, **shifts):
    """Change the given coordinates. An underscore in a name stands for a hyphen."""
    survey = getattr(simulated, "survey", simulated)
    changed = {name.strip("_").replace("_", "-"): shift for name, shift in shifts.items()}
    fields = [
        {f: v + s for f, v, s in zip(p._fields[1:], p[1:], changed.get(p.name, ()), strict=False)}
        for p in survey.points
    ]
    return replace(
        survey, points=tuple(point._replace(**own) for point, own in zip(survey.points, fields, strict=True))
    )


def checked(survey, **options):
    return check_control(getattr(survey, "survey", survey), Options(precision=AS_SIMULATED, **options))


def flagged(check, flag="disturbed"):
    return {point.name: point for point in check.points if point.flag == flag}


def test_weighted_control_is_observed_with_its_precision():
    network = mesh(size=3)
    observed = [
        Observation(kind, (name,), network.truth[name][axis], sd=0.02)
        for name in network.roles
        for axis, kind in enumerate(("east", "north"))
    ]
    dense = Textbook(replace(network, roles={}, observations=(*network.observations, *observed))).adjust()
    for point in adjust(network, control_role="weighted", control_sd=0.02).points:
        assert point[1:3] == approx(dense.places[point.name][:2], abs=1e-6)


def test_a_check_point_is_compared_and_pulls_nothing():
    result = adjust(moved(mesh(), _3_3=(0.2, -0.1)), roles=(("3-3", "check"),))
    assert result.adjustment.sigma0_ratio == approx(adjust(mesh()).adjustment.sigma0_ratio, abs=0.02)
    assert points(result)["3-3"].shift[:2] == approx((-0.2, 0.1), abs=0.01)


def test_a_known_bearing_holds_exactly():
    network = measure(SQUARE, "A", [*polar("A B", "B C", "C D", "D A", "B A", "C B", "D C", "A D"), "bearing B C"])
    found = points(adjust(network))
    assert found["B"].east == approx(found["C"].east, abs=1e-7)


def test_known_bearings_that_contradict_each_other_are_refused():
    network = measure(SQUARE, "A", [*polar("A B", "A C"), "bearing A B", "bearing B A"])
    assert "held_values_conflict" in refused(network.with_error(5, 0.01))


def test_a_known_bearing_between_fixed_points_is_only_compared():
    network = measure(SQUARE, "AB", [*polar("A B", "A C"), "bearing A B"])
    assert "held_value_unused" in warnings(adjust(network.with_error(4, 0.01)))


def test_sound_control_agrees():
    check = checked(town(6))
    assert {point.flag for point in check.points} == {"agrees"}
    assert check.free.sigma0_ratio == approx(adjust(town(6), control_role="free").adjustment.sigma0_ratio)
    assert check.constrained.sigma0_ratio == approx(adjust(town(6)).adjustment.sigma0_ratio)
    assert summary(check, SHOW)[-1] == "No control point stands out."


@pytest.mark.parametrize("size", [0.06, 100, 100_000])
def test_a_disturbed_mark_is_named_and_keeps_its_whole_shift(size):
    check = checked(moved(town(6), K4_4=(size, 0)))
    assert flagged(check).keys() == {"K4-4"}
    assert flagged(check)["K4-4"].shift[:2] == approx((-size, 0), abs=0.015)
    assert all(math.hypot(*p.shift[:2]) < 0.015 for p in flagged(check, "agrees").values() if p.shift[0] is not None)
    assert check.free.global_test == "pass"
    assert summary(check, SHOW)[2].startswith("K4-4 does not fit")
    assert control_table(check, SHOW).rows[0].cells[0] == "K4-4"


def test_the_test_value_is_the_fall_of_the_square_sum():
    survey = moved(mesh(("height_difference",)), _3_3=(0, 0, 0.03))
    held, released = (adjust(survey, roles=roles).adjustment for roles in ((), (("3-3", "check"),)))
    fall = held.sigma0_ratio**2 * held.redundancy - released.sigma0_ratio**2 * released.redundancy
    assert flagged(checked(survey))["3-3"].test == approx(math.sqrt(fall), rel=1e-4)


def test_two_neighbouring_marks_and_a_far_target():
    assert flagged(checked(moved(town(6), K4_4=(0.06, 0), K4_5=(0, 0.08), T0_0=(0.5, 0)))).keys() == {
        "K4-4",
        "K4-5",
        "T0-0",
    }


@pytest.mark.parametrize(
    "options", [{"control_role": "weighted"}, {"control_role": "free"}, {"roles": (("K4-4", "check"),)}]
)
def test_any_role_of_control_can_be_checked(options):
    assert flagged(checked(moved(town(6), K4_4=(0.15, 0)), **options)).keys() == {"K4-4"}


def test_between_two_points_nobody_can_tell_which_has_moved():
    check = checked(moved(traverse("unoriented"), E=(0.2, 0.2)))
    assert flagged(check, "doubtful").keys() == {"A", "E"}
    assert check.scale_is_doubtful


def test_a_scale_difference_blames_no_mark():
    survey = town(6).survey
    check = checked(
        replace(survey, sights=tuple(s._replace(distance=s.distance and s.distance * 1.0001) for s in survey.sights))
    )
    assert check.scale == approx(1e-4, abs=1e-5)
    assert not flagged(check)


def test_a_blunder_in_the_observations_blames_no_mark():
    check = checked(town(6).with_wrong_side("K4-4", "K4-4e1", 0.3))
    assert {one.at for one in check.set_aside} == {("K4-4", "K4-4e1"), ("K4-4e1", "K4-4")}
    assert not flagged(check)


@pytest.mark.parametrize("form", ["open", "ring", "free"])
def test_too_little_control_is_refused(form):
    with pytest.raises(Refusal, match="too_little_control"):
        checked(traverse(form))
