"""Angles, lengths and settings as people type them."""

import math

import pytest

from tests.engine.support import GON, refused
from traverses.formats.parsing import Unreadable, parse_angle, parse_length
from traverses.formats.settings_text import parse_precision, parse_route, route_text

DEGREES = 134 + 12 / 60 + 42.5 / 3600


@pytest.mark.parametrize(
    ("text", "unit", "degrees"),
    [
        ("50", "gon", 45),
        ("50,5", "gon", 45.45),
        ("45.5", "deg", 45.5),
        ("1600", "mil", 90),
        ("134.12425", "dms", DEGREES),
        ("12.3", "dms", 12.5),
        ("29.30", "dms", 29.5),
        ("-0.30", "dms", -0.5),
        ("134°12′42.5″", None, DEGREES),
        ("134° 12' 42,5\"", None, DEGREES),
        ("134º12’42.5’’", None, DEGREES),
        ("134d12m42.5s", None, DEGREES),
        ("134-12-42.5", None, DEGREES),
        ("134-12-42.5", "gon", DEGREES),
        ("N 45 30 E", "gon", 45.5),
        ("134:12:42.5", None, DEGREES),
        ("134 12 42.5", None, DEGREES),
        ("12°30.5′", None, 12 + 30.5 / 60),
        ("12.5°", "gon", 12.5),
        ("−0°30′", None, -0.5),
        ("50 gon", "deg", 45),
        ("50g", None, 45),
        ("N45E", None, 45),
        ("S 30°30′ E", None, 149.5),
        ("s 30-30-00 w", "gon", 210.5),
        ("N 10.30 W", "dms", 349.5),
        ("N 10.30 W", "deg", 349.7),
        ("0", None, 0),
    ],
)
def test_angle(text, unit, degrees):
    assert math.degrees(parse_angle(text, unit)) == pytest.approx(degrees, abs=1e-10)


@pytest.mark.parametrize(
    ("text", "unit", "code"),
    [
        ("149.l24", "gon", "not_an_angle"),
        ("45-30", "gon", "not_an_angle"),
        ("230 50 30", "gon", "not_an_angle"),
        ("nan", "gon", "not_an_angle"),
        ("inf", "deg", "not_an_angle"),
        ("12.5°30′", None, "not_an_angle"),
        ("45.5", None, "angle_unit_needed"),
        ("12°60′", None, "sixty_or_more"),
        ("12.3060", "dms", "sixty_or_more"),
        ("N95E", None, "quadrant_too_large"),
        ("N45.30E", "gon", "ambiguous_quadrant"),
        ("1e999", "gon", "number_too_large"),
    ],
)
def test_bad_angle(text, unit, code):
    with pytest.raises(Unreadable, match=code):
        parse_angle(text, unit)


@pytest.mark.parametrize(
    ("text", "unit", "metres"),
    [
        ("47.43", "m", 47.43),
        ("47,43", "m", 47.43),
        ("−3.5", "m", -3.5),
        ("222.574,73", "m", 222574.73),
        ("222,574.73", "m", 222574.73),
        ("222'574.73", "m", 222574.73),
        ("222\u00a0574,73", "m", 222574.73),
        ("1000", "ft", 304.8),
        ("3937", "usft", 1200),
        ("1000 ft", "m", 304.8),
        ("3937 ft", "usft", 1200),
        ("10 m", "ft", 10),
    ],
)
def test_length(text, unit, metres):
    assert parse_length(text, unit) == pytest.approx(metres, abs=1e-9)


@pytest.mark.parametrize("text", ["nan", "-inf", "4O.5", "1_000", "12.3.4", "47 43", "12 km", ""])
def test_bad_length(text):
    with pytest.raises(Unreadable, match="not_a_number"):
        parse_length(text, "m")


@pytest.mark.parametrize(
    ("text", "gon"), [("1mgon", 0.001), ("10cc", 0.001), ("3.24 sec", 0.001), ("0,5 mgon", 0.0005)]
)
def test_direction_precision(text, gon):
    assert parse_precision(text, None, None).direction == pytest.approx(gon * GON)


def test_full_precision():
    precision = parse_precision("1mgon", "2mm+1.5ppm", "0.5mm,1mm")
    assert (precision.distance, precision.distance_ppm, precision.assumed) == (0.002, 1.5, False)
    assert (precision.instrument_centring, precision.target_centring) == (0.0005, 0.001)


def test_default_precision_is_marked_as_assumed():
    precision = parse_precision(None, None, None)
    assert (precision.direction / GON, precision.distance, precision.distance_ppm) == pytest.approx((0.001, 0.003, 2))
    assert precision.assumed


@pytest.mark.parametrize(
    ("texts", "option"),
    [
        (("1", None, None), "--sd-direction"),
        ((None, "0mm", None), "--sd-distance"),
        ((None, None, "x"), "--sd-centring"),
    ],
)
def test_bad_precision_names_its_option(texts, option):
    assert option in refused(parse_precision, *texts)[0]


def test_route_keeps_names_with_commas():
    route = ("P", "Church, spire", "1")
    assert parse_route('P, "Church, spire", 1') == parse_route(route_text(route)) == route
