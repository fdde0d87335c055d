"""Every operation of the OpenAPI document, as every kind of caller."""

import pytest
from django.db import transaction
from django.test import Client

from tests.api.support import ROOT, Caller, multipart, operations, state
from traverses.views.api.routes import urlpatterns

# From the widest circle to the narrowest. A new operation fails the first test until it is listed.
CIRCLES = {
    "client": "list_publications read_publication download_publication",
    "surveyor": """
        list_projects create_project read_project change_project archive_project restore_project upload_files list_sets
        list_computations create_computation read_computation change_computation change_roles exclude_observation
        include_observation include_all_observations list_runs start_run read_run read_result list_corrections
        download_run read_job cancel_job submit_run read_review take_back_review
    """,
    "supervisor": """
        list_reviews approve_review return_review publish_review withdraw_publication list_links create_link revoke_link
    """,
    "administrator": "",
}
NEEDS = {name: role for role, names in CIRCLES.items() for name in names.split()}
RANK = list(CIRCLES).index
# Sound bodies, so that it is the access rule that answers and never the validation.
BODIES = {
    "create_project": {"name": "New"},
    "create_computation": {"name": "New"},
    "change_roles": {"roles": {}},
    "exclude_observation": {"reason": "Wrong"},
    "return_review": {"comment": "Wrong"},
    "publish_review": {"title": "New"},
    "withdraw_publication": {"reason": "Wrong"},
    "create_link": {"last_day": None},
}
# The fixture's run is already approved.
CONFLICTS = {"submit_run", "approve_review", "return_review", "take_back_review"}


def call(client, operation, ids, query=""):
    url = ROOT + operation.path.format(**ids) + query
    if operation.media_type == "multipart/form-data":
        return client.post(url, multipart({"more.csv": "point,east,north\nZ,1,2\n"}, {}))
    if operation.method == "GET":
        return client.get(url)
    return getattr(client, operation.method.lower())(url, BODIES.get(operation.name, {}), "application/json")


def undone(client, operation, ids):
    with transaction.atomic():
        response = call(client, operation, ids)
        transaction.set_rollback(True)
    return response


def test_every_operation_is_in_the_document_and_assigned_to_a_circle(db):
    assert sorted(operation.name for operation in operations()) == sorted(NEEDS)
    assert {route.name for route in urlpatterns} - set(NEEDS) == {"docs", "openapi-json", "api-root", None}


@pytest.mark.parametrize("role", CIRCLES)
def test_a_role_reaches_its_operations_and_no_others(everything, role):
    client, before = everything.callers[role].client, state()
    for operation in operations():
        if RANK(NEEDS[operation.name]) > RANK(role):
            assert call(client, operation, everything.ids).status_code == 403, operation.name
        else:
            expected = (409,) if operation.name in CONFLICTS else (200, 201)
            assert undone(client, operation, everything.ids).status_code in expected, operation.name
    assert state() == before


def test_nothing_but_a_token_in_the_header_opens_anything(everything):
    administrator, before = everything.callers["administrator"], state()
    token = administrator.token
    attempts = [
        (Client(), ""),
        (administrator.browser, ""),
        (Client(), f"?token={token}&access_token={token}"),
        *((Client(headers={"Authorization": text}), "") for text in ("Bearer ", f"Bearer {token}ä", f"Basic {token}")),
    ]
    for operation in operations():
        for client, query in attempts:
            response = call(client, operation, everything.ids, query)
            assert (response.status_code, response.json()["code"]) == (401, "unauthorized"), operation.name
    assert state() == before


def test_a_token_opens_no_page_and_outranks_a_session(everything):
    assert everything.callers["administrator"].client.get("/projects/").url.startswith("/login/")
    headers = {"Authorization": f"Bearer {everything.callers['client'].token}"}
    assert everything.callers["administrator"].browser.get(f"{ROOT}/projects", headers=headers).status_code == 403


@pytest.mark.parametrize("role", CIRCLES)
def test_another_office_finds_nothing(everything, role):
    outsider = Caller("Second office", "second", role)
    before = state()
    for operation in operations():
        if "{" in operation.path:
            hidden = 403 if role == "client" and NEEDS[operation.name] != "client" else 404
            assert call(outsider.client, operation, everything.ids).status_code == hidden, operation.name
        elif operation.method == "GET":
            assert not call(outsider.client, operation, {}, "?status=approved").json().get("items"), operation.name
    assert state() == before


def test_a_client_sees_their_own_publications_and_nothing_internal(everything, office):
    client, other = everything.callers["client"], Caller(office, "other", "client")
    path = f"/publications/{everything.ids['publication_id']}"
    (listed,) = client.get("/publications")["items"]
    assert listed == client.get(path)
    assert (listed["title"], listed["verdict"], listed["project"], listed["review"]) == (
        "Control points",
        "pass",
        None,
        None,
    )
    assert "Inner" not in str(listed)
    client.get(f"{path}/downloads/gkf", 404)
    assert other.get("/publications") == {"count": 0, "items": []}
    other.get(path, 404)
    other.get(f"{path}/downloads/csv", 404)


def test_an_archived_project_can_be_read_and_not_changed(everything):
    caller = everything.callers["administrator"]
    caller.post(f"/projects/{everything.ids['project_id']}/archive")
    always_open = {"create_project", "archive_project", "restore_project", "cancel_job"}
    always_open |= {"withdraw_publication", "create_link", "revoke_link"}
    for operation in operations():
        expected = (200, 201) if operation.method == "GET" or operation.name in always_open else (403,)
        assert undone(caller.client, operation, everything.ids).status_code in expected, operation.name


def test_a_computation_cannot_take_another_projects_observations(surveyor, computation):
    other = surveyor.post("/projects", 201, name="Other")["id"]
    refused = surveyor.post(f"/projects/{other}/computations", 422, name="Lent", sets=surveyor.get(computation)["sets"])
    assert refused["field"] == "sets"
