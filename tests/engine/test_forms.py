"""The six forms, their routes and their orientation."""

import math
from dataclasses import replace

import pytest

from tests.engine.support import GON, adjust, assert_places, places, read, refused, warnings_of
from tests.simulation import EXACT, FORMS, node, observe, traverse

TRUTH = {
    "P": (-400, 300),
    "R": (-100, -900),
    "A": (0, 0),
    "1": (100, 40),
    "M": (190, -20),
    "2": (300, 30),
    "E": (410, 0),
    "Q": (900, 500),
}
RUN = ("A", "1", "M", "2", "E")
TIES = [("A", "P"), ("E", "Q")]


def without(simulation, dropped):
    return replace(simulation, sights=tuple(sight for sight in simulation.sights if not dropped(sight))).survey


@pytest.mark.parametrize(
    ("form", "route", "misclosures"),
    [
        ("connected", "PA123EQ", {"angular", "longitudinal", "lateral", "linear", "ratio"}),
        ("one-sided", "PA123E", {"longitudinal", "lateral", "linear", "ratio"}),
        ("unoriented", "A123E", {"longitudinal", "linear", "ratio"}),
        ("open", "PA123E", set()),
        ("free", "A123E", set()),
        ("ring", "PA123A", {"angular", "linear", "ratio"}),
    ],
)
def test_form_and_route_are_found(form, route, misclosures):
    simulation = traverse(form, 4)
    result = adjust(simulation.survey)
    (found,) = result.traverses
    assert (found.form, "".join(found.route)) == (form, route)
    assert {name for name, value in found.misclosures.items() if value is not None} == misclosures
    assert places(result).keys() == simulation.truth.keys()
    assert simulation.largest_error(result.points) < 0.03
    assert (f"form_{form}" in warnings_of(result)) == (form != "connected")


@pytest.mark.parametrize("form", FORMS)
def test_files_give_the_same_as_the_survey(form):
    simulation = traverse(form)
    texts = [simulation.field_book_csv(), simulation.control_csv()][: 2 if simulation.control else 1]
    assert_places(adjust(read(*texts)), places(adjust(simulation.survey)), 0.0003)


def test_direction_may_be_tied_at_the_far_end_alone():
    simulation = observe(TRUTH, "AEQ", [RUN], [("E", "Q")])
    result = adjust(simulation.survey)
    assert result.traverses[0].form == "one-sided"
    assert simulation.largest_error(result.points) < 1e-9


def test_free_traverse_says_that_its_frame_is_local():
    found = warnings_of(adjust(traverse("free").survey))
    assert (found["local_origin"], found["local_north"]) == ({"point": "A"}, {"start": "A", "end": "1"})


@pytest.mark.parametrize(("angle", "east"), [(300, 100), (100, -100)])
def test_ring_takes_exterior_or_interior_angles(angle, east):
    rows = "".join(f"{name},{angle + 0.001},100\n" for name in "ABCD")
    result = adjust(read(f"station,angle [gon],distance\n{rows}A,,\n"))
    assert result.traverses[0].angular_misclosure == pytest.approx(-0.004 * GON)
    assert_places(result, {"A": (0, 0), "B": (0, 100), "C": (east, 100), "D": (east, 0)}, 1e-9)


@pytest.mark.parametrize(("route", "angles"), [("", 4), ("P,A,1,2,3,A,P", 5)])
def test_ring_closes_on_its_own_angles_unless_the_route_returns_to_the_target(route, angles):
    (found,) = adjust(traverse("ring", 4).survey, route=route).traverses
    shares = [angle.share for angle in found.angles if angle and angle.share]
    assert shares == pytest.approx([found.angular_misclosure / angles] * angles)


def test_ring_does_not_show_a_scale_error():
    simulation = traverse("ring", noise=EXACT)
    sights = tuple(s._replace(distance=s.distance and s.distance * 1.01) for s in simulation.sights)
    assert adjust(replace(simulation.survey, sights=sights)).traverses[0].misclosure < 1e-9


