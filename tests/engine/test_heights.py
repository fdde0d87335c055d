"""Trigonometric heights: closures, nodes, side shots, and the profile."""

from dataclasses import replace

import numpy as np
import pytest

from tests.engine.support import STATED, adjust, read, warnings_of
from tests.engine.terrain import STATIONS, UTM, Terrain, changed, valley
from traverses.engine.compute import compute
from traverses.engine.options import Options, Reduction
from traverses.engine.renaming import renamed
from traverses.engine.rules import Limit, Rule
from traverses.engine.units import Units
from traverses.figures.profile import has_profile, profile

ON_UTM = Reduction(epsg=UTM)
TERRAIN = valley()
SURVEY = TERRAIN.survey()


def raised(survey, name, by):
    return replace(
        survey, points=tuple(p._replace(height=p.height + by) if p.name == name else p for p in survey.points)
    )


def errors(result, terrain=TERRAIN):
    return {p.name: p.height - terrain.truth[p.name][2] for p in result.points if p.height is not None}


def test_one_sight_by_the_textbook_formula():
    book = "station,target,direction [gon],distance,zenith [gon],hi,th\nA,P,0,,,1.5,\nA,1,50,1000,100,1.5,2.0\n"
    result = adjust(read("point,east,north,height\nA,0,0,100\nP,0,900,\n", book))
    assert result.points[1].height == pytest.approx(100 + 1.5 - 2.0 + 0.87 * 1000**2 / (2 * 6_380_000), abs=1e-6)
    assert warnings_of(result)["heights_unchecked"] == {"points": ("1",)}


def test_misclosure_is_shared_by_length_and_reaches_the_side_shots():
    result = adjust(raised(SURVEY, "E", 0.05), reduction=ON_UTM)
    (line,) = result.height_lines
    assert line.stations == STATIONS
    assert line.misclosure == pytest.approx(0.05, abs=0.0005)
    along = np.cumsum([0, *(side.measured for side in result.traverses[0].sides)])
    found = errors(result)
    assert [found[name] for name in STATIONS] == pytest.approx(0.05 * along / along[-1], abs=0.0005)
    assert found["S"] == pytest.approx(found["2"], abs=0.0005)


def test_both_ways_cancel_refraction():
    terrain = valley(refraction=0.5)
    found = errors(adjust(terrain.survey(), reduction=ON_UTM), terrain)
    assert max(abs(found[name]) for name in STATIONS) < 0.001
    assert found["S"] == pytest.approx(0.37 * 301**2 / (2 * 6.38e6), abs=0.0005)


@pytest.mark.parametrize("method", ["compass", "least-squares"])
def test_heights_have_their_own_check(method):
    def verdicts(survey, rule):
        result = compute(survey, Options(method, rule=rule, reduction=ON_UTM))
        return [(check.limit, check.verdict) for check in result.checks if check.name == "height"]

    office = Rule("own", "Own", "", height_limit=Limit("height", "by-length", 0.0, 0.0, 0.04))
    assert verdicts(raised(SURVEY, "E", 0.03), office) == [(0.04, "pass")]
    assert verdicts(raised(SURVEY, "E", 0.05), office) == [(0.04, "fail")]
    assert adjust(TERRAIN.survey(noise=2), method, rule="statistical", reduction=ON_UTM).verdict == "pass"
    assert adjust(raised(SURVEY, "E", 0.2), method, rule="statistical", reduction=ON_UTM).verdict == "fail"


def test_a_wrong_target_height_is_reported_without_a_rule():
    found = warnings_of(adjust(changed(SURVEY, "3", "4", target_height=0.5), reduction=ON_UTM))
    assert found["heights_disagree"] == {"sights": ("3–4",), "gap": pytest.approx(0.5, abs=0.002)}
    assert found["height_misclosure"]["gap"] == pytest.approx(0.25, abs=0.002)


