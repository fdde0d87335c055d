"""GeoJSON and KML, read back with json and xml."""

import json
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from tests.engine.support import adjust, refused
from tests.exports.support import APPROVAL, AWKWARD, FOREIGN, named, report_of, result_of
from tests.simulation import observe
from traverses.engine.units import Units
from traverses.reports.exports import export

KML = {"": "http://www.opengis.net/kml/2.2"}


def from_geojson(report):
    """The points by name, and the lines."""
    features = json.loads(export("geojson", report))["features"]
    shapes = [(one["properties"].get("name"), one["geometry"]["coordinates"]) for one in features]
    return {name: place for name, place in shapes if name}, [ends for name, ends in shapes if not name]


def from_kml(report):
    root = ElementTree.fromstring(export("kml", report))

    def pairs(element):
        return [list(map(float, pair.split(","))) for pair in element.findtext(".//coordinates", "", KML).split()]

    points = {mark.findtext("name", "", KML): pairs(mark)[0] for mark in root.iterfind(".//Placemark[Point]", KML)}
    return points, [pairs(line) for line in root.iterfind(".//LineString", KML)]


def starting_at(east, north):
    truth = {"A": (east, north), "1": (east + 100, north), "E": (east + 100, north + 100)}
    return adjust(observe(truth, "AE", [("A", "1", "E")]).survey, "compass")


# A projection's definition says where its false origin lies.
ORIGINS = {
    "UTM 32 N": (32632, (500_000, 0), (9, 0)),
    "New Zealand, north first": (2193, (1_600_000, 10_000_000), (173, 0)),
    "Long Island, in US feet": (2263, (300_000, 0), (-74, 40 + 10 / 60)),
    "South Africa, west and south": (2053, (0, 0), (29, 0)),
}


@pytest.mark.parametrize("reader", [from_geojson, from_kml])
@pytest.mark.parametrize("system", ORIGINS)
def test_false_origin_and_directions(reader, system):
    epsg, origin, expected = ORIGINS[system]
    points, lines = reader(report_of(starting_at(*origin), Units("dms", "ft", "sw"), epsg=epsg))
    # The datums differ from WGS 84 by a metre or two.
    assert points["A"] == pytest.approx(expected, abs=2e-5)
    assert points["1"][0] > points["A"][0] + 0.0008
    assert points["E"][1] - points["1"][1] == pytest.approx(100 / 110_800, rel=0.005)
    assert lines == [[points["A"], points["1"]], [points["1"], points["E"]]]


def test_heights_and_accuracy_are_attributes():
    report = report_of(result_of("space"), epsg=25832)
    point = next(point for point in report.result.points if point.name == "2")
    found = next(one for one in json.loads(export("geojson", report))["features"] if one["properties"]["name"] == "2")
    assert len(found["geometry"]["coordinates"]) == 2
    assert found["properties"]["height_m"] == 504
    assert found["properties"]["sd_north_m"] == pytest.approx(point.accuracy.sd_north, abs=0.00005)
    root = ElementTree.fromstring(export("kml", report))
    assert root.findtext(".//Placemark[name='2']//Data[@name='height_m']/value", "", KML) == "504.0000"


@pytest.mark.parametrize("reader", [from_geojson, from_kml])
def test_names_stay_text(reader):
    names = (*AWKWARD, *FOREIGN, "]]>&")
    assert set(names) <= reader(report_of(named(names), epsg=25832, project="bell\x07"))[0].keys()


def test_a_description_in_kml_is_not_markup():
    root = ElementTree.fromstring(export("kml", report_of(result_of("ring"), epsg=25832, approval=APPROVAL)))
    assert "5 cm &amp; &lt;more&gt;" in root.findtext("Document/description", "", KML)


@pytest.mark.parametrize("suffix", ["geojson", "kml"])
def test_points_outside_the_system_carry_a_warning(suffix):
    assert b"swapped" in export(suffix, report_of(starting_at(5_318_000, 412_000), epsg=25832))
    assert b"outside" not in export(suffix, report_of(starting_at(412_000, 5_318_000), epsg=25832))


@pytest.mark.parametrize("suffix", ["geojson", "kml"])
def test_refusals(suffix):
    ring = report_of(result_of("ring"), epsg=25832)
    cases = {
        "give the EPSG code": replace(ring, epsg=None),
        "EPSG:1 ": replace(ring, epsg=1),
        "nothing to draw": replace(ring, result=result_of("levelling")),
        "coordinates are local": replace(ring, result=result_of("free")),
        "no place on the globe": replace(ring, result=result_of("free network")),
        "cannot lie in EPSG:25832: A, 1, E": replace(ring, result=starting_at(32_412_000, 5_318_000)),
    }
    for words, report in cases.items():
        (message,) = refused(export, suffix, report)
        assert words in message
