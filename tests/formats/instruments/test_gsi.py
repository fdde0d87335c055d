import pytest

from tests.formats.instruments.support import dms, gon, metres, read, refused, survey_of, warned

SIGHT = "110009+000000K7 21.322+05000000 22.322+10000000 31..00+00020000"
STATION = "110001+000000S1 84..10+00100000 85..10+00200000 86..10-00001500 88..10+00001450\n"


@pytest.mark.parametrize(
    ("word", "angle"),
    [
        ("2+12345678", gon(123.45678)),
        ("3+12345678", dms(123.45678)),
        ("4+12330456", dms(123, 30, 45.6)),
        ("5+16000000", gon(100)),
    ],
)
def test_angle_units(word, angle):
    assert survey_of(SIGHT.replace("2+05000000", word)).sights[0].direction == angle


@pytest.mark.parametrize(("digit", "length"), [("0", 20), ("6", 2), ("8", 0.2), ("1", 6.096), ("7", 0.6096)])
def test_length_units(digit, length):
    assert survey_of(SIGHT.replace("31..00", f"31..0{digit}")).sights[0].slope_distance == metres(length)


def test_the_kind_of_foot_is_left_open():
    text = "410001+00000021 42....+000000S1 43....+00005000\n" + SIGHT.replace("31..00", "31..01")
    assert "foot_assumed" in warned(survey_of(text))
    assert "lengths" in read(text).open_options
    survey = survey_of(text, lengths="usft")
    assert survey.sights[0].slope_distance == metres(20 * 1200 / 3937)
    assert survey.sights[0].instrument_height == metres(5 * 1200 / 3937)
    assert (survey.units.length, survey.warnings) == ("usft", ())


def test_a_station_line_gives_east_first_and_is_not_control():
    survey = survey_of(STATION + SIGHT + "\n" + STATION + SIGHT)
    assert [point[:4] + point[5:6] for point in survey.points] == [("S1", 100, 200, -1.5, "listed")]
    assert [(s.station, s.setup, s.instrument_height) for s in survey.sights] == [("S1", 0, 1.45), ("S1", 1, 1.45)]


def test_a_line_with_only_a_name_and_an_instrument_height_is_a_station():
    assert survey_of("110001+000000S2 88..10+00001450\n" + SIGHT).sights[0].station == "S2"


def test_without_station_records_a_new_instrument_height_starts_a_setup():
    survey = survey_of("".join(f"{SIGHT} 88..10+0000{height}\n" for height in (1500, 1500, 1620)))
    assert [sight.station for sight in survey.sights] == ["job:1", "job:1", "job:3"]


def test_the_station_code_can_be_chosen():
    text = "410001+00000077 42....+000000S9 43....+0001.538\n" + SIGHT
    assert "77" in warned(survey_of(text))["station_code_doubt"]
    sight = survey_of(text, station_code="77").sights[0]
    assert (sight.station, sight.instrument_height) == ("S9", 1.538)


def test_a_feature_code_with_a_station_s_number_starts_nothing():
    survey = survey_of(f"{STATION}{SIGHT}\n410003+00000002 42....+00000000 43....+00000000\n{SIGHT}")
    assert [sight.setup for sight in survey.sights] == [0, 0]


def test_code_3_gives_a_target_height():
    assert survey_of(f"{STATION}410003+00000003 42....+00001800\n{SIGHT}").sights[0].target_height == 1.8


@pytest.mark.parametrize("missing", ["00000000", "000-----"])
def test_a_missing_distance(missing):
    assert survey_of(SIGHT.replace("00020000", missing)).sights[0].slope_distance is None


def test_long_words_need_no_star_and_names_may_hold_blanks():
    assert survey_of("110001+0000000OLD PIN 2 21.322+0000000005000000\n" * 2 + SIGHT).sights[0].target == "OLD PIN 2"


def test_applied_corrections_are_told_and_not_applied_again():
    survey = survey_of(f"{STATION}{SIGHT} 51..1.+0012-034")
    assert "12 ppm" in warned(survey)["ppm_applied"]
    assert "-34 mm" in warned(survey)["prism_applied"]
    assert survey.sights[0].slope_distance == 20


def test_a_digital_level_is_refused():
    text = "410001+?......2\n110002+000000B1 83..08+10000000\n110003+000000B1 32...8+02500000 331.08+00150000\n"
    assert "digital level" in refused(text)["level_file"]
