"""From an upload to a publication."""

import math

import pytest
from django.test import Client

from tests.api.support import Caller
from tests.web.support import work_off
from traverses.models import Job, PreparedFile, Project


def test_from_an_upload_to_a_withdrawn_publication(office, surveyor, supervisor, project, files, simulation):
    (held,) = surveyor.upload(project, files)["sets"]
    assert surveyor.get(f"/projects/{project}/sets")["items"] == [held]
    made = surveyor.post(f"/projects/{project}/computations", 201, name="Traverse", sets=[held["id"]])
    runs = f"/computations/{made['id']}/runs"
    run = surveyor.post(runs, 201)
    assert (run["number"], run["method"], run["verdict"], run["outdated"]) == (1, "compass", "pass", False)
    assert surveyor.post(runs, 200) == run
    points = [point for point in surveyor.get(f"{runs}/1/result")["points"] if not point["fixed"]]
    assert points
    for point in points:
        assert math.dist((point["east"], point["north"]), simulation.truth[point["name"]][:2]) < 0.02

    review = surveyor.post(f"{runs}/1/submit", 201, note="Please look")
    assert supervisor.get("/reviews")["items"] == [review]
    path = f"/reviews/{review['id']}"
    assert supervisor.post(f"{path}/publish", 409, title="Early")["code"] == "not_approved"
    assert supervisor.post(f"{path}/approve")["status"] == "approved"
    publication = f"/publications/{supervisor.post(f'{path}/publish', 201, title='Control')['id']}"

    client = Caller(office, "client", "client")
    client.user.commissions.add(project)
    assert f"{points[0]['east']:.2f}"[:-1] in client.send("GET", f"{publication}/downloads/csv").content.decode()
    link = supervisor.post(f"{publication}/links", 201, label="Builder", last_day="2999-01-01")
    assert Client().get(link["url"]).status_code == 200
    assert supervisor.get(f"{publication}/links")["items"] == [link | {"url": None}]
    supervisor.post(f"{publication}/links/{link['id']}/revoke")
    assert Client().get(link["url"]).status_code == 404
    supervisor.post(f"{publication}/withdraw", reason="Wrong control")
    assert (client.get(publication)["status"], client.get(publication)["downloads"]) == ("withdrawn", [])
    assert client.get(f"{publication}/downloads/csv", 409)["code"] == "publication_withdrawn"


def test_values_are_metres_and_gon_whatever_the_projects_units(surveyor):
    sent = {"sd_direction": 0.0003, "sd_distance": 0.0015, "sd_distance_ppm": 1.5, "target_centring": 0.001}
    sent |= {"mean_height": 1234.567, "geoid_height": -30.0, "grid_factor": 0.9996, "epsg": 25832, "applied": ["grid"]}
    sent |= {"name": "Feet", "angle_unit": "dms", "length_unit": "usft", "axes": "en", "tolerance_rule": None}
    made = surveyor.post("/projects", 201, **sent)
    assert {name: made[name] for name in sent} == sent
    stored = Project.objects.get()
    assert (stored.sd_direction, stored.mean_height) == (pytest.approx(0.0003 * math.pi / 200), 1234.567)
    for change in ({"sd_distance_ppm": 3.0}, {"length_unit": "m"}, {"epsg": None, "mean_height": None, "applied": []}):
        expected = made | change
        made = surveyor.patch(f"/projects/{made['id']}", **change)
        assert made == expected | {"changed_at": made["changed_at"]}


def test_a_change_of_a_computation_keeps_the_other_fields(surveyor, computation):
    before = surveyor.patch(computation, route=["a,b", '"c'], control_sd=0.0012345, robust=True, schmid_split="2")
    assert (before["route"], before["control_sd"]) == (["a,b", '"c'], 0.0012345)
    assert surveyor.patch(computation, method=None) == before | {"method": None}


def test_an_outdated_run_cannot_be_submitted(surveyor, project, computation):
    surveyor.post(f"{computation}/runs", 201)
    surveyor.patch(f"/projects/{project}", sd_distance=0.01)
    assert surveyor.get(f"{computation}/runs/1")["outdated"]
    assert surveyor.post(f"{computation}/runs/1/submit", 409)["code"] == "run_outdated"


