from tests.formats.instruments.support import dms, metres, read, refused, survey_of, warned
from tests.formats.instruments.writers import m5_line, m5_point

SETUP = [
    m5_line("TI", "KN STAT"),
    m5_point("B", ("", "", ""), ("Hz", "350.0000", "DMS"), ("V1", "91.3000", "DMS"), code="A"),
    m5_line("TI", "", ("Om", "15.3000", "DMS")),
    m5_point("S1", ("Y", "200.000", "m"), ("X", "100.000", "m"), code="S"),
    m5_line("TI", "POLAR"),
    m5_line("TI", "INPUT", ("th", "1.600", "m"), ("ih", "1.450", "m")),
]


def shot(name="7", code="", vertical=("V1", "89.0000", "dms")):
    return m5_point(name, ("SD", "25.000", "m"), ("Hz", "40.0000", "DMS"), vertical, code=code)


def text(*lines):
    return "\n".join(lines) + "\n"


def test_the_backsight_joins_the_station_that_follows_it():
    survey = survey_of(text(*SETUP, shot(), *(line.replace("S1|", "S2|") for line in SETUP), shot()))
    assert [(s.station, s.target, s.setup) for s in survey.sights[2:]] == [("S2", "B", 1), ("S2", "7", 1)]
    backsight = survey.sights[0]
    assert (backsight.direction, backsight.instrument_height, backsight.origin.line) == (dms(5, 30), 1.45, 2)
    assert survey.points[0][:3] == ("S1", 200, 100)


def test_a_setup_is_found_without_its_text_too():
    survey = survey_of(text(*SETUP, shot(), *(line.replace("S1|", "S2|") for line in SETUP[1:]), shot()))
    assert [sight.station for sight in survey.sights] == ["S1", "S1", "S2", "S2"]


def test_without_an_orientation_the_backsight_is_a_set_of_its_own():
    assert [sight.setup for sight in survey_of(text(*SETUP[:2], *SETUP[3:], shot())).sights] == [0, 1]


def test_feature_codes_a_and_s_change_nothing():
    place = m5_point("8", ("Y", "1.000", "m"), ("X", "2.000", "m"), code="S")
    survey = survey_of(text(*SETUP, shot("7", "A"), shot("8", "S"), place, shot("9", "A")))
    assert [(s.station, s.target, s.setup, s.direction) for s in survey.sights[1:]] == [
        ("S1", name, 0, dms(40)) for name in "789"
    ]


def test_an_elevation_angle_and_feet():
    sight = survey_of(text(*SETUP, shot(vertical=("V3", "-2.3000", "DMS")).replace("0 m ", "0 ft"))).sights[1]
    assert (sight.zenith, sight.slope_distance) == (dms(92, 30), metres(7.62))


def test_an_offset_shot_is_kept_apart_from_its_point():
    survey = survey_of(text(*SETUP, m5_point("7", ("Tv", "0.100", "m")), shot(), shot("8")))
    assert [sight.target for sight in survey.sights] == ["B", "7 (offset)", "8"]
    assert "offset_shots" in warned(survey)


def test_a_line_marked_as_faulty_is_skipped():
    assert read(text(*SETUP, shot()[:-1] + "x")).skipped == {"deleted or switched off": 1}


def test_other_axes_are_asked_about():
    content = text(m5_line("TI", "", ("05", "2", ""), ("06", "1", "")), *SETUP)
    assert list(refused(content)) == ["file_order_needed"]
    assert survey_of(content, order="ne").points[0][1:3] == (100, 200)


def test_a_digital_level_is_refused():
    assert "level_file" in refused(text(m5_line("KD1", "B1", ("Rb", "1.50000", "m"), ("HD", "25.00", "m"))))
