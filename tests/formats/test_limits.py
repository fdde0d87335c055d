"""A file past a limit is refused, and one at the limit is read. The benchmark `readers` times the refusals."""

import io
import zipfile

import openpyxl
import pytest

from traverses.engine.problems import Refusal
from traverses.engine.units import Units
from traverses.formats import limits, workbook_size, xml_outline
from traverses.formats.cells import ReadOptions
from traverses.formats.reading import read_survey, tables_in
from traverses.reports.messages import describe

LIST = b"point,east,north\nA,1,2\n"
NIKON = b"CO,Dist Units: Metres\nCO,Coord Order: NEZ\nUP,A,,1,2,3,\n"
LAND = b'<LandXML><Units><Metric linearUnit="meter"/></Units><CgPoint name="A">1 2</CgPoint>\n%s</LandXML>'


def outcome(data):
    try:
        return read_survey([("job", data)], ReadOptions()).points[0].name
    except Refusal as refused:
        assert describe(refused.problems[0], Units()).startswith("job")
        return refused.problems[0].code


def workbook(**cells):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (("point", "east", "north"), ("A", 1, 2)):
        book.active.append(row)
    for place, value in cells.items():
        book.active[place] = value
        book.active[place].number_format = "0.000"
    book.save(file)
    return file.getvalue()


def test_the_size_can_be_asked_before_reading():
    limits.check_size("job", limits.LARGEST_FILE)
    with pytest.raises(Refusal, match="file_too_large"):
        limits.check_size("job", limits.LARGEST_FILE + 1)


def test_both_entrances_check_the_size(monkeypatch):
    monkeypatch.setattr(limits, "LARGEST_FILE", len(LIST))
    assert (outcome(LIST), outcome(NIKON)) == ("A", "file_too_large")
    with pytest.raises(Refusal, match="file_too_large"):
        tables_in("job", LIST + b"\n")


@pytest.mark.parametrize("start", [LIST, NIKON])
@pytest.mark.parametrize("line_end", [b"\n", b"\r", b"\r\n"])
def test_rows(start, line_end, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 10)
    full = (start + b"\n" * (10 - start.count(b"\n"))).replace(b"\n", line_end)
    assert (outcome(full), outcome(full + line_end)) == ("A", "too_many_rows")


@pytest.mark.parametrize("start", [LIST, NIKON])
def test_a_line_that_is_too_long(start):
    assert outcome(start + b"x" * (limits.LONGEST_LINE + 1)) == "line_too_long"


def test_cells_between_spaces(monkeypatch):
    monkeypatch.setattr(limits, "MOST_CELLS", 6)
    padded = LIST.replace(b",", b"    ")
    assert (outcome(padded), outcome(padded + b"B 3 4\n")) == ("A", "table_too_large")


def test_cells():
    assert outcome(LIST + (b"," * 90_000 + b"\n") * (limits.MOST_CELLS // 90_000 + 1)) == "table_too_large"


@pytest.mark.parametrize(("data", "code"), [(LIST, "name_too_long"), (NIKON, "file_name_too_long")])
def test_names(data, code):
    longest = "N" * limits.LONGEST_NAME
    assert outcome(data.replace(b"A,", longest.encode() + b",")) == longest
    assert outcome(data.replace(b"A,", longest.encode() + b"N,")) == code


def test_a_huge_name_is_refused_before_it_is_normalized(monkeypatch):
    monkeypatch.setattr("traverses.formats.cells.unicodedata", None)
    monkeypatch.setattr("traverses.formats.parsing.unicodedata", None)
    accents = "\u0301" * 20_000 + "\u0316" * 20_000
    assert outcome(LIST.replace(b"A,", f"A{accents},".encode())) == "name_too_long"


def test_xml_depth():
    def nested(depth):
        return LAND % (b"<a>" * (depth - 2) + b"<b/><b/>" + b"</a>" * (depth - 2))

    assert (outcome(nested(limits.DEEPEST_XML)), outcome(nested(limits.DEEPEST_XML + 1))) == ("A", "xml_too_deep")
    assert outcome(LAND % (b"<!--" + b"<a>" * 200 + b"-->")) == "A"


def test_xml_elements_and_attributes(monkeypatch):
    monkeypatch.setattr(xml_outline, "MOST_ELEMENTS", 10)
    monkeypatch.setattr(xml_outline, "MOST_ATTRIBUTES", 3)
    assert (outcome(LAND % (b"<a/>" * 6)), outcome(LAND % (b"<a/>" * 7))) == ("A", "xml_too_many")
    monkeypatch.setattr(xml_outline, "MOST_REMARKS", 2)
    assert outcome(LAND % (b"<!---->" * 3)) == "xml_too_many_remarks"
    assert outcome(LAND % b'<a b="" c=""/>') == "xml_too_many_attributes"


def test_lines_are_counted_across_the_pieces_of_a_long_document(monkeypatch):
    monkeypatch.setattr(xml_outline, "_CHUNK", 3)
    assert xml_outline.start_lines("job", b"<a>\n<b/>\n\n<c x='1'\n/><d></d>\n</a>", 1) == [1, 2, 4, 5]


def test_a_stray_cell_far_away_is_refused_unless_it_is_empty():
    assert outcome(workbook(XFD1048576=1)) == "table_too_large"
    assert outcome(workbook(XFD1048576=None)) == "A"


def test_the_unpacked_size_of_a_workbook(monkeypatch):
    data = workbook()
    size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
    monkeypatch.setattr(workbook_size, "LARGEST_UNPACKED", size)
    assert outcome(data) == "A"
    monkeypatch.setattr(workbook_size, "LARGEST_UNPACKED", size - 1)
    assert outcome(data) == "workbook_too_large"


def test_a_workbook_that_understates_its_size_is_damaged():
    file = io.BytesIO(workbook())
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 100_000)
        archive.getinfo("xl/padding.xml").file_size = 10
    assert outcome(file.getvalue()) == "broken_workbook"