def test_end_is_oriented_on_the_mean_of_its_targets():
    simulation = observe(TRUTH, "APREQ", [RUN], [*TIES, ("A", "R")]).with_wrong_direction("A", "R", 0.01 * GON)
    (found,) = adjust(simulation.survey).traverses
    assert found.angular_misclosure == pytest.approx(0.005 * GON)
    assert [sight.deviation / GON for sight in found.orientations] == pytest.approx([0.005, -0.005, 0], abs=1e-9)


def test_targets_that_disagree_are_reported():
    simulation = observe(TRUTH, "APREQ", [RUN], [*TIES, ("A", "R")]).with_wrong_direction("A", "R", GON)
    assert warnings_of(adjust(simulation.survey))["targets_disagree"] == {"station": "A", "spread": pytest.approx(GON)}


@pytest.mark.parametrize("route", ["", "P,A,1,M,2,E,Q"])
def test_route_is_split_at_a_control_point(route):
    simulation = observe(TRUTH, "APREQM", [RUN], [*TIES, ("M", "R")])
    result = adjust(simulation.survey, route=route)
    assert ["".join(found.route) for found in result.traverses] == ["PA1MR", "RM2EQ"]
    assert simulation.largest_error(result.points) < 1e-9


def test_only_observed_control_is_listed():
    result = adjust(observe(TRUTH, "APREQ", [RUN], TIES).survey)
    assert {point.name for point in result.points if point.fixed} == set("APEQ")


@pytest.mark.parametrize("missing", "APEQ")
def test_missing_control_point_is_refused_by_name(missing):
    survey = observe(TRUTH, "APEQ".replace(missing, ""), [RUN], TIES).survey
    (message,) = refused(adjust, survey)
    assert message.startswith("field-book.csv, line ")
    assert f'"{missing}" ' in message
    assert "no coordinates" in message


def test_route_in_the_refusal_computes_without_the_tie():
    survey = observe(TRUTH, "APE", [RUN], TIES).survey
    route = refused(adjust, survey)[0].rpartition("--route ")[2]
    assert adjust(survey, route=route).traverses[0].form == "one-sided"


@pytest.mark.parametrize("route", ["", "P,A,1,M,2,E,Q"])
def test_gaps_are_refused_by_name(route):
    simulation = observe(TRUTH, "APEQ", [RUN], TIES)
    sights = tuple(s._replace(distance=None) if {*s[:2]} == {"1", "M"} else s for s in simulation.sights)
    (message,) = refused(adjust, replace(simulation.survey, sights=sights), route=route)
    assert 'line 5: the route has a gap: no distance was measured between "1" and "M"' in message
    (message,) = refused(adjust, without(simulation, lambda sight: sight.station == "M"), route=route)
    assert 'no angle was measured at "M"' in message


@pytest.mark.parametrize(
    ("route", "words"),
    [("P,A,1,Z9,E,Q", 'names "Z9"'), ("P,A,1,M,1,E,Q", 'passes "1" twice'), ("A", "too short"), ("A,M,E", '"M"')],
)
def test_bad_route(route, words):
    assert words in refused(adjust, observe(TRUTH, "APEQ", [RUN], TIES).survey, route=route)[0]


def test_control_points_at_one_place_are_refused():
    simulation = observe(dict(TRUTH), "APEQ", [RUN], TIES)
    simulation.truth["P"] = TRUTH["A"]
    assert '"A" and "P" lie at one place' in refused(adjust, simulation.survey)[0]


def test_new_stations_at_one_place_are_reported():
    found = warnings_of(adjust(observe(TRUTH | {"2": TRUTH["1"]}, "APEQ", [RUN], TIES).survey))
    assert set(found["same_place"].values()) == {"1", "2"}


def test_network_needs_the_node_method_or_a_route():
    simulation = node()
    assert "meet at K; use the node method" in refused(adjust, simulation.survey, "compass")[0]
    result = adjust(simulation.survey, route="P1,A1,1.1,1.2,1.3,K,2.3,2.2,2.1,A2,P2")
    assert math.dist(places(result)["K"], simulation.truth["K"]) < 0.02
    assert "3.1" in warnings_of(result)["points_left_out"]["points"]


def test_control_alone_is_refused():
    assert "no observations" in refused(adjust, read("point,east,north\nA,1,2\n"))[0]
