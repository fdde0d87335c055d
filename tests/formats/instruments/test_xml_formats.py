import math

import pytest

from tests.formats.instruments.support import dms, metres, read, refused, survey_of, warned

JOB = """<JOBFile><FieldBook>
<PointRecord><Name>7</Name><Method>DirectReading</Method><Deleted>false</Deleted>
 <Circle><HorizontalCircle>10.5</HorizontalCircle><VerticalCircle>90</VerticalCircle><EDMDistance>1000</EDMDistance>
 </Circle><StationID>s</StationID><BackBearingID>b</BackBearingID><TargetID>t</TargetID></PointRecord>
<AtmosphereRecord ID="a"><PPM>12</PPM><ApplyPPMToRawDistances>true</ApplyPPMToRawDistances></AtmosphereRecord>
<StationRecord ID="s"><StationName>S</StationName><TheodoliteHeight/><AtmosphereID>a</AtmosphereID></StationRecord>
<TargetRecord ID="t"><PrismConstant>-0.030</PrismConstant><TargetHeight>1.7</TargetHeight></TargetRecord>
</FieldBook><Reductions><Point><Name>S</Name><Grid><North>1</North><East>2</East><Elevation/></Grid></Point>
</Reductions></JOBFile>"""
POINTING = JOB[JOB.index("<PointRecord>") : JOB.index("<AtmosphereRecord")]

LAND = """<LandXML><Units><Imperial linearUnit="USSurveyFoot" angularUnit="decimal dd.mm.ss" directionUnit="grads"/>
</Units><CgPoints><CgPoint name="S">3937 7874</CgPoint></CgPoints><Survey>
<InstrumentSetup id="s" stationName="S"/><InstrumentSetup id="t" stationName="T"/>
{}</Survey></LandXML>"""
RAW = '<RawObservation horizAngle="10.3" slopeDistance="39.37"><TargetPoint pntRef="7" desc="peg"/></RawObservation>'
GROUP = f'<ObservationGroup setupID="s">{RAW}</ObservationGroup>'


def test_ppm_and_prism_constant_are_found_by_id_and_applied():
    survey = survey_of(JOB)
    assert survey.sights[0].slope_distance == metres(1000 + 0.012 - 0.030)
    assert survey.points[0][:4] == ("S", 2, 1, None)
    assert warned(survey).keys() == {"ppm_added", "prism_added"}
    assert survey_of(JOB.replace(">true<", ">false<")).sights[0].slope_distance == metres(999.97)


@pytest.mark.parametrize(("right", "wrong"), [('ID="t"', 'ID="u"'), ("<PPM>12", "<PPM>l2")])
def test_a_distance_is_never_taken_without_its_corrections(right, wrong):
    survey = survey_of(JOB.replace(right, wrong))
    assert not survey.sights
    assert "line 2: " in warned(survey)["record_reference"]


def test_deleted_records_and_means_are_skipped():
    more = POINTING.replace("false", "true") + POINTING.replace("DirectReading", "MeanTurnedAngle")
    field_file = read(JOB.replace(POINTING, POINTING + more))
    assert field_file.skipped == {"deleted or switched off": 1, "means and computed values": 1}


def test_each_orientation_is_a_set_and_an_offset_is_another_point():
    more = POINTING.replace(">b<", ">c<").replace("DirectReading", "DistanceOffset")
    survey = survey_of(JOB.replace(POINTING, POINTING + more + POINTING))
    assert [(sight.target, sight.setup) for sight in survey.sights] == [("7", 0), ("7 (offset)", 1), ("7", 0)]


def test_prefixes_comments_and_line_numbers():
    prefixed = JOB.replace("<", "<t:").replace("<t:/", "</t:").replace("<t:JOBFile", '<t:JOBFile xmlns:t="urn:job"')
    text = "\r\n<!-- <Old>\n<Older> -->\n" + prefixed.replace("<t:FieldBook>", "<t:FieldBook><![CDATA[<a>\n]]>")
    assert survey_of(text).sights[0].origin.line == 6


@pytest.mark.parametrize(
    ("declaration", "code"),
    [
        ('<!ENTITY name SYSTEM "{}">', "xml_entity"),
        ('<!ENTITY name "S">', "xml_entity"),
        ('<!ATTLIST Point ID CDATA "1">', "xml_defaults"),
    ],
)
def test_entities_are_refused(declaration, code, tmp_path):
    (other := tmp_path / "other.txt").write_text("S")
    text = f"<!DOCTYPE JOBFile [{declaration.format(other.as_uri())}]>" + JOB.replace(">S<", ">&name;<")
    assert list(refused(text)) == [code]


def test_landxml_units_and_north_first():
    survey = survey_of(LAND.format(GROUP))
    assert survey.points[0][:3] == ("S", metres(2400), metres(1200))
    assert survey.sights[0][:6] == ("S", "7", 0, dms(10, 30), None, metres(12))


def test_angles_are_radians_where_no_unit_is_named():
    text = LAND.format(GROUP.replace("10.3", "1.5")).replace('angularUnit="decimal dd.mm.ss"', "")
    assert survey_of(text).sights[0].direction == 1.5


@pytest.mark.parametrize(
    "observations",
    [
        GROUP.replace("<RawObservation", '<RawObservation setupID="t"'),
        GROUP.replace(' setupID="s">', '><Backsight setupID="t"/>'),
        f'<InstrumentSetup id="u" stationName="T">{RAW}</InstrumentSetup>',
    ],
)
def test_the_ways_to_find_the_station(observations):
    assert survey_of(LAND.format(observations)).sights[0].station == "T"


def test_the_backsight_s_circle_orients_the_set_and_a_negative_angle_is_told():
    backsight = '<Backsight circle="5"><BacksightPoint name="B"/></Backsight>'
    survey = survey_of(LAND.format(GROUP.replace("<Raw", backsight + "<Raw").replace("10.3", "-10.3")))
    assert survey.observations[0][:3] == ("direction", ("S", "B"), dms(5))
    assert survey.sights[0].direction == dms(349, 30)
    assert "negative_direction" in warned(survey)


def test_a_plan_s_bearings_and_distances():
    survey = survey_of(
        LAND.format('<ReducedObservation setupID="s" targetSetupID="t" azimuth="100" horizDistance="39.37"/>')
    )
    assert [one[:3] for one in survey.observations] == [
        ("azimuth", ("S", "T"), pytest.approx(math.pi / 2)),
        ("distance", ("S", "T"), metres(12)),
    ]
