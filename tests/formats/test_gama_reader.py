"""Gama's conventions become east, north, clockwise, metres and radians; faults are refused with their line."""

import pytest

from tests.formats.instruments.support import check_garbled, dms, garbling, gon, metres, refused, survey_of, warned
from traverses.engine.survey import NetworkSettings

POINTS = '<point id="A" x="100" y="200" z="5" fix="xy" adj="z"/><point id="B" adj="XY"/><point id="C" adj="xy"/>'
COORDINATES = '<coordinates><point id="A" x="1" y="2"/>\n<cov-mat dim="2" band="1">{}</cov-mat></coordinates>'


def gama(body, network="", defaults="", parameters=""):
    """The body begins in line 3."""
    return (
        f"<gama-local><network {network}><parameters {parameters}/>\n<points-observations {defaults}>{POINTS}\n"
        f"{body}\n</points-observations></network></gama-local>\n"
    )


def from_a(*elements):
    return f'<obs from="A">{"".join(f"<{element}/>" for element in elements)}</obs>'


@pytest.mark.parametrize(("axes", "place"), [("ne", (200, 100)), ("en", (100, 200)), ("sw", (-200, -100))])
def test_axes(axes, place):
    assert survey_of(gama("", f'axes-xy="{axes}"')).points[0][1:3] == place


def test_roles():
    survey = survey_of(gama(from_a('distance to="D" val="5" stdev="1"')))
    assert [(point.role, point.role_in_height) for point in survey.points] == [
        ("fixed", "new"),
        ("free", "unused"),
        ("new", "unused"),
        ("unused", "unused"),
    ]


def test_gon_go_with_cc_and_degrees_with_seconds():
    body = from_a('direction to="B" val="50" stdev="10"', 'angle bs="B" fs="C" val="10-30-15.5" stdev="3"')
    direction, angle = survey_of(gama(body)).observations
    assert (direction.at, direction.value, direction.sd, direction.origin.line) == (("A", "B"), gon(50), gon(0.001), 3)
    assert (angle.at, angle.value, angle.sd) == (("A", "B", "C"), dms(10, 30, 15.5), dms(0, 0, 3))


def test_right_handed_angles_run_the_other_way_and_each_group_is_a_set():
    survey = survey_of(gama(from_a('direction to="B" val="50"') * 2, 'angles="right-handed"', 'direction-stdev="10"'))
    assert [(one.value, one.setup) for one in survey.observations] == [(gon(350), 0), (gon(350), 1)]


def test_default_standard_deviations():
    levelled = '<height-differences><dh from="A" to="B" val="1" dist="4"/></height-differences>'
    text = gama(
        from_a('distance to="B" val="3000"') + levelled,
        defaults='distance-stdev="5 2 2"',
        parameters='sigma-apr=" 3 " conf-pr="0.99" sigma-act="apriori"',
    )
    survey = survey_of(text)
    assert [one.sd for one in survey.observations] == [metres(0.005 + 0.002 * 3**2), metres(0.003 * 2)]
    assert survey.network == NetworkSettings(a_priori=True, confidence=0.99)


def test_a_covariance_gives_deviations_and_correlations():
    north, east = survey_of(gama(COORDINATES.format("4 3 9"))).observations
    assert (north.kind, north.sd, east.sd, north.correlations) == ("north", 0.002, 0.003, (0.5,))


def test_reversing_one_axis_reverses_the_correlation():
    north, west = survey_of(gama(COORDINATES.format("4 3 9"), 'axes-xy="nw"')).observations
    assert (west.value, west.sd, north.correlations) == (-2, 0.003, (-0.5,))


VECTOR = '<vectors><vec from="A" to="B" dx="1" dy="2" dz="3"/>\n<cov-mat dim="3" band="2">{}</cov-mat></vectors>'


@pytest.mark.parametrize(
    ("body", "code", "line"),
    [
        (from_a('distance to="B" val="5" stdev="0"'), "gama_not_positive", 3),
        (from_a('direction to="B" val="5" stdev="-1"'), "gama_not_positive", 3),
        (from_a('distance to="B" val="0" stdev="1"'), "gama_not_positive", 3),
        (from_a('distance to="B" val="5"'), "gama_sd_missing", 3),
        (from_a('distance to="B" val="nan" stdev="1"'), "not_a_number", 3),
        (from_a('distance to="A" val="5" stdev="1"'), "gama_same_point", 3),
        (from_a('distanse to="B" val="5" stdev="1"'), "gama_element_unknown", 3),
        ('<point id="D" x="1"/>', "gama_attribute_missing", 3),
        (COORDINATES.format("0 0 9"), "gama_covariance_indefinite", 4),
        (COORDINATES.format("4 7 9"), "gama_covariance_indefinite", 4),
        (VECTOR.format("1 0.9 -0.9 1 0.9 1"), "gama_covariance_indefinite", 4),
        (COORDINATES.format("4 9"), "gama_covariance_count", 4),
        ("<obs>", "xml_broken", 4),
    ],
)
def test_refusals_name_their_line(body, code, line):
    assert refused(gama(body))[code].startswith(f"job.raw, line {line}: ")


def test_a_declared_code_page_is_used_and_a_guessed_one_is_told():
    text = gama('<point id="Kříž" adj="xy"/>')
    declared = survey_of(('<?xml version="1.0" encoding="iso-8859-2"?>' + text).encode("iso-8859-2"))
    assert (declared.points[-1].name, declared.warnings) == ("Kříž", ())
    assert "code_page_assumed" in warned(survey_of(text.encode("cp1250")))


@garbling
def test_a_cut_or_garbled_file_gives_a_result_or_a_refusal(edits, kept):
    body = from_a('direction to="B" val="50.5" stdev="10"', 'distance to="B" val="300"') + VECTOR.format("4 1 0 4 1 4")
    check_garbled(gama(body, defaults='distance-stdev="5 2 1"'), edits, kept)
