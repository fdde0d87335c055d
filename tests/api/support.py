"""A caller of the API, and its operations as the OpenAPI document lists them."""

import json
from functools import cache
from typing import NamedTuple

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from tests.web.support import member, stored_state
from traverses.workflow.tokens import make_token

ROOT = "/api/v1"


class Caller:
    """Has a token and no session. `browser` is the same user, logged in."""

    def __init__(self, office, name, role):
        self.browser = member(office, name, role)
        self.user = self.browser.user
        self.token = make_token(user=self.user, label="Tests")
        self.client = Client(headers={"Authorization": f"Bearer {self.token}"}, enforce_csrf_checks=True)

    def send(self, method, path, body=None):
        content = body if isinstance(body, bytes) else b"" if body is None else json.dumps(body)
        return self.client.generic(method, ROOT + path, content, "application/json")

    def ask(self, method, path, body=None, status=200):
        response = self.send(method, path, body)
        assert response.status_code == status, response.content
        return response.json()

    def get(self, path, status=200):
        return self.ask("GET", path, status=status)

    def post(self, path, status=200, **body):
        return self.ask("POST", path, body, status)

    def patch(self, path, status=200, **body):
        return self.ask("PATCH", path, body, status)

    def upload(self, project, contents, status=201, **options):
        response = self.client.post(f"{ROOT}/projects/{project}/uploads", multipart(contents, options))
        assert response.status_code == status, response.content
        return response.json()


def multipart(contents, options):
    files = [SimpleUploadedFile(name, c.encode() if isinstance(c, str) else c) for name, c in contents.items()]
    return {"files": files, "options": json.dumps(options)}


class Operation(NamedTuple):
    name: str
    method: str
    path: str
    details: dict

    @property
    def media_type(self):
        return next(iter(self.details.get("requestBody", {}).get("content", ())), None)


@cache
def schema():
    return Client().get(f"{ROOT}/openapi.json").json()


def operations():
    return [
        Operation(details["operationId"], method.upper(), path.removeprefix(ROOT), details)
        for path, methods in schema()["paths"].items()
        for method, details in methods.items()
    ]


def state():
    """What is stored, without what merely using a token or downloading a file leaves."""
    return {model: rows for model, rows in stored_state().items() if model not in ("ApiToken", "PreparedFile")}
