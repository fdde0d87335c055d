from tests.formats.instruments.support import dms, metres, read, refused, survey_of, warned

NIKON = "CO,Nikon RAW data format V2.00\nCO,Dist Units: Metres\nCO,Angle Units: DDDMMSS\n"
SHOT = "SS,7,1.600,25.00,200.3000,90.0000,10:00:00,peg\n"
TOPCON = "UNITS   M,D\nSTN     S1,1.500,\n"


def test_a_compass_angle_keeps_the_sign_of_less_than_a_degree():
    text = NIKON + "CO,Zero VA: Compass\nST,S,,,,1.5,0,0\n" + SHOT.replace("90.0000", "-0.0330")
    assert survey_of(text).sights[0].zenith == dms(90, 3, 30)


def test_pointings_before_the_circle_was_set_are_brought_onto_it():
    faces = "F1,B,1.3,50.0,13.0000,89.0000,10:00:00\nF2,B,1.3,50.0,193.0010,271.0000,10:00:30\n"
    survey = survey_of(NIKON + "ST,S,,B,,1.5,120.3000,120.3000\n" + faces + SHOT)
    assert [sight.direction for sight in survey.sights] == [dms(120, 30), dms(300, 30, 10), dms(200, 30)]
    assert not survey.observations


def test_angles_from_the_backsight_put_it_at_zero():
    survey = survey_of(NIKON + "CO,HA Raw data: HA zero to BS\nST,S,,B,,1.5,77.0000,77.0000\n" + SHOT)
    assert [one[:3] for one in survey.observations] == [("direction", ("S", "B"), 0)]


def test_a_shot_that_was_measured_again_is_skipped_and_a_check_is_read():
    survey = survey_of(NIKON + "ST,S,,,,1.5,0,0\n*" + SHOT + "CP,8,,1.6,30.0,10.0000,90.0000,10:00:00,\n")
    assert [(sight.target, sight.slope_distance) for sight in survey.sights] == [("8", 30)]


def test_the_order_of_nikon_coordinates():
    point = "UP,1,,100.0,200.0,5.0,\n"
    assert survey_of(NIKON + "CO,Coord Order: NEZ\n" + point).points[0][1:4] == (200, 100, 5)
    assert survey_of(NIKON + "CO,Coord Order: ENZ\n" + point).points[0][1:4] == (100, 200, 5)
    assert list(refused(NIKON + point)) == ["file_order_needed"]


def test_a_resection_or_a_swallowed_station_record_ends_the_setup():
    for middle in ("CO,Start of Resection\n", SHOT.rstrip() + "ST,T,,,,1.5,0.0000,0.0000\n"):
        assert survey_of(NIKON + "ST,S,,,,1.5,0,0\n" + middle + SHOT).sights[-1].station == "job:6"


def test_decimal_commas_do_not_shift_the_fields():
    assert "record_layout" in warned(survey_of(NIKON + "ST,S,,,,1.5,0,0\n" + SHOT + SHOT.replace(".", ",")))


def test_the_three_kinds_of_topcon_readings():
    pointings = (
        "BS      B,1.3\nHV      10.30000,90.00000\nSS      7,1.3,peg\nCTL     x\nHD      20.0000,30.000,-1.250\n"
    )
    first, second = survey_of(TOPCON + pointings).sights
    assert (first.direction, first.slope_distance) == (dms(10, 30), None)
    assert (second.distance, second.height_difference, second.code) == (metres(30), -1.25, "peg")


def test_readings_never_pass_to_the_target_before_a_damaged_line():
    survey = survey_of(TOPCON + "SS      6,1.3\nSD      1.0,90.0,5.0\nSS      7,1.x\nSD      2.0,90.0,6.0\n")
    assert [sight.target for sight in survey.sights] == ["6"]
    assert [warning.code for warning in survey.warnings] == ["record_number", "record_without_target"]


def test_topcon_coordinates_belong_to_the_record_before_and_can_be_swapped():
    text = TOPCON + "XYZ     10.0,20.0,1.0\nBKB     B,45.0000,45.0000\nXYZ     30.0,40.0,2.0\n"
    assert [point[:3] for point in survey_of(text).points] == [("S1", 10, 20), ("B", 30, 40)]
    assert read(text).open_options == ("order",)
    assert survey_of(text, order="ne").points[0][:3] == ("S1", 20, 10)


def test_a_topcon_offset_renames_its_shot():
    survey = survey_of(TOPCON + "SS      7,1.3\nSD      2.0,90.0,6.0\nOFFSET  0.250,0.000,0.000\n")
    assert survey.sights[0].target == "7 (offset)"
