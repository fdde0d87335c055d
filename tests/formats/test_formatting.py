"""Printing angles, lengths and coordinates."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.engine.support import GON, adjust, assert_places, places, read
from tests.simulation import traverse
from traverses.engine.units import AXES, Units
from traverses.formats.coordinates_csv import write_coordinates
from traverses.formats.formatting import Formatter
from traverses.formats.parsing import parse_angle

quick = settings(derandomize=True, deadline=None, database=None, max_examples=60)


@pytest.mark.parametrize(
    ("typed", "unit", "printed"),
    [
        ("12°59′59.96″", "dms", "13°00′00.0″"),
        ("−0°30′", "dms", "−0°30′00.0″"),
        ("359°59′59.99″", "dms", "0°00′00.0″"),
        ("399.99996", "gon", "0.0000"),
        ("-0.00001", "gon", "0.0000"),
        ("90°", "gon", "100.0000"),
        ("12°30′", "deg", "12.50000"),
        ("90°", "mil", "1600.000"),
    ],
)
def test_angle(typed, unit, printed):
    assert Formatter(Units(unit)).angle(parse_angle(typed, unit)) == printed


@pytest.mark.parametrize("text", ["N 45°00′00.0″ E", "S 10°30′00.0″ E", "S 89°59′59.0″ W", "N 0°00′01.0″ W"])
def test_quadrant_bearing(text):
    assert Formatter(Units()).quadrant_bearing(parse_angle(text, None)) == text


@pytest.mark.parametrize("unit", ["gon", "deg", "dms", "mil"])
@quick
@given(st.floats(-math.tau, math.tau))
def test_printed_angle_reads_back(unit, angle):
    read_back = parse_angle(Formatter(Units(unit)).angle(angle), unit)
    assert abs(math.remainder(read_back - angle, math.tau)) < 0.000051 * GON


def test_lengths():
    assert Formatter(Units(length="ft")).length(304.8) == "1000.000"
    assert Formatter(Units(length="usft")).length(1200) == "3937.000"
    show = Formatter(Units())
    assert [show.length(value, sign=True) for value in (-0.0004, -1.5, 1.5, None)] == ["0.000", "−1.500", "+1.500", ""]
    assert show.small_length(-0.0123) == "−12.3"


def test_ratio_never_flatters():
    assert [Formatter(Units()).ratio(value) for value in (1 / 4999.9, 1 / 5000, 0)] == ["1:4,999", "1:5,000", "exact"]


@pytest.mark.parametrize("axes", ["", *AXES])
@pytest.mark.parametrize("length", ["m", "usft"])
def test_written_coordinates_read_back(axes, length):
    result = adjust(traverse().survey)
    survey = read(write_coordinates(result, Units("gon", length, axes)), axes=axes or None)
    assert len(survey.points) == len(places(result))
    assert_places(result, places(survey), 0.0001)


def test_name_is_shielded_from_a_spreadsheet_and_reads_back():
    result = adjust(read("station,angle [gon],distance\n=A1,,10\n-2,200,10\n3,,\n"))
    written = write_coordinates(result, Units())
    assert b"\n'=A1," in written
    assert list(places(read(written))) == ["=A1", "-2", "3"]
