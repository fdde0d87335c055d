import pytest

from tests.formats.instruments.support import dms, metres, read, refused, survey_of, warned

HEADER = "00NMSDR20 V03-05        01-Jan-24 10:00 113111\n"
STATION = "02TP0001100.000000200.00000010.00000001.50000000\n"
BACKSIGHT = "07TP0001000290.000000030.0000000\n"
SIGHT = "09F10001000350.000000080.5000000120.250000fence\n"


def test_touching_fields_and_decimal_degrees():
    survey = survey_of(HEADER + STATION + SIGHT)
    assert survey.sights[0][:7] == ("0001", "0003", 0, dms(120, 15), None, 50, dms(80, 30))
    assert (survey.sights[0].code, survey.points[0][1:3]) == ("fence", (200, 100))


def test_the_order_flag():
    assert survey_of(HEADER.replace("113111", "113121") + STATION).points[0][1:3] == (100, 200)


def test_an_order_that_the_azimuth_contradicts_is_doubted():
    text = HEADER + STATION + "08KI0002150.000000200.000000\n" + BACKSIGHT + SIGHT
    assert "order_doubt" in warned(survey_of(text))
    assert survey_of(text, order="en").points[1][1:3] == (150, 200)
    assert not survey_of(text.replace("113111", "113121")).warnings


def test_us_feet():
    survey = survey_of(HEADER.replace("113111", "123111") + "13DU3:US Feet:\n" + STATION + SIGHT)
    assert (survey.sights[0].slope_distance, survey.warnings) == (metres(50 * 1200 / 3937), ())


@pytest.mark.parametrize("name_width", [44, 46])
def test_vertical_angles_from_the_horizon(name_width):
    instrument = f"01NM:{'SET 21':<{name_width}}32{'':20}0.00000000\n"
    assert survey_of(HEADER + instrument + STATION + SIGHT).sights[0].zenith == dms(9, 30)


def test_the_backsight_s_reading_counts_only_without_a_pointing():
    (direction,) = survey_of(HEADER + STATION + BACKSIGHT + SIGHT).observations
    assert (*direction[:3], direction.setup) == ("direction", ("0001", "0002"), dms(30), 0)
    assert not survey_of(HEADER + STATION + BACKSIGHT + SIGHT.replace("0003", "0002")).observations


def test_a_mean_is_read_only_without_raw_readings_and_is_an_azimuth():
    mean = SIGHT.replace("F1", "MC")
    assert read(HEADER + STATION + BACKSIGHT + SIGHT + mean).skipped == {"means and computed values": 1}
    assert survey_of(HEADER + STATION + BACKSIGHT + mean).sights[0].direction == dms(60, 15)


def test_a_bad_set_is_left_out():
    header = HEADER.replace("SDR20", "SDR33")
    sights = "".join(f"09F1{'S':>16}{target:>16}{10:<16}{90:<16}{45:<16}\n" for target in "ABC")
    assert [s.target for s in survey_of(f"{header}12SC{'S':>16}002001211\n{sights}").sights] == ["C"]


def test_the_checksum():
    body = HEADER + STATION + SIGHT
    right = sum(body.replace("\n", "").encode())
    assert not survey_of(f"\x02\n{body}\x03{right:05}\n").warnings
    assert list(warned(survey_of(f"\x02\n{body}\x03{right + 1:05}\n"))) == ["sdr_checksum"]
    assert not survey_of(f"<STX>\n{body}<ETX>00000\n").warnings


def test_what_the_instrument_was_set_to_is_told():
    words = warned(
        survey_of(HEADER + "06NM0.99960000\n13CPSea level crn: Y\n11KI0001000290.0000000\n" + STATION + SIGHT)
    )
    assert "0.9996" in words["scale_set"]
    assert "Sea level" in words["correction_on"]
    assert "90.0" in words["keyed_bearing_unused"]


def test_without_its_header_the_units_are_unknown():
    assert list(refused(STATION + SIGHT)) == ["sdr_header_missing"]
