"""Schmid's two methods, and the worked example of his 1965 paper."""

import pytest

from tests.engine.support import GON, adjust, assert_places, example, read, refused
from tests.simulation import traverse

# His second computation. Station 8 is left out: its east is 0.1 m off his own bearings and sides.
TABLE = {
    "2": (499.986, 599.928),
    "3": (559.071, 690.239),
    "4": (627.322, 744.090),
    "5": (722.391, 783.531),
    "6": (818.267, 818.125),
    "7": (917.225, 813.386),
    "9": (1107.178, 727.443),
    "10": (1111.102, 607.420),
    "11": (1105.155, 496.499),
    "12": (1063.093, 407.906),
    "13": (1003.899, 305.729),
    "14": (938.757, 235.119),
    "15": (829.756, 195.190),
    "16": (746.731, 192.783),
    "17": (656.889, 216.550),
    "18": (584.432, 264.591),
    "19": (559.854, 344.851),
    "20": (540.327, 422.372),
}


@pytest.fixture
def ring():
    return read(example("schmid-ring"))


def test_misclosure_is_that_of_his_first_computation(ring):
    (found,) = adjust(ring, "schmid").traverses
    assert (found.misclosure_east, found.misclosure_north) == pytest.approx((0.465, -0.895), abs=0.003)


def test_his_split_gives_his_table(ring):
    # He stops with 5 and 7 mm still open.
    assert_places(adjust(ring, "schmid", schmid_split="1"), TABLE, 0.012)


def test_his_split_gives_his_working(ring):
    working = adjust(ring, "schmid", schmid_split="1").traverses[0].schmid
    assert working.angle_change / GON == pytest.approx(0.0091, abs=0.00005)
    assert working.side_factor == pytest.approx(0.000723, abs=0.00001)
    assert working.angle_signs == (-1,) * 10 + (1,) * 10
    assert working.side_signs == (-1,) * 5 + (1,) * 10 + (-1,) * 5
    assert working.lateral_vector == pytest.approx(1597 * 2.5, rel=0.005)
    assert (abs(working.lateral_error), abs(working.longitudinal_error)) == pytest.approx((0.44, 0.905), abs=0.01)


def test_default_split_has_the_longest_vector(ring):
    vectors = {
        str(split): adjust(ring, "schmid", schmid_split=str(split)).traverses[0].schmid.lateral_vector
        for split in range(1, 21)
    }
    assert adjust(ring, "schmid").traverses[0].schmid.split == "3"
    assert vectors["3"] == pytest.approx(max(vectors.values()))


def test_he_changes_the_angles_less_than_the_compass_rule(ring):
    def largest_change(method):
        return max(abs(o.residual) for o in adjust(ring, method).observations if o.kind == "angle")

    assert largest_change("schmid") < largest_change("compass")


@pytest.mark.parametrize(("sides", "pattern"), [(4, [-1, -1, 0, 1, 1]), (5, [-1, -1, -1, 1, 1, 1])])
def test_between_two_points_the_halves_change_oppositely(sides, pattern):
    result = adjust(traverse("connected", sides).survey, "schmid")
    share = result.traverses[0].angular_misclosure / (sides + 1)
    changes = [o.residual - share for o in result.observations if o.kind == "angle"]
    factors = [o.residual / o.value for o in result.observations if o.kind == "distance"]
    assert changes == pytest.approx([sign * changes[-1] for sign in pattern], abs=1e-12)
    assert abs(changes[-1]) == pytest.approx(result.traverses[0].schmid.angle_change)
    assert factors == pytest.approx([factors[0]] * sides, abs=1e-12)


def test_odd_ring_leaves_the_station_before_the_split():
    result = adjust(traverse("ring", 7).survey, "schmid", schmid_split="3")
    share = result.traverses[0].angular_misclosure / 7
    changes = {o.at[0]: o.residual - share for o in result.observations if o.kind == "angle" and "P" not in o.at}
    u = changes["3"]
    assert u != 0
    assert changes == pytest.approx({"3": u, "4": u, "5": u, "6": -u, "A": -u, "1": -u, "2": 0}, abs=1e-12)


def test_split_must_be_a_station_of_a_ring(ring):
    assert '"21" is no station' in refused(adjust, ring, "schmid", schmid_split="21")[0]
    assert "Only a ring" in refused(adjust, traverse().survey, "schmid", schmid_split="1")[0]
