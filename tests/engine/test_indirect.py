"""Indirect connection to a spire A from station 1, over the base 1–a."""

import math

import pytest

from tests.engine.support import GON, adjust, bearing, refused, warnings_of
from tests.simulation import observe

TRUTH = {
    "A": (0, 0),
    "P": (-900, 1400),
    "1": (80, 30),
    "a": (60, -45),
    "b": (45, 95),
    "2": (200, 60),
    "E": (330, 20),
    "Q": (900, 500),
}


def connected(bases="a", **moved):
    rays = ["1A", "1P", "EQ", *((base, "A") for base in bases)]
    return observe(TRUTH | moved, "APEQ", ["12E", *(("1", base) for base in bases)], rays)


@pytest.mark.parametrize("base", ["a", "b"])
@pytest.mark.parametrize("far_point", [(-900, 1400), (1500, -300), (-700, -800), (900, 1300)])
def test_traverse_runs_as_if_the_spire_were_occupied(base, far_point):
    simulation = connected(base, P=far_point)
    result = adjust(simulation.survey)
    (connection,) = result.indirect_connections
    assert connection.side == pytest.approx(math.hypot(80, 30))
    angle = (bearing((0, 0), TRUTH["1"]) - bearing((0, 0), far_point)) % math.tau
    assert connection.connecting_angle == pytest.approx(angle)
    assert (result.traverses[0].form, set(result.traverses[0].stations)) == ("connected", set("A12E"))
    assert simulation.largest_error(result.points) < 1e-8
    assert result.warnings == ()


def test_base_may_be_the_next_side_of_the_traverse():
    simulation = observe(TRUTH | {"2": (90, -70)}, "APEQ", ["12E"], ["1A", "1P", "2A", "EQ"])
    result = adjust(simulation.survey)
    assert result.indirect_connections[0].base_end == "2"
    assert simulation.largest_error(result.points) < 1e-8


def test_two_triangles_check_each_other():
    assert adjust(connected("ab").survey).warnings == ()
    result = adjust(connected("ab").with_wrong_side("1", "b", 1).survey)
    spread = math.dist(TRUTH["A"], TRUTH["1"]) / math.dist(TRUTH["1"], TRUTH["b"])
    assert warnings_of(result)["triangles_disagree"] == {"point": "A", "station": "1", "spread": pytest.approx(spread)}


def test_flat_triangle_is_refused_by_name():
    assert "triangle A–1–a is flat" in refused(adjust, connected(a=(160, 60.1)).survey)[0]


def test_triangle_that_does_not_close_is_refused():
    survey = connected().with_wrong_direction("a", "A", 200 * GON).survey
    assert "triangle A–1–a" in refused(adjust, survey)[0]


def test_short_base_is_called_weak():
    assert warnings_of(adjust(connected(a=(83, 22)).survey))["weak_triangle"]["points"] == ("A", "1", "a")


def test_far_point_must_be_far():
    assert '"P" is nearer to "A" than "1"' in refused(adjust, connected(P=(-20, 50)).survey)[0]
