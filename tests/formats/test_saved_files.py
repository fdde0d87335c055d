"""Tables as offices save them read like clean ones."""

import datetime
import io

import openpyxl
import pytest

from tests.engine.support import GON, places, read, refused, warnings_of

BOOK = "station,target,direction [gon],distance [m]\nA,Mühle,0.000,\nA,1,48.944,47.43\n1,A,35.422,1247.45\n"
GERMAN = BOOK.replace(",", ";").replace(".", ",")
ROWS = [["station", "target", "direction [gon]", "distance"], ["A", "Mühle", 0], ["A", 1, 48.944, 47.43]]
ROWS.append([1, "A", 35.422, 1247.45])


def workbook(*sheets):
    book, output = openpyxl.Workbook(), io.BytesIO()
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet() if index else book.active
        for row in rows:
            sheet.append(row)
    book.save(output)
    return output.getvalue()


SAVED = {
    "clean": BOOK,
    "byte-order mark": BOOK.encode("utf-8-sig"),
    "UTF-16": BOOK.replace(",", "\t").encode("utf-16"),
    "UTF-16 big-endian without a mark": BOOK.encode("utf-16-be"),
    "Windows code page": BOOK.encode("cp1252"),
    "decomposed umlaut": BOOK.replace("ü", "u\u0308"),
    "Windows line ends": BOOK.replace("\n", "\r\n"),
    "old Mac line ends": BOOK.replace("\n", "\r"),
    "semicolons": BOOK.replace(",", ";"),
    "decimal commas": GERMAN,
    "grouped thousands": GERMAN.replace("1247", "1.247"),
    "separator line": "sep=;\n" + GERMAN,
    "quoted decimal commas": '"' + GERMAN.replace(";", '","').replace("\n", '"\n"')[:-1],
    "spaces": BOOK.replace(",", "  "),
    "title": "Mill lane, 3 May 2024\n\n" + BOOK,
    "empty rows": BOOK.replace("\n", "\n,,,\n\n"),
    "padding": BOOK.replace(",", " , "),
    "comment": BOOK.replace("1,A", "# after lunch\n1,A"),
    "repeated header": BOOK.replace("1,A", BOOK.splitlines()[0] + "\n1,A"),
    "German header": "STANDPUNKT;Zielpunkt;Richtung (gon);Strecke in m\n" + GERMAN.partition("\n")[2],
    "row of units": BOOK.replace(" [gon]", "").replace(" [m]", "\n,,gon,m"),
    "other order": "".join(",".join(line.split(",")[::-1]) + "\n" for line in BOOK.splitlines()),
    "station written once": BOOK.replace("A,1,", ",1,"),
    "slash for no value": BOOK.replace("0.000,", "0.000,/"),
    "workbook": workbook(ROWS),
    "workbook with a title and notes": workbook([["Mill lane"], [], *ROWS], [["Sunny, little wind"]]),
}


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_field_book(data):
    sights = read(data).sights
    assert [sight[:3] for sight in sights] == [("A", "Mühle", 0), ("A", "1", 0), ("1", "A", 1)]
    assert [sight.direction / GON for sight in sights] == pytest.approx([0, 48.944, 35.422])
    assert [sight.distance for sight in sights] == [None, 47.43, 1247.45]


def test_lines_are_those_of_an_editor():
    assert [sight.origin.line for sight in read("Title\n\n" + BOOK.replace("\n1", "\n\n1")).sights] == [4, 5, 7]
    assert [sight.origin.line for sight in read(workbook([["Title"], [], *ROWS])).sights] == [4, 5, 6]


def test_guessed_code_page_is_reported_and_can_be_named():
    data = "point,east,north\nŘíp,1,2\n".encode("cp1250")
    assert "code_page_assumed" in warnings_of(read(data))
    assert list(places(read(data, encoding="cp1250"))) == ["Říp"]


def test_quoted_remark_may_run_over_two_lines():
    assert list(places(read('point,east,north,description\nA,1,2,"pipe,\n0.3 m deep"\nB,3,4,\n'))) == ["A", "B"]


def test_names_stay_as_typed():
    assert list(places(read("point,east,north\n007,1,2\n7,3,4\n1.10,5,6\nE,7,8\n"))) == ["007", "7", "1.10", "E"]


@pytest.mark.parametrize("join", ["\n".join, lambda texts: workbook(ROWS, [r.split(",") for r in texts[1].split()])])
def test_one_file_may_hold_two_tables(join):
    survey = read(join([BOOK, "point,east,north\nA,1,2\n"]))
    assert (len(survey.sights), places(survey)) == (3, {"A": (1, 2)})


def test_sets_of_two_files_stay_apart():
    assert [sight.setup for sight in read(BOOK, BOOK).sights] == [0, 0, 1, 2, 2, 3]


@pytest.mark.parametrize(("axes", "place"), [("ne", (2, 1)), ("en", (1, 2)), ("sw", (-2, -1)), ("ws", (-1, -2))])
def test_axes(axes, place):
    assert places(read("point,y,x\nA,2,1\n", axes=axes)) == {"A": place}


def test_table_without_header_takes_named_columns():
    assert places(read("A 10.5 20.5\nB 30 40\n", columns=("point", "north", "east")))["A"] == (20.5, 10.5)


def test_unit_of_the_header_wins_over_the_option():
    survey = read(BOOK, angles="deg", lengths="ft")
    assert survey.sights[1][3:5] == pytest.approx((48.944 * GON, 47.43))
    assert [warning.code for warning in survey.warnings] == ["header_unit_wins"] * 2


def test_feet_in_one_heading_hold_for_the_table():
    survey = read("station,distance [ft],east,north\nA,100,1000,2000\nB,,,\n")
    assert places(survey)["A"] == pytest.approx((304.8, 609.6))


def test_bare_table_beside_one_in_feet_is_reported():
    texts = BOOK.replace("[m]", "[ft]"), "point,east,north\nA,1000,2000\n"
    assert [(w.code, w.origin.file) for w in read(*texts).warnings] == [("metres_assumed", "2.csv")]
    assert read(*texts, lengths="ft").warnings == ()


def test_number_that_reads_two_ways_is_not_guessed():
    text = 'point,east,north\nA,"1,234",20.5\n'
    assert "may have a decimal mark or group thousands" in refused(read, text)[0]
    assert places(read(text, decimal_mark=".")) == {"A": (1234, 20.5)}


def test_time_in_a_workbook_is_no_angle():
    (message,) = refused(read, workbook([ROWS[0], ["A", "B", datetime.time(12, 30), 10]]))
    assert message.startswith('1.csv, line 2: "date or time')


def test_what_is_passed_over_is_reported():
    survey = read("point,east,north,offset\nA,1,2,0.5\nB,,,\nTotal,1,2,\n")
    assert list(places(survey)) == ["A"]
    assert warnings_of(survey).keys() == {"columns_unread", "point_without_coordinates", "total_row"}