def test_least_squares_finds_the_wrong_target_height():
    survey = changed(SURVEY, "3", "4", target_height=0.5)
    suspect = adjust(survey, "least-squares", reduction=ON_UTM, precision=STATED).suspects[0]
    assert (suspect.kind, suspect.at) == ("height_difference", ("3", "4"))
    assert suspect.error == pytest.approx(-0.5, abs=0.002)


def test_node_is_the_weighted_mean():
    terrain = Terrain(TERRAIN.truth | {"B": (727_000, 5_201_000, 1400)})
    survey = terrain.survey(
        (("A", "1", "2", "3"), ("E", "5", "4", "3"), ("B", "3")), "PAEQB", ("AP", "EQ", "BP"), (), "AEB"
    )
    result = adjust(raised(survey, "B", 0.06), "node", reduction=ON_UTM)
    weights = {one.stations[0] + one.stations[-1]: 1 / one.length for one in result.traverses}
    share = weights.get("B3", weights.get("3B")) / sum(weights.values())
    assert errors(result, terrain)["3"] == pytest.approx(0.06 * share, abs=0.0005)
    assert len(result.height_lines) == 3


def test_a_bench_mark_beside_the_traverse_closes_it():
    survey = TERRAIN.survey(control="PAEQS", heights="AS")
    survey = replace(
        survey, points=tuple(p._replace(east=None, north=None) if p.name == "S" else p for p in survey.points)
    )
    result = adjust(survey, reduction=ON_UTM)
    assert [line.stations for line in result.height_lines] == [("A", "1", "2", "S")]
    assert warnings_of(result)["heights_unchecked"] == {"points": ("3", "4", "5", "E")}
    assert TERRAIN.largest_height_error(result) < 0.001


def test_a_ring_without_a_known_height_shows_its_misclosure_but_no_heights():
    survey = TERRAIN.survey((("A", "1", "3", "2", "A"),), "", (), ())
    result = adjust(changed(survey, "1", "3", target_height=0.02), rule="statistical")
    assert result.height_lines[0].misclosure == pytest.approx(0.01, abs=0.0005)
    assert all(point.height is None for point in result.points)
    assert "no_known_height" in warnings_of(result)
    assert "height" not in [check.name for check in result.checks]


def test_a_zenith_angle_borrows_the_side_from_the_other_end():
    sights = [s._replace(slope_distance=None) if s[:2] == ("4", "3") else s for s in SURVEY.sights]
    leg = adjust(replace(SURVEY, sights=tuple(sights)), reduction=ON_UTM).height_legs[3]
    assert (leg.forward, leg.backward) == pytest.approx((110, 110), abs=0.0005)


def test_profile():
    result = adjust(renamed(SURVEY, {"1": "<b>1"}), reduction=ON_UTM)
    line, control, new = profile(result, Units(length="ft"))["data"]
    assert has_profile(result)
    assert line["y"] == pytest.approx([TERRAIN.truth[name][2] / 0.3048 for name in STATIONS], abs=0.005)
    assert line["x"][:2] == pytest.approx([0, np.hypot(310, 640) / 0.3048], abs=0.005)
    assert control["text"] == ["A", "E"]
    assert "<b>" not in line["name"] + new["text"][0] + new["hovertext"][0]
    flat = adjust(TERRAIN.survey(heights=""))
    assert not has_profile(flat)
    assert profile(flat, Units())["data"] == []


@pytest.mark.parametrize("method", ["compass", "least-squares"])
def test_a_filled_in_zenith_angle_gives_no_height(method):
    backsight = next(s for s in SURVEY.sights if s[:2] == ("4", "3"))
    circle_only = backsight._replace(setup=99, slope_distance=None, zenith=np.pi / 2)
    result = adjust(replace(SURVEY, sights=(*SURVEY.sights, circle_only)), method, reduction=ON_UTM)
    assert TERRAIN.largest_height_error(result) < 0.001
