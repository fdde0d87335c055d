import pytest

from tests.formats.instruments.support import dms, metres, read, refused, survey_of, warned
from traverses.engine.units import Units

MODE = "MO,AD0,UN1,SF1.0,EC0,EO0.0,AU0\n"
SETUP = "OC,OP1,N 100.0,E 200.0,EL 10.0,--nail\nLS,HI1.5,HR1.6\nBK,OP1,BP2,BS40.0000,BC0.0000\n"
SIGHT = 'SS,OP1,FP3,AR10.3000,ZE90.0000,SD100.0,--pin, 5/8"\n'


def test_a_commented_mode_counts_and_commented_means_do_not():
    survey = survey_of("--" + MODE.replace("UN1", "UN2") + SETUP + SIGHT + "--" + SIGHT)
    (sight,) = survey.sights
    assert (sight.direction, sight.slope_distance, sight.code) == (dms(10, 30), metres(120_000 / 3937), 'pin, 5/8"')
    assert survey.units == Units("dms", "usft")


def test_without_a_mode_both_units_are_asked_for():
    assert refused(SETUP + SIGHT).keys() == {"file_lengths_needed", "file_angles_needed"}
    field_file = read(SETUP + SIGHT, angles="deg", lengths="m")
    assert (field_file.survey.sights[0].direction, field_file.open_options) == (dms(10.3), ("lengths", "angles"))
    assert "project_angles_taken" in warned(survey_of(SETUP + SIGHT, project_units=Units()))


@pytest.mark.parametrize(
    ("field", "from_backsight"),
    [("AR30.0", 30), ("AL30.0", 330), ("DR30.0", 210), ("DL30.0", 150), ("AZ70.0", 30), ("BRS20.0000E", 120)],
)
def test_each_kind_of_angle_against_the_backsight(field, from_backsight):
    survey = survey_of(MODE + SETUP + SIGHT.replace("AR10.3000", field))
    (backsight,) = survey.observations
    assert backsight.setup == survey.sights[0].setup
    assert survey.sights[0].direction - backsight.value == dms(from_backsight)


def test_the_records_of_tds_between_shots_leave_the_set_up_whole():
    between = "FC,PN3,FNKERB\nOE,DE0.25\nRX,DC1,RA2.0\n"
    survey = survey_of(MODE + SETUP + SIGHT + between + SIGHT.replace("SS,OP1,FP3", "OB,OP1,FP4"))
    assert [(s.target, s.setup, s.instrument_height) for s in survey.sights] == [("3", 0, 1.5), ("4", 0, 1.5)]
    assert not survey.warnings


def test_an_angle_left_on_a_turned_circle_is_not_guessed():
    assert "record_turn" in warned(survey_of(MODE + SETUP.replace("BC0", "BC40") + SIGHT.replace("AR", "AL")))


def test_a_vertical_angle_and_a_target_height_alone():
    sight = survey_of(MODE + SETUP + "LS,HR2.0\n" + SIGHT.replace("ZE90.0000", "VA-0.0330")).sights[0]
    assert (sight.zenith, sight.instrument_height, sight.target_height) == (dms(90, 3, 30), 1.5, 2)


@pytest.mark.parametrize(
    ("right", "wrong", "code"),
    [
        ("ZE90.0000", "ZE-61.5811", "record_zenith"),
        ("AR10.3000", "AR10.7000", "record_sixty"),
        ("AR10.3000", "AR361", "record_direction"),
        ("SD100.0", "SD-100.0", "record_distance"),
        ("SD100.0", "SD100,25", "record_layout"),
    ],
)
def test_values_out_of_range(right, wrong, code):
    survey = survey_of(MODE + SETUP + SIGHT.replace(right, wrong) + SIGHT)
    assert ([(w.code, w.origin.line) for w in survey.warnings], len(survey.sights)) == ([(code, 5)], 1)


def test_each_backsight_record_starts_a_set():
    assert [s.setup for s in survey_of(MODE + SETUP + SIGHT + "BK,OP1,BP2,BS,BC90.0\n" + SIGHT).sights] == [0, 1]


def test_grid_coordinates_of_satellite_points_are_listed():
    field_file = read(MODE + "GPS,PN9,LA45.1,LN-66.1,EL23.4,--\n--GS,PN9,N 7000.5,E 2000.5,EL42.3,--\n")
    assert field_file.survey.points[0][:4] == ("9", 2000.5, 7000.5, 42.3)
    assert field_file.skipped == {"GNSS records": 1}


def test_a_point_listed_at_two_places_is_pointed_out():
    assert "listed_twice" in warned(survey_of(MODE + SETUP + "SP,PN1,N 100.0,E 201.0,EL10.0\n"))