def test_roles_and_exclusions_reach_the_next_run(surveyor, computation):
    surveyor.post(f"{computation}/runs", 201)
    first = surveyor.get(f"{computation}/runs/1/result")
    index = next(index for index, one in enumerate(first["observations"]) if one["kind"] == "distance")
    surveyor.post(f"{computation}/runs/1/observations/{index}/exclude", reason="Wrong prism")
    surveyor.post(f"{computation}/runs", 201)
    second = surveyor.get(f"{computation}/runs/2/result")
    assert second["adjustment"]["redundancy"] == first["adjustment"]["redundancy"] - 1
    assert second["observations"][index]["excluded"] == "Wrong prism"
    assert surveyor.post(f"{computation}/runs/2/observations/{index}/include")["exclusions"] == []

    name = next(point["name"] for point in first["points"] if point["fixed"])
    assert surveyor.patch(f"{computation}/roles", 422, roles={"Typo": "fixed"})["field"] == "roles.Typo"
    assert surveyor.patch(f"{computation}/roles", roles={name: "weighted"})["roles"] == {name: "weighted"}
    surveyor.post(f"{computation}/runs", 201)
    assert not next(p for p in surveyor.get(f"{computation}/runs/3/result")["points"] if p["name"] == name)["fixed"]
    assert surveyor.patch(f"{computation}/roles", roles={name: None})["roles"] == {}


def test_the_rules_of_a_review_hold(surveyor, supervisor, project, computation):
    surveyor.patch(f"/projects/{project}", tolerance_rule=None)
    surveyor.post(f"{computation}/runs", 201)

    def submitted(caller):
        return f"/reviews/{caller.post(f'{computation}/runs/1/submit', 201)['id']}"

    own = submitted(supervisor)
    assert supervisor.post(f"{own}/approve", 403, comment="Fine")["code"] == "own_run"
    surveyor.post(f"{own}/take-back", 403)
    assert supervisor.post(f"{own}/take-back")["status"] == "withdrawn"
    review = submitted(surveyor)
    assert supervisor.post(f"{review}/approve", 422)["code"] == "approval_needs_reason"
    assert supervisor.post(f"{review}/return", comment="Choose a rule")["decided_by"] == "supervisor"
    assert supervisor.get("/reviews?status=returned")["count"] == 1


def test_lists_are_paged(surveyor):
    for name in "abcde":
        surveyor.post("/projects", 201, name=name)
    page = surveyor.get("/projects?limit=2&offset=3")
    assert (page["count"], [one["name"] for one in page["items"]]) == (5, ["d", "e"])
    assert surveyor.get("/projects?archived=true")["count"] == 0


def test_large_work_goes_to_jobs(settings, surveyor, project, files):
    settings.LARGEST_IMPORT_IN_REQUEST = settings.LARGEST_IN_REQUEST = 1
    job = surveyor.upload(project, files, 202)
    assert job["status"] == "queued"
    work_off()
    sets = surveyor.get(f"/jobs/{job['id']}")["sets"]
    runs = f"/computations/{surveyor.post(f'/projects/{project}/computations', 201, name='A', sets=sets)['id']}/runs"
    assert surveyor.post(f"/jobs/{surveyor.post(runs, 202)['id']}/cancel")["status"] == "cancelled"
    started = surveyor.send("POST", runs)
    work_off()
    assert surveyor.client.get(started["Location"]).json()["run"] == 1
    surveyor.get(f"{runs}/1/downloads/csv", 202)
    work_off()
    assert surveyor.send("GET", f"{runs}/1/downloads/csv")["Content-Type"].startswith("text/csv")


def test_a_refused_job_names_file_and_line(settings, surveyor, project):
    settings.LARGEST_IMPORT_IN_REQUEST = 1
    job = surveyor.upload(project, {"bad.csv": "point,east,north\nA,1,2\nB,x,3\n"}, 202)
    work_off()
    job = surveyor.get(f"/jobs/{job['id']}")
    assert (job["status"], job["problems"][0]["file"], job["problems"][0]["line"]) == ("refused", "bad.csv", 3)


def test_a_client_waits_for_a_large_file_and_learns_of_a_failure(settings, everything):
    settings.LARGEST_IN_REQUEST = 1
    client, downloads = everything.callers["client"], f"/publications/{everything.ids['publication_id']}/downloads"
    waiting = client.send("GET", f"{downloads}/csv")
    assert (waiting.status_code, waiting.content) == (202, b"")
    work_off()
    assert client.send("GET", f"{downloads}/csv").status_code == 200
    PreparedFile.objects.all().delete()
    client.send("GET", f"{downloads}/dxf")
    Job.objects.filter(status="queued").update(status="failed", problems=[{"code": "job_error"}])
    assert client.get(f"{downloads}/dxf", 422)["code"] == "job_error"
