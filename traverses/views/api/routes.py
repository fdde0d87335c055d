"""The API's routes, its OpenAPI document and the page that shows it."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import msgspec
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import URLPattern, path, re_path
from django.utils import translation
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationError
from ninja.operation import Operation
from ninja.parser import Parser

from traverses.views.api import computations, jobs, projects, publications, refusals, reviews, runs, uploads
from traverses.views.api.bearer import STAFF
from traverses.views.api.shapes import Fault, Refused

_ABOUT = (
    "Projects, uploads, computations, runs, reviews and publications. Values are in metres and gon, whatever the "
    "project's units. A token acts as the user who made it."
)


class _StrictJson(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        """Unlike the standard library, msgspec refuses NaN, infinities and halves of surrogate pairs."""
        return msgspec.json.decode(request.body)


class _Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        """Generated clients name their methods by it, so it must not depend on the module."""
        return operation.view_func.__name__

    def get_openapi_schema(self, **options: Any) -> Any:
        schema = super().get_openapi_schema(**options)
        refused = Refused.model_json_schema(ref_template="#/components/schemas/{model}")
        schema["components"]["schemas"] |= refused.pop("$defs") | {"Refused": refused}
        content = {"application/json": {"schema": {"$ref": "#/components/schemas/Refused"}}}
        for operation in (one for methods in schema["paths"].values() for one in methods.values()):
            operation["responses"]["default"] = {"description": "Refused", "content": content}
        return schema


api = _Api(
    title="Surveyweb",
    version="1",
    description=_ABOUT,
    urls_namespace="api",
    docs_url=None,
    auth=STAFF,
    parser=_StrictJson(),
)
for resource in (projects, uploads, computations, runs, jobs, reviews, publications):
    api.add_router("", resource.router)
for kind in (Exception, Http404, HttpError, ValidationError):
    api.add_exception_handler(kind, refusals.answer)  # type: ignore[arg-type]


def _outside_the_pages(view: Callable[..., Any]) -> Callable[..., HttpResponse]:
    """No login, no cookie and so no CSRF, English whatever the caller's language, and never HTML for a failure."""

    @csrf_exempt
    @login_not_required
    @wraps(view)
    def serve(request: HttpRequest, **arguments: Any) -> HttpResponse:
        try:
            with translation.override("en"):
                response: HttpResponse = view(request, **arguments)
        except Http404 as error:
            return refusals.answer(request, error)
        if response.status_code == 405:
            allowed = response["Allow"]
            response = refusals.refused(405, [Fault(code="wrong_method", message=f"This address takes {allowed}.")])
            response["Allow"] = allowed
        return response

    return serve


@require_safe
def _docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")


def _nothing(request: HttpRequest) -> HttpResponse:
    raise Http404


app_name = "api"
urlpatterns = [
    URLPattern(one.pattern, _outside_the_pages(one.callback), name=one.name)
    for one in (path("docs", _docs, name="docs"), *api.urls[0], re_path("", _nothing))
    if isinstance(one, URLPattern)
]
