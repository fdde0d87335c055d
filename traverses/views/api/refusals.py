"""Every failure as JSON of one shape."""

import logging
from collections.abc import Sequence

from django.core.exceptions import BadRequest, PermissionDenied, RequestDataTooBig, SuspiciousOperation
from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.http.multipartparser import MultiPartParserError
from ninja.errors import AuthenticationError, HttpError, ValidationError

from traverses.engine.problems import Problem, Refusal
from traverses.engine.units import Units
from traverses.reports.messages import ON_A_PAGE, sentence
from traverses.views.api.shapes import Fault, Invalid, Refused
from traverses.workflow.permissions import Forbidden

_MOST_FAULTS = 100
_UPLOAD_OPTIONS = ("angles", "axes", "columns", "decimal", "encoding", "lengths", "order", "station_code", "dimensions")
CONTROLS = ON_A_PAGE | {name: f'the upload\'s option "{name}"' for name in _UPLOAD_OPTIONS}
# The request is sound, and what is stored stands against it.
_CONFLICTS = frozenset(
    {"already_submitted", "already_decided", "already_published", "not_approved", "publication_withdrawn"}
    | {"run_outdated"}
)
_PLAIN: tuple[tuple[tuple[type[Exception], ...], int, str, str], ...] = (
    ((AuthenticationError,), 401, "unauthorized", 'Send an open token in the header "Authorization: Bearer TOKEN".'),
    ((PermissionDenied,), 403, "not_staff", "This is for the office's staff."),
    ((Http404,), 404, "not_found", "There is nothing at this address."),
    ((RequestDataTooBig,), 413, "too_large", "The request is too large."),
    ((BadRequest, MultiPartParserError, SuspiciousOperation), 422, "unreadable", "The request cannot be read."),
)

log = logging.getLogger("surveyweb.requests")


def fault_of(problem: Problem) -> Fault:
    text = sentence(problem, Units(), CONTROLS)
    file, line = problem.origin[:2]
    return Fault(code=problem.code, message=f"{text[:1].upper()}{text[1:]}.", file=file or None, line=line)


def faults_of(problems: Sequence[Problem]) -> list[Fault]:
    return [fault_of(problem) for problem in problems[:_MOST_FAULTS]]


def refused(status: int, faults: Sequence[Fault]) -> HttpResponse:
    body = Refused(**faults[0].model_dump(), problems=list(faults[:_MOST_FAULTS]))
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    return JsonResponse(body.model_dump(), status=status, headers=headers)


def answer(request: HttpRequest, error: Exception) -> HttpResponse:
    if isinstance(error, Refusal):
        status = 403 if isinstance(error, Forbidden) else 409 if error.problems[0].code in _CONFLICTS else 422
        return refused(status, faults_of(error.problems))
    if isinstance(error, ValidationError):
        error = Invalid((_field(one["loc"]), f"{one['msg']}.") for one in error.errors)
    if isinstance(error, Invalid):
        return refused(422, error.faults)
    for kinds, status, code, message in _PLAIN:
        if isinstance(error, kinds):
            return refused(status, [Fault(code=code, message=message)])
    if isinstance(error, HttpError):
        return refused(422, [Fault(code="unreadable", message=f"The JSON cannot be read: {error.__cause__}.")])
    log.error("%s %r failed", request.method, request.path, exc_info=error)
    if isinstance(error, OperationalError | InterfaceError | OSError):
        return refused(503, [Fault(code="unavailable", message="The server cannot store or read now. Try again.")])
    return refused(500, [Fault(code="server_error", message="The server has failed. Its log records why.")])


def _field(place: Sequence[str | int]) -> str | None:
    """The place starts with the part of the request, and goes on with the name of the view's argument."""
    parts = [part for part in place[1:] if part != "[key]"]
    return ".".join(map(str, parts[1:] if parts[:1] in (["sent"], ["paging"]) else parts)) or None
