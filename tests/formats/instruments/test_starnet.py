import pytest

from tests.formats.instruments.support import check_garbled, dms, garbling, metres, read, refused, survey_of, warned
from traverses.engine.compute import compute
from traverses.engine.options import Options

PLAN = ".UNITS Meters DMS\n.ORDER NE AtFromTo\n.2D\n"
SPACE = PLAN.replace("2D", "3D") + ".DELTA OFF\n"
# North 100 m, east 100 m, north 100 m.
TRAVERSE = """C A 0 0 ! !
C E 200 100 !!
TB S0-00-00E 'from the south
T A 180-0-0 100
T 1 270-00-00 100.0  # a corner
T 2 90-00-00 100
TE E 270-00-00 N90-00-00E
"""


def observed(text, **options):
    return [one[:3] for one in survey_of(text, **options).observations]


def test_a_traverse_between_two_fixed_bearings_closes():
    result = compute(survey_of(PLAN + TRAVERSE), Options())
    assert {p.name: (p.east, p.north) for p in result.points if p.name in "12"} == {
        "1": (metres(0), metres(100)),
        "2": (metres(100), metres(100)),
    }


@pytest.mark.parametrize("damaged", ["T 1 270-00-00 1OO", "T", "X 1 270-00-00 100"])
def test_a_damaged_traverse_line_is_never_bridged(damaged):
    survey = survey_of(PLAN + TRAVERSE.replace("T 1 270-00-00 100.0", damaged))
    assert not [one for one in survey.observations if {"A", "2"} <= set(one.at)]
    assert 8 in [warning.origin.line for warning in survey.warnings]


def test_the_flags_of_coordinates_decide_their_role():
    lines = "C 1 10 20 5 !!*\nC2 10 20 5\nC 3 10 20 5 & & !\nC 4 10 20 5 0.02 ! *\nE 5 7.5 !\n"
    survey = survey_of(SPACE + lines)
    assert [(point.role, point.role_in_height) for point in survey.points] == [
        ("fixed", "new"),
        ("new", "new"),
        ("weighted", "fixed"),
        ("new", "new"),
        ("new", "fixed"),
    ]
    assert [(one.kind, one.value, one.sd) for one in survey.observations] == [("north", 10, 0.02), ("east", 20, 0)]


def test_options_hold_from_their_line_on_and_may_be_shortened():
    text = (
        PLAN + "M B-A-C 10.3000 100\n.u feetint\n.or from\nm A B C 10-30-00 100\n.sep :\nD P-1:P-2 10\n.END\nD X:Y 1\n"
    )
    assert observed(text) == [
        ("angle", ("B", "A", "C"), dms(10, 30)),
        ("distance", ("B", "C"), 100),
        ("angle", ("B", "A", "C"), dms(10, 30)),
        ("distance", ("B", "C"), metres(30.48)),
        ("distance", ("P-1", "P-2"), metres(3.048)),
    ]


def test_units_and_order_without_a_word_return_to_the_projects():
    text = ".2D\n.UNITS FeetInt\n.ORDER EN\nD A-B 100\n.UNITS\n.ORDER\nD A-C 100\nC A 1 2 ! !\n"
    assert refused(text).keys() == {"file_lengths_needed", "file_order_needed"}
    survey = survey_of(text, lengths="m", order="ne")
    assert [one.value for one in survey.observations] == [metres(30.48), 100]
    assert survey.points[0][1:3] == (2, 1)


def test_a_question_mark_stands_for_what_was_not_measured():
    survey = survey_of(SPACE + "M B-A-C 10-0-0 ? ? 4.5 & &\nM B-DUMMY-D ? 150 93-0-0 1.5/1.6\n")
    assert [(*one[:3], one.sd) for one in survey.observations] == [("angle", ("B", "A", "C"), dms(10), dms(0, 0, 4.5))]
    assert [sight[:7] for sight in survey.sights] == [("B", "D", 0, None, None, 150, dms(93))]
    assert not survey.warnings


def test_a_levelled_loop_shares_its_misclosure_by_length():
    survey = survey_of(".UNITS Meters\nE A 10 !\nL A-B 1.000 100\nL B-A -1.010 900\n")
    assert compute(survey, Options()).points[1].height == metres(11.001)
    assert "line 3: " in warned(survey)["levelling_weighted"]


