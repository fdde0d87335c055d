from types import SimpleNamespace

import pytest

from tests.api.support import Caller
from tests.simulation import traverse
from traverses.models import Job, Office


@pytest.fixture
def office(db):
    return Office.objects.create(name="First office")


@pytest.fixture
def surveyor(office):
    return Caller(office, "surveyor", "surveyor")


@pytest.fixture
def supervisor(office):
    return Caller(office, "supervisor", "supervisor")


@pytest.fixture
def simulation():
    return traverse("connected", 5)


@pytest.fixture
def files(simulation):
    return {"control.csv": simulation.control_csv(), "field-book.csv": simulation.field_book_csv()}


@pytest.fixture
def project(surveyor):
    return surveyor.post("/projects", 201, name="Mill lane")["id"]


@pytest.fixture
def computation(surveyor, project, files):
    """Its path."""
    surveyor.upload(project, files)
    made = surveyor.post(f"/projects/{project}/computations", 201, name="Inner name", method="least-squares")
    return f"/computations/{made['id']}"


@pytest.fixture
def everything(office, surveyor, supervisor, project, computation):
    """One of everything, by the names in the paths, and a caller in each role."""
    surveyor.post(f"{computation}/runs", 201)
    review = surveyor.post(f"{computation}/runs/1/submit", 201, note="Inner note")["id"]
    supervisor.post(f"/reviews/{review}/approve", comment="Inner comment")
    publication = supervisor.post(f"/reviews/{review}/publish", 201, title="Control points")["id"]
    callers = {role: Caller(office, role, role) for role in ("client", "administrator")}
    callers["client"].user.commissions.add(project)
    ids = {
        "project_id": project,
        "computation_id": int(computation.rpartition("/")[2]),
        "review_id": review,
        "publication_id": publication,
        "link_id": supervisor.post(f"/publications/{publication}/links", 201, last_day=None)["id"],
        "job_id": Job.objects.create(project_id=project, kind="run", status="cancelled").pk,
        "number": 1,
        "index": 0,
        "format": "csv",
    }
    return SimpleNamespace(ids=ids, callers=callers | {"surveyor": surveyor, "supervisor": supervisor})
