"""The workbook and the CSV file, read back with openpyxl and csv."""

import csv
import io
import math
from dataclasses import replace

import openpyxl
import pytest

from tests.engine.support import places, read
from tests.exports.support import APPROVAL, AWKWARD, FOREIGN, KINDS, blundered, named, report_of, result_of
from traverses.engine.units import Units
from traverses.reports.exports import export

US_FOOT = 1200 / 3937


def workbook(report):
    return openpyxl.load_workbook(io.BytesIO(export("xlsx", report)))


def records(sheet):
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def csv_rows(report):
    return {row["point"]: row for row in csv.DictReader(io.StringIO(export("csv", report).decode("utf-8-sig")))}


@pytest.mark.parametrize("kind", KINDS)
def test_workbook_has_unrounded_coordinates(kind):
    result = result_of(kind)
    rows = {row["Point"]: row for row in records(workbook(report_of(result))["Coordinates"])}
    for point in result.points:
        found = [rows[point.name][f"{axis} [m]"] for axis in ("East", "North", "Height")]
        assert found == pytest.approx(point[1:4], abs=1e-8)


def test_one_sheet_for_each_subject():
    nodes = workbook(report_of(result_of("nodes")))
    assert nodes.sheetnames == ["Summary", "Coordinates", "Checks", "Node K", "Computation sheets", "Residuals"]
    assert sum(row[0] == "Computation sheet" for row in nodes["Computation sheets"].values) == 3
    assert {"Checks", "Findings", "Residuals", "Ellipses"} <= set(workbook(report_of(result_of("town"))).sheetnames)


def test_figures_are_numbers_with_their_signs_and_units():
    result = result_of("space")
    book = workbook(report_of(result))
    for row, one in zip(records(book["Residuals"]), result.observations, strict=False):
        size = 200 / math.pi if one.kind == "direction" else 1
        assert row["Observed [gon, m]"] == pytest.approx(one.value * size, abs=0.00051)
        assert row["v [mgon, mm]"] == pytest.approx(one.residual * size * 1000, abs=0.051)
    limit = next(row[3] for row in book["Checks"].rows if row[0].value == "Lateral misclosure")
    assert limit.value == pytest.approx(next(c.limit for c in result.checks if c.name == "lateral"), abs=0.0005)
    assert limit.number_format == '0.000" m"'


def test_degrees_minutes_and_seconds_come_as_decimal_degrees_too():
    result = result_of("ring")
    book = workbook(report_of(result, Units("dms", "usft", "ws")))
    assert records(book["Residuals"])[0]["Measured [°]"] == pytest.approx(
        math.degrees(result.observations[0].value), abs=0.051 / 3600
    )
    first = records(book["Coordinates"])[0]
    assert (first["x [US ft]"], first["y [US ft]"]) == pytest.approx([-v / US_FOOT for v in result.points[0][1:3]])


def test_names_stay_text_in_the_workbook():
    names = (*AWKWARD, *FOREIGN, "12", "{=A1}", "http://a.example", "<r>&</r>")
    book = workbook(report_of(named(names, "compass"), project="=2+2"))
    cells = [cell for sheet in book for row in sheet.rows for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    for sheet in ("Coordinates", "Computation sheets"):
        assert set(names) <= {row[0] for row in book[sheet].values}
    assert ("Project", "=2+2") in book["Summary"].values


def test_a_name_cannot_break_the_name_of_a_sheet():
    result = result_of("nodes")
    nodes = (replace(result.node_network.nodes[0], name="[a/b]:*?\\" + "x" * 40 + "'"),)
    book = workbook(report_of(replace(result, node_network=replace(result.node_network, nodes=nodes))))
    assert book.worksheets[3]["A1"].value == f"Node {nodes[0].name}"


def test_the_clients_workbook_names_no_file_and_no_suspect():
    report = report_of(blundered("least-squares"))
    office, client = (
        str([list(sheet.values) for sheet in workbook(replace(report, for_client=flag))]) for flag in (False, True)
    )
    for internal in ("field-book.csv", "Suspects"):
        assert internal in office
        assert internal not in client
    assert "wrong prism" in client


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("units", [Units(), Units("dms", "usft", "sw")])
def test_csv_reads_back_as_a_coordinate_list(kind, units):
    result = result_of(kind)
    survey = read(export("csv", report_of(result, units, approval=APPROVAL)), axes=units.axes or None)
    assert [point.name for point in survey.points] == [point.name for point in result.points]
    for given, point in zip(survey.points, result.points, strict=True):
        assert given[1:4] == pytest.approx(point[1:4], abs=0.0001)


def test_csv_has_heights_and_accuracy():
    rows = csv_rows(report_of(result_of("levelling")))
    assert [rows[name]["height [m]"] for name in "ABC"] == ["100.0000", "101.2500", "99.5000"]
    result = result_of("space")
    row, point = csv_rows(report_of(result, Units("dms", "ft", "ne")))["2"], result.points[3]
    assert point.name == "2"
    lengths = [float(row[f"{name} [ft]"]) * 0.3048 for name in ("sd y", "sd x", "sd height", "ellipse a", "ellipse b")]
    assert lengths == pytest.approx([*point.accuracy[:3], *point.accuracy.ellipse[:2]], abs=0.00002)
    assert float(row["ellipse bearing [deg]"]) == pytest.approx(math.degrees(point.accuracy.ellipse.bearing), abs=1e-4)
    assert "approval" not in row


def test_names_stay_text_in_csv():
    report = report_of(named((*AWKWARD, *FOREIGN, 'a,"b"')))
    assert {"'=1+1", *AWKWARD[1:], *FOREIGN, 'a,"b"'} <= csv_rows(report).keys()
    assert list(places(read(export("csv", report)))) == list(places(report.result))