def test_a_levelled_section_keeps_its_flag_with_or_without_a_length():
    survey = survey_of(".UNITS Meters\nL A-B 1 !\nL B-C 1 50 !\nL C-D 1 *\nL D-E 1 50 *\nL E-F 1\n")
    assert [(one.at[0], one.sd) for one in survey.observations] == [("A", 0), ("B", 0), ("E", None)]


def test_standard_errors_and_flags():
    survey = survey_of(PLAN + "M B-A-C 10-0-0 100 4 0.003\nM B-A-D 20-0-0 50 &*\nB A-B N45-0-0W !\nB A-C 30-0-0 10\n")
    assert [(one.kind, one.sd) for one in survey.observations] == [
        ("angle", dms(0, 0, 4)),
        ("distance", 0.003),
        ("angle", None),
        ("bearing", None),
        ("azimuth", dms(0, 0, 10)),
    ]
    assert survey.observations[3].value == dms(315)


def test_three_dimensions_in_both_forms():
    survey = survey_of(
        SPACE + "M B-A-C 10-0-0 100 89-0-0 1.5/1.7\n.DELTA ON\nDV B-D 80 2.5 1.5/1.7\nL C-D 0.5 300 0.002\n"
    )
    assert survey.sights[0][:9] == ("B", "C", 0, None, None, 100, dms(89), 1.5, 1.7)
    assert [(*one[:3], one.sd) for one in survey.observations[1:]] == [
        ("distance", ("B", "D"), 80, None),
        ("height_difference", ("B", "D"), metres(2.3), None),
        ("height_difference", ("C", "D"), 0.5, 0.002),
    ]


def test_a_free_zenith_angle_still_reduces_its_distance():
    sight = survey_of(SPACE + "DB S\nDM 7 10-0-0 100 60-0-0 &&* 1.5/1.5\nDE\n").sights[0]
    assert sight.zenith == dms(60)
    assert sight.sd_zenith > 0.001


def test_what_only_the_project_file_knows_is_asked_for():
    text = "C A 10 20 ! !\nM B-A-C 10.3000 100 4\n"
    codes = {"file_lengths_needed", "file_order_needed", "file_angles_needed", "file_dimensions_needed"}
    assert refused(text).keys() == codes
    field_file = read(text, lengths="m", order="en", angles="dms", dimensions=2)
    assert field_file.survey.points[0][1:3] == (10, 20)
    assert set(field_file.open_options) == {"lengths", "order", "angles", "dimensions"}


def test_lines_that_can_be_read_in_one_way_only_settle_the_dimensions():
    assert observed("D A-B 50\nM B-A-C 10-0-0 100\n", lengths="m")[0][0] == "distance"
    assert observed("D A-B 50\nM B-A-C 10-0-0 100 89-0-0\n", lengths="m")[0][0] == "slope_distance"


def test_an_include_is_never_followed(tmp_path):
    (other := tmp_path / "other.dat").write_text("D X-Y 10\n")
    survey = survey_of(f"{PLAN}.INCLUDE {other}\n.SCALE 0.9996\n.DATA OFF\nD A-C 9\n.DATA ON\nD A-B 50\nG1 A-B 1 2 3\n")
    assert [one[1:3] for one in survey.observations] == [(("A", "B"), 50)]
    assert warned(survey).keys() == {"include_unread", "scale_unapplied", "kinds_unread"}


@pytest.mark.parametrize("option", [".MULT 3.2808", ".MAPMODE ON", ".ORDER XY"])
def test_an_option_that_changes_the_numbers_is_refused(option):
    assert "line 4: " in refused(f"{PLAN}{option}\nD A-B 50\n")["starnet_option_refused"]


@garbling
def test_garbled_traverses_and_single_observations(edits, kept):
    check_garbled(
        PLAN + TRAVERSE + "M B-A-C 10-0-0 100 4 0.003\nB A-B N45-0-0W !\n.3D\nDV B-D 80 89-0-0 1/2\n", edits, kept
    )
