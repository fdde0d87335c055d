"""Requests made from the OpenAPI document, sound and spoilt, find no server error."""

import json
from urllib.parse import urlencode

import jsonschema
import pytest
from django.db import OperationalError, transaction
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from hypothesis_jsonschema import from_schema

from tests.api.support import ROOT, multipart, operations, schema
from tests.api.test_access import BODIES, CONFLICTS
from tests.api.test_uploads import JOB
from traverses.models import Review

# As JSON text, since some of them are no JSON.
UNREADABLE = ["NaN", "-Infinity", "1e999", "9" * 5000, r'"\ud800"', r'"\udc00x"', r'{"\ud800": null}', "[" * 5000]
AWKWARD = {
    "number": ["1e308", "5e-324", "-1", "0", "9" * 400],
    "integer": ["-1", "0", "99999", "9" * 19],
    "string": [r'"\u0000"', '" "', r'"{0}\n%s"', f'"{"x" * 300}"', '"9999-12-31"'],
    "array": [r'["\u0000"]', f"[{'9' * 30}]", '[""]', "[]"],
    "object": [r'{"\u0000": "fixed"}', r'{"\u0000": {}}', "{}"],
    "boolean": ["true"],
    "null": ["null"],
}
FILES = {"job.rw5": JOB, "points.csv": "point,east,north\nZ,1,2\n"}


def whole(part):
    """With its references filled in."""
    if isinstance(part, list):
        return [whole(one) for one in part]
    if not isinstance(part, dict):
        return part
    if "$ref" in part:
        return whole(schema()["components"]["schemas"][part["$ref"].rpartition("/")[2]])
    return whole(part["allOf"][0]) if "allOf" in part else {key: whole(value) for key, value in part.items()}


def body_schema(operation):
    if not operation.media_type:
        return None
    found = operation.details["requestBody"]["content"][operation.media_type]["schema"]
    return whole(found["properties"]["options"] if operation.media_type == "multipart/form-data" else found)


def awkward_for(field):
    return [value for kind in field.get("anyOf", [field]) for value in AWKWARD[kind["type"]]]


def with_field(sound, name, value):
    return "{" + ",".join(f'"{key}":{text}' for key, text in (sound | {name: value}).items()) + "}"


def query_of(operation):
    return {one["name"]: one["schema"] for one in operation.details["parameters"] if one["in"] == "query"}


def check(operation, response):
    """The answer is one that the document promises."""
    assert response.status_code < 500, (operation.name, response.content)
    promised = operation.details["responses"]
    assert response.status_code >= 400 or str(response.status_code) in promised
    content = promised.get(str(response.status_code), promised["default"]).get("content", {})
    if "application/json" in content:
        jsonschema.Draft202012Validator(whole(content["application/json"]["schema"])).validate(response.json())


@pytest.fixture
def attempt(everything):
    """Send a request, check the answer, and undo it."""
    caller = everything.callers["administrator"]

    def send(operation, text="", query=(), **ids):
        path = f"{operation.path.format(**everything.ids | ids)}?{urlencode(query)}"
        with transaction.atomic():
            if operation.name in CONFLICTS:
                Review.objects.update(status="returned" if operation.name == "submit_run" else "submitted")
            if operation.media_type == "multipart/form-data":
                response = caller.client.post(ROOT + path, multipart(FILES, {}) | {"options": text})
            else:
                response = caller.send(operation.method, path, text.encode())
            check(operation, response)
            if operation.name in ("change_project", "change_computation") and response.status_code == 200:
                # What was accepted must also be computed or refused.
                assert caller.send("POST", f"/computations/{everything.ids['computation_id']}/runs").status_code < 500
            transaction.set_rollback(True)
        return response

    return send


def test_requests_that_follow_the_document(attempt):
    for operation in operations():
        part, query = body_schema(operation), query_of(operation)
        if not (part or query):
            attempt(operation)
            continue
        bodies = from_schema(part).map(json.dumps) if part else st.just("")
        queries = from_schema({"type": "object", "properties": query, "additionalProperties": False})

        @seed(1)
        @settings(
            max_examples=10 if part else 3,
            deadline=None,
            database=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(st.just(operation), bodies, queries)
        def run(operation, text, query):
            attempt(operation, text, query)

        run()


def test_awkward_values_in_every_field(attempt):
    for operation in (one for one in operations() if one.media_type):
        sound = {name: json.dumps(value) for name, value in BODIES.get(operation.name, {}).items()}
        # A new project or computation has the fields of a change, and takes the same way through the forms.
        is_twin = operation.name in ("create_project", "create_computation")
        fields = body_schema(operation)["properties"]
        for field in ["name"] if is_twin else fields:
            for value in awkward_for(fields[field]):
                attempt(operation, with_field(sound, field, value))
        for text in ("{", "[]", "\0", *(with_field(sound, next(iter(fields)), value) for value in UNREADABLE)):
            assert attempt(operation, text).status_code == 422, (operation.name, text[:40])
        attempt(operation, "null")


def test_awkward_values_in_every_path_and_query(attempt):
    for operation in operations():
        text = json.dumps(BODIES.get(operation.name, {}))
        for name in (one["name"] for one in operation.details["parameters"] if one["in"] == "path"):
            for value in (2**31, 2**63, "%00"):
                assert attempt(operation, text, **{name: value}).status_code in (404, 422), (operation.name, name)
        for name in query_of(operation):
            for value in ("-1", "9" * 30, "\0", "NaN"):
                assert attempt(operation, query={name: value}).json()["field"] == name


@pytest.mark.parametrize(
    "content",
    [b"", b"\0" * 99, b"\xff\xfe\0\xd8a\0", b"point,east,north,description\nA,1,2,a\0b\n", JOB.replace("peg", "p\0g")],
    ids=["empty", "nulls", "half a surrogate pair", "null in a table", "null in a code"],
)
def test_awkward_files(surveyor, project, content):
    response = surveyor.client.post(f"{ROOT}/projects/{project}/uploads", multipart({"a\0.csv": content}, {}))
    assert response.status_code in (201, 422)


def test_what_is_no_operation_is_refused_as_json(surveyor, project, settings):
    for path in ("/", "/nothing", "/projects/", "/projects/x"):
        assert surveyor.post(path, 404)["code"] == "not_found"
    assert surveyor.ask("DELETE", "/projects", status=405)["code"] == "wrong_method"
    assert surveyor.post(f"/projects/{project}/uploads", 422)["field"] == "files"
    broken = surveyor.client.generic("POST", f"{ROOT}/projects/{project}/uploads", b"x", "multipart/form-data")
    assert broken.json()["code"] == "unreadable"
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 10
    assert surveyor.post("/projects", 413, name="Longer than that")["code"] == "too_large"


def test_a_failing_database_is_reported_as_json(surveyor, monkeypatch):
    def fail(secret):
        raise OperationalError("database or disk is full")

    monkeypatch.setattr("traverses.views.api.bearer.owner_of", fail)
    assert surveyor.get("/projects", 503)["code"] == "unavailable"
