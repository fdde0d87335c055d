"""Every route, so that a new one cannot be forgotten."""

import pytest
from django.urls import reverse

from tests.web.support import member, text_of
from traverses.models import Project
from traverses.urls import urlpatterns

PUBLIC = {"setup", "login"}
ROUTES = [route for route in urlpatterns if route.name not in PUBLIC]
OWNED = [route for route in ROUTES if any(name.endswith("_id") for name in route.pattern.converters)]


@pytest.fixture
def url_of(computation):
    project, observations = computation.project, computation.sets.get()
    values = {
        "project_id": project.pk,
        "set_id": observations.pk,
        "row_id": observations.rows.first().pk,
        "station_id": project.stations.first().pk,
        "file_id": project.files.first().pk,
        "computation_id": computation.pk,
        "number": 1,
        "index": 0,
        "name": "polar",
    }
    return lambda route: reverse(route.name, kwargs={name: values[name] for name in route.pattern.converters})


def test_every_page_needs_a_login(client, url_of):
    for route in ROUTES:
        for response in (client.get(url_of(route)), client.post(url_of(route))):
            assert response.url.startswith("/login/"), route.name


def test_another_office_finds_nothing(url_of):
    outsider = member("Second office", "second")
    for route in OWNED:
        assert outsider.get(url_of(route)).status_code in (404, 405), route.name
        assert outsider.post(url_of(route), {"kind": "sheet"}).status_code == 404, route.name
    outsider.post("/projects/examples/")
    assert "Mill lane" not in text_of(outsider.get("/projects/"))


def test_an_archived_project_can_be_read_and_not_changed(staff, project, url_of):
    staff.post(f"/projects/{project.pk}/archive/", {"archived": "yes"})
    for route in OWNED:
        assert staff.get(url_of(route)).status_code in (200, 302, 404, 405), route.name
        if route.name not in ("archive", "file"):
            assert staff.post(url_of(route)).status_code == 403, route.name
    staff.post(f"/projects/{project.pk}/archive/")
    assert not Project.objects.get().archived


def test_a_computation_cannot_take_another_projects_observations(staff, computation):
    other = Project.objects.create(office=computation.project.office, name="Other")
    form = {"name": "Borrowed", "sets": [computation.sets.get().pk], "node_weights": "length"}
    assert "not one of the available choices" in text_of(staff.post(f"/projects/{other.pk}/computations/new/", form))


@pytest.mark.parametrize(
    "query", ["", "page=x&row=-1&traverse=99&sort=9&q=%00&at=?&set=x&status=x", "page=9" + "9" * 30]
)
def test_no_query_breaks_a_page(staff, url_of, query):
    for route in ROUTES:
        assert staff.get(f"{url_of(route)}?{query}").status_code < 500, route.name
    page = url_of(next(route for route in ROUTES if route.name == "computation"))
    for tab in ("sheet", "residuals", "coordinates", "observations", "runs", "nodes"):
        assert staff.get(f"{page}?tab={tab}&{query}").status_code == 200
