import math

import pytest

from tests.web.support import edit, example, place_of, text_of, upload
from traverses.models import ObservationSet, Run


@pytest.fixture
def book(staff, project):
    upload(staff, project, {"book.csv": "station,target,direction,distance\nA,1,48.944,47.43\nA,2,50,20"})
    return project.sets.get()


def url_of(row):
    return f"/sets/{row.observation_set_id}/rows/{row.pk}/"


def new_set(staff, project, kind):
    staff.post(f"/projects/{project.pk}/sets/new/", {"kind": kind})
    return project.sets.last()


def test_a_correction_keeps_the_value_as_first_recorded(staff, book):
    row = book.rows.first()
    edit(staff, url_of(row), "distance", "47.430", "47,34")
    assert "recorded: 47.430" in text_of(edit(staff, url_of(row), "distance", "47.340", "47.35"))
    row.refresh_from_db()
    assert (row.distance, row.recorded) == (47.35, {"distance": 47.43})
    assert "recorded" not in text_of(edit(staff, url_of(row), "distance", "47.350", "47.43"))


@pytest.mark.parametrize(
    ("field", "seen", "value", "reason"),
    [
        ("distance", "47.430", "0", "is not above zero"),
        ("distance", "47.430", "nan", "is not a number"),
        ("direction", "48.9440", "489.44", "more than a full circle"),
        ("target", "1", "A", 'from "A" to itself'),
        ("station", "A", " ", "has no name"),
        ("distance", "12.000", "13", 'changed this to "47.430" meanwhile'),
    ],
)
def test_a_bad_value_is_not_saved(staff, book, field, seen, value, reason):
    before = list(book.rows.values())
    assert reason in text_of(edit(staff, url_of(book.rows.first()), field, seen, value))
    assert list(book.rows.values()) == before


def test_rows_are_inserted_appended_and_deleted(staff, book):
    first, second = book.rows
    staff.post(f"/sets/{book.pk}/rows/", {"station": "A", "target": "between", "direction": "1", "before": second.pk})
    staff.post(f"/sets/{book.pk}/rows/", {"station": "A", "target": "last", "direction": "12°30′"})
    staff.post(f"{url_of(first)}delete/")
    assert [row.target for row in book.rows] == ["between", "2", "last"]
    assert book.rows.last().direction == pytest.approx(math.radians(12.5))


def test_a_refused_new_row_keeps_what_was_typed(staff, book):
    response = staff.post(
        f"/sets/{book.pk}/rows/", {"station": "B", "target": "3", "direction": "1x", "distance": "9.5"}
    )
    assert b'value="9.5"' in response.content
    assert '"1x" in Direction is not an angle' in text_of(response)
    assert book.rows.count() == 2


def test_a_typed_sheet_computes_as_in_the_text(staff, project):
    sheet = new_set(staff, project, "sheet")
    for line in example("traverse-sheet.csv").splitlines()[3:]:
        fields = ("station", "angle", "distance", "bearing", "east", "north")
        staff.post(f"/sets/{sheet.pk}/rows/", dict(zip(fields, line.split(","), strict=True)))
    staff.post(f"/sets/{sheet.pk}/compute/")
    assert place_of(Run.objects.get(), "1") == pytest.approx((213.6475, 496.7364), abs=1e-4)


def test_a_sheets_coordinates_are_the_stations_on_the_projects_axes(staff, project):
    project.axes = "sw"
    project.save()
    sheet = new_set(staff, project, "sheet")
    staff.post(f"/sets/{sheet.pk}/rows/", {"station": "A", "east": "700", "north": "1000"})
    edit(staff, url_of(sheet.rows.get()), "north", "1000.000", "1001")
    assert list(project.stations.values_list("east", "north")) == [(-700, -1001)]
    refused = staff.post(f"/sets/{sheet.pk}/rows/", {"station": "A", "east": "701", "north": "1001"})
    assert "has other coordinates" in text_of(refused)
    assert sheet.rows.count() == 1


def test_stations_have_one_name_each_and_whole_coordinates(staff, project):
    url, typed = f"/projects/{project.pk}/stations/", {"kind": "control", "east": "1", "north": "2"}
    for name in "AB":
        staff.post(url, typed | {"name": name})
    assert 'already has a station "A"' in text_of(staff.post(url, typed | {"name": "A"}))
    assert 'already has a station "A"' in text_of(
        edit(staff, f"/stations/{project.stations.last().pk}/", "name", "B", "A")
    )
    assert "has no north" in text_of(staff.post(url, typed | {"name": "C", "north": ""}))
    assert [station.name for station in project.stations.all()] == ["A", "B"]


def test_a_link_to_a_row_opens_its_page(staff, project):
    upload(staff, project, {"long.csv": "station,target,direction\n" + "".join(f"A,T{i},1\n" for i in range(250))})
    page = staff.get(url_of(project.sets.get().rows.get(target="T230")), follow=True).content.decode()
    assert 'value="T230"' in page
    assert 'value="T30"' not in page


def test_runs_outlive_their_observations(staff, computation):
    staff.post(f"/sets/{computation.sets.get().pk}/delete/")
    assert not ObservationSet.objects.exists()
    text = text_of(staff.get(computation.get_absolute_url()))
    assert "Outdated" in text
    assert "Computation sheet" in text
