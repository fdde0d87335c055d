import io
import math
import re

import openpyxl
import pytest

from tests.web.support import example, text_of, upload
from traverses.models import Run, Sight, SourceFile, Station

CONTROL, BOOK = example("samples/control.csv"), example("samples/field-book.csv")


def name_of(response, choice):
    return re.search(rf'name="(f[0-9a-f-]+-{choice})"', response.content.decode())[1]


def test_a_preview_stores_nothing_and_shows_the_values_with_their_units(staff, project):
    text = text_of(upload(staff, project, {"book.csv": "Standpunkt;Zielpunkt;Richtung;Strecke\nA;1;48,944;47,43"}, ""))
    assert "Field book, 1 row" in text
    assert "48.9440 gon 47.430 m" in text
    assert not SourceFile.objects.exists()


@pytest.mark.parametrize("names", [("control.csv", "field-book.csv"), ("traverse-sheet.csv",)])
def test_the_samples_import_and_pass(staff, project, names):
    files = {name: staff.get(f"/samples/{name}").content for name in names}
    response = upload(staff, project, files, "compute")
    assert response.url == Run.objects.get().computation.get_absolute_url()
    assert Run.objects.get().verdict == "pass"
    assert [staff.get(f"/files/{file.pk}/").content for file in project.files.order_by("pk")] == list(files.values())


def test_control_that_comes_later_completes_the_computation(staff, project):
    upload(staff, project, {"book.csv": BOOK, "some.csv": CONTROL.replace("Q,", "R,")}, "compute")
    assert '"Q" would orient the traverse' in text_of(staff.get(project.computations.get().get_absolute_url()))
    upload(staff, project, {}, "compute", pasted=CONTROL.replace(",", "\t"))
    assert Run.objects.get().verdict == "pass"


def test_all_faults_are_listed_and_nothing_is_stored(staff, project):
    book = "station,target,direction,distance\nA,1,4B.9,10\nA,2,1,-3\nA,A,2,5\nA,3,nan,5"
    text = text_of(upload(staff, project, {"control.csv": CONTROL, "book.csv": book, "empty.csv": " "}))
    assert all(f"book.csv, line {line}" in text for line in (2, 3, 4, 5))
    assert "empty.csv : the file is empty" in text
    assert not (SourceFile.objects.exists() or Station.objects.exists() or Sight.objects.exists())


def test_a_point_that_contradicts_the_project_is_refused(staff, project):
    upload(staff, project, {"old.csv": "point,east,north\nA,1,2"})
    response = upload(staff, project, {"new.csv": "point,east,north\nB,5,5\nA,1,2.5"})
    assert 'new.csv, line 3 : point "A" has other coordinates in old.csv, line 2' in text_of(response)
    assert list(project.stations.values_list("name", "north")) == [("A", 2)]


def test_columns_units_and_axes_are_chosen_in_the_preview(staff, project):
    files = {"list.txt": "7 100.0 200.0\n8 110.0 210.0"}
    prefix = name_of(upload(staff, project, files, ""), "column-0").removesuffix("column-0")
    choices = {f"{prefix}column-{index}": field for index, field in enumerate(("point", "x", "y"))}
    assert "point different ways" in text_of(upload(staff, project, files, **choices))
    upload(staff, project, files, **choices, **{f"{prefix}axes": "sw", f"{prefix}lengths": "ft"})
    station = project.stations.get(name="7")
    assert (station.east, station.north) == pytest.approx((-60.96, -30.48))


def test_the_angle_unit_can_differ_from_the_projects(staff, project):
    files = {"book.csv": "station,target,direction\nA,1,90.3000"}
    upload(staff, project, files, **{name_of(upload(staff, project, files, ""), "angles"): "dms"})
    assert Sight.objects.get().direction == pytest.approx(math.radians(90.5))


def test_a_workbook_with_a_sheet_for_each_table(staff, project):
    workbook = openpyxl.Workbook()
    for sheet, text in ((workbook.active, CONTROL), (workbook.create_sheet("Book"), BOOK)):
        for line in text.splitlines():
            sheet.append([float(cell) if "." in cell else cell for cell in line.split(",")])
    workbook.save(content := io.BytesIO())
    upload(staff, project, {"job.xlsx": content.getvalue()}, "compute")
    assert Run.objects.get().verdict == "pass"


def test_a_second_upload_of_observations_is_noticed(staff, project):
    upload(staff, project, {"monday.csv": BOOK})
    assert 'already has this file as "monday.csv"' in text_of(upload(staff, project, {"copy.csv": BOOK}, ""))
