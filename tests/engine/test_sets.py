"""Faces and sets, the subtense bar, and merged names."""

import math
from dataclasses import replace

import pytest

from tests.engine.support import GON, STATED, adjust, assert_places, read, refused, warnings_of
from tests.simulation import EXACT, traverse
from traverses.engine.renaming import renamed
from traverses.engine.subtense import subtense_distance
from traverses.engine.survey import Point
from traverses.engine.units import Units
from traverses.reports.terminal import result_text

MGON, SECOND = GON / 1000, math.radians(1 / 3600)
CONTROL = "point,east,north,height\nA,0,0,0\nP,0,1000,\n"
TARGETS = {"P": (0.0, 100.0, 1000.0), "1": (90.0, 80.0, 200.0), "2": (210.0, 104.0, 300.0)}


def sets(zeros=(0, 133.3, 266.6), collimation=0.004, index=-0.006, wrong=(None, 0, 0, 0)):
    """`wrong` is a line, and the errors of its direction, zenith angle and distance."""
    rows = ["station,target,direction [gon],zenith [gon],slope_distance,set"]
    for number, zero in enumerate(zeros):
        for face in (1, -1):
            for target, (direction, zenith, slope) in TARGETS.items():
                errors = wrong[1:] if len(rows) + 1 == wrong[0] else (0, 0, 0)
                direction += zero + face * collimation / math.sin(zenith * GON) + 100 * (1 - face) + errors[0]
                zenith = (face * zenith + index + errors[1]) % 400
                rows.append(f"A,{target},{direction % 400:.7f},{zenith:.7f},{slope + errors[2]},{number}")
    return read(CONTROL, "\n".join(rows))


def test_means_are_free_of_collimation_and_index_error():
    result = adjust(sets(), "compass", precision=STATED)
    assert len(result.mean_sights) == 3
    for mean in result.mean_sights:
        assert (mean.sets, mean.readings, mean.doubtful) == (3, 6, ())
        assert (mean.direction - result.mean_sights[0].direction) % math.tau / GON == pytest.approx(
            TARGETS[mean.target][0]
        )
        assert (mean.zenith / GON, mean.distance) == pytest.approx(TARGETS[mean.target][1:])
        assert (mean.collimation / MGON, mean.index_error / MGON) == pytest.approx((4, -6), abs=0.001)
        assert (mean.direction_spread / MGON, mean.zenith_spread / MGON) == pytest.approx((0, 0), abs=0.001)


@pytest.mark.parametrize("method", ["compass", "least-squares"])
@pytest.mark.parametrize(
    ("errors", "kind", "gap"),
    [
        ((0.012, 0, 0), "direction", 12 * MGON),
        ((0, 0.02, 0), "zenith", -20 * MGON),
        ((0, 0, 0.05), "slope_distance", 0.05),
    ],
)
def test_the_one_reading_that_disagrees_is_flagged(method, errors, kind, gap):
    result = adjust(sets(wrong=(12, *errors)), method, precision=STATED)
    (doubtful,) = [one for mean in result.mean_sights for one in mean.doubtful]
    assert (doubtful.kind, doubtful.origin.line, doubtful.gap) == (kind, 12, pytest.approx(gap, rel=0.05))
    assert 12 in [warning.origin.line for warning in result.warnings if "disagree" in warning.code]
    assert "in line 12" in result_text(result, Units())


def test_of_two_faces_either_may_be_wrong():
    means = adjust(sets(zeros=(0,), wrong=(3, 0, 0.5, 0)), "compass").mean_sights
    assert [[one.origin.line for one in mean.doubtful] for mean in means] == [[], [3, 6], []]


@pytest.mark.parametrize("method", ["compass", "least-squares"])
def test_a_distance_in_one_face_takes_the_zenith_angle_of_both(method):
    survey = sets(zeros=(0,))
    one_face = tuple(s._replace(slope_distance=None) if s.zenith > math.pi else s for s in survey.sights)
    expected = {point.name: point[1:3] for point in adjust(survey, method).points}
    assert_places(adjust(replace(survey, sights=one_face), method), expected, 1e-6)


def test_subtense_bar():
    found = subtense_distance(2 * math.atan(1 / 100), 2.0, SECOND)
    assert found.distance == pytest.approx(100)
    assert found.sd == pytest.approx(100**2 / 2 * SECOND, rel=0.001)
    assert subtense_distance(2 * math.atan(1 / 100), 2.0, 0.0, 0.0001).sd == pytest.approx(0.005)
    assert "above zero" in refused(subtense_distance, 0.0, 2.0, SECOND)[0]


def test_subtense_columns():
    header = "station,target,direction [gon],subtense_angle [gon],bar_length,sd_subtense_angle [cc]\n"
    survey = read(header + "A,P,0,,,\nA,1,50,1.273197,2,2\nA,2,90,2.546139,,\n")
    assert [s.distance for s in survey.sights] == [None, pytest.approx(100, abs=1e-4), pytest.approx(50, abs=1e-4)]
    assert survey.sights[2].sd_distance == pytest.approx(50**2 / 2 * 0.0002 * GON, rel=0.001)
    assert survey.warnings == ()
    assert "subtense_precision_assumed" in warnings_of(read(header + "A,1,50,1.273197,2,\n"))
    assert refused(read, header + "A,1,50,1.273197,,\nA,2,60,1.3,,\n") == [
        "1.csv, line 2: a subtense angle needs the length of the bar; give it in a column bar_length"
    ]
    assert "line 2" in refused(read, "station,target,distance,subtense_angle [gon],bar_length\nA,1,100,1.27,2\n")[0]


def test_merged_names_close_a_ring_and_the_dummy_gives_way():
    ring = traverse("ring", noise=EXACT)
    sights = tuple(s._replace(target="99") if s[:2] == ("4", "A") else s for s in ring.sights)
    survey = replace(
        ring.survey, sights=sights, points=(Point("99", 1.0, 2.0, 3.0, role="listed"), *ring.survey.points)
    )
    assert renamed(survey, {"99": "A"}) == ring.survey
    assert renamed(survey, {"99": "98", "98": "A"}) == ring.survey


def test_merging_is_refused_where_it_cannot_be_true():
    survey = traverse().survey
    assert refused(renamed, survey, {"2": "1"}) == [
        'field-book.csv, line 5: "1" sights "2", so they cannot be one point; check the names'
    ]
    assert "nothing mentions it" in refused(renamed, survey, {"77": "1"})[0]
    assert "in a circle" in refused(renamed, survey, {"1": "3", "3": "1"})[0]
    assert '"A"' in refused(renamed, survey, {"E": "A"})[0]
