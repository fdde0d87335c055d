"""The options of an upload, and its refusals."""

import math

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.api.support import ROOT, multipart, state
from traverses.models import Sight, Station

JOB = """JB,NMYARD,DT01-01-2024,TM10:00:00
MO,AD0,UN1,SF1.00000000,EC0,EO0.0,AU1
OC,OPA,N 1000.000,E 2000.000,EL50.000,--nail
LS,HI1.5,HR1.5
SS,OPA,FPB,AR0.0000,ZE100.0000,SD100.000,--peg
SS,OPA,FP99,AR100.0000,ZE100.0000,SD50.000,--peg
SS,OPA,FPA2,AR0.0000,ZE100.0000,SD100.000,--peg
SS,OPA,FPD,AR100.0000,ZE100.0000,SD70.000,--peg
"""


def test_reading_options_say_what_a_table_leaves_open(surveyor, project):
    tables = {"points.txt": "A;1,234;5,678\nB;2,345;6,789\n", "book.csv": "station,target,direction\nA,B,90\n"}
    columns = {"points.txt": {"columns": ["point", "x", "y"]}}
    surveyor.upload(project, tables, angles="deg", lengths="ft", axes="ne", decimal="comma", files=columns)
    station = Station.objects.get(name="A")
    assert (station.east, station.north) == pytest.approx((5.678 * 0.3048, 1.234 * 0.3048))
    assert Sight.objects.get().direction == pytest.approx(math.pi / 2)


def test_corrections_are_made_listed_and_explained(surveyor, project):
    corrections = {
        "renamings": [{"old": "99", "new": "C"}, {"old": "A2", "new": "A", "line": 7}],
        "setups": [{"line": 7, "station": "B"}],
        "control": ["A"],
    }
    surveyor.upload(project, {"job.rw5": JOB}, files={"job.rw5": corrections})
    assert [str(sight) for sight in Sight.objects.all()] == ["A–B", "A–C", "B–A", "B–D"]
    assert Station.objects.get(name="A").kind == "control"
    runs = f"/computations/{surveyor.post(f'/projects/{project}/computations', 201, name='Yard')['id']}/runs"
    surveyor.post(runs, 201)
    first, *others = surveyor.get(f"{runs}/1/corrections")["items"]
    assert (first["old"], first["new"], len(others)) == ("99", "C", 2)
    surveyor.post(f"{runs}/1/submit", 422, reasons={"other": "Why"})
    surveyor.post(f"{runs}/1/submit", 201, reasons={first["key"]: "Mistyped"})
    assert surveyor.get(f"{runs}/1/corrections")["items"][0]["reason"] == "Mistyped"


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"angle": "deg"}, "options.angle"),
        ({"angles": "grad"}, "options.angles"),
        ({"files": {"other.rw5": {}}}, "options.files.other.rw5"),
        ({"files": {"job.rw5": {"control": ["Typo"]}}}, "options.files.job.rw5.control"),
        ({"files": {"job.rw5": {"columns": ["point"]}}}, "options.files.job.rw5.columns"),
        ({"files": {"points.csv": {"all_control": True}}}, "options.files.points.csv"),
    ],
)
def test_an_option_that_would_do_nothing_is_refused(surveyor, project, options, field):
    sent = {"job.rw5": JOB, "points.csv": "point,east,north\nZ,1,2\n"}
    assert surveyor.upload(project, sent, 422, **options)["field"] == field


@pytest.mark.parametrize(
    ("query", "parts"),
    [
        ("?angles=deg", {}),
        ("", {"angles": "deg"}),
        ("", {"angles": SimpleUploadedFile("angles", b"deg")}),
        ("", {"options": ['{"angles": "deg"}', "{}"]}),
    ],
)
def test_an_option_in_the_wrong_place_is_refused(surveyor, project, files, query, parts):
    response = surveyor.client.post(f"{ROOT}/projects/{project}/uploads{query}", multipart(files, {}) | parts)
    assert response.json()["field"] in ("angles", "options")
    assert not Sight.objects.exists()


def test_the_options_may_come_as_a_file(surveyor, project):
    def status(options):
        parts = multipart({"book.csv": "station,target,direction\nA,B,90\n"}, {})
        parts["options"] = SimpleUploadedFile("options.json", options)
        return surveyor.client.post(f"{ROOT}/projects/{project}/uploads", parts).status_code

    for spoilt in (
        b"",
        b"\xff",
        b'{"angle": "deg"}',
        b'{"dimensions": NaN}',
        rb'{"files": {"\ud800": {}}}',
        b"[" * 5000,
    ):
        assert status(spoilt) == 422
    assert status(b'{"angles": "deg"}') == 201
    assert Sight.objects.get().direction == pytest.approx(math.pi / 2)


def test_a_refusal_names_every_file_and_line_and_stores_nothing(surveyor, project, files):
    before = state()
    refused = surveyor.upload(project, files | {"bad.csv": "point,east,north\nY,1,2\nZ,12x4,3\nW,1,y\n"}, 422)
    assert (refused["file"], refused["line"]) == ("bad.csv", 3)
    assert "12x4" in refused["message"]
    assert [problem["line"] for problem in refused["problems"]] == [3, 4]
    assert state() == before


def test_a_refusal_names_the_option_that_would_help(surveyor, project):
    assert 'option "axes"' in surveyor.upload(project, {"points.csv": "point,x,y\nA,1,2\n"}, 422)["message"]


def test_a_second_upload_of_the_same_observations_warns(surveyor, project, files):
    surveyor.upload(project, files)
    assert "imported_before" in [warning["code"] for warning in surveyor.upload(project, files)["warnings"]]
