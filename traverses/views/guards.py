"""What surrounds every request: the content security policy, the log, and word of a database that fails."""

import logging
import sys
import time
from collections.abc import Callable
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.signals import got_request_exception
from django.db import DatabaseError, InterfaceError, OperationalError
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.views.decorators.http import require_safe

from traverses.models import Job

_HEADER = "Content-Security-Policy"
# Plotly writes its own styles, and saves a figure as an image through data and blob addresses.
_POLICY = (
    "default-src 'self'; script-src 'self'{}; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_SLOW = 2.0
_STORAGE_FAULTS = (OperationalError, InterfaceError, OSError)

log = logging.getLogger("surveyweb.requests")


def allow_webgl(response: HttpResponse) -> HttpResponse:
    """Plotly's WebGL traces compile their drawing code at run time. Only the pages of large maps may do that."""
    response[_HEADER] = _POLICY.format(" 'unsafe-eval'")
    return response


def address_of(request: HttpRequest) -> str | None:
    """Behind the proxy, the last forwarded address is the one that the proxy itself saw."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.BEHIND_HTTPS else ""
    try:
        return str(ip_address(forwarded.rpartition(",")[2].strip() or request.META.get("REMOTE_ADDR", "")))
    except ValueError:
        return None


class GuardMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = self.get_response(request)
        if getattr(request, "storage_failed", False):
            response = _unavailable(request)
        response.headers.setdefault(_HEADER, _POLICY.format(""))
        seconds = time.monotonic() - started
        level = logging.INFO if seconds > _SLOW else logging.DEBUG
        if log.isEnabledFor(level):
            # Only a user who is loaded already: the database may be what has failed.
            who = getattr(getattr(request, "_cached_user", None), "pk", None) or "-"
            line = (request.method, request.path, response.status_code, 1000 * seconds, who, address_of(request))
            log.log(level, "%s %r status=%s ms=%.0f user=%s from=%s", *line)
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, _STORAGE_FAULTS):
            return None
        log.error("%s %r could not be stored or read", request.method, request.path, exc_info=error)
        return _unavailable(request)


@receiver(got_request_exception)
def _note_failure(request: Any, **_: Any) -> None:
    """Middleware reads the session and the upload before any view, and process_exception never hears of that."""
    if request and isinstance(sys.exception(), _STORAGE_FAULTS):
        request.storage_failed = True


def as_api_fault(code: str, message: str) -> dict[str, Any]:
    """For a request that fails before it reaches the API."""
    fault = {"code": code, "message": message, "file": None, "line": None, "field": None}
    return {**fault, "problems": [fault]}


def _unavailable(request: HttpRequest) -> HttpResponse:
    """A full disk or a lost database. The page is made without the request, which would ask the database."""
    if request.path.startswith("/api/"):
        return JsonResponse(as_api_fault("unavailable", "The server cannot store or read just now"), status=503)
    with translation.override(translation.get_language_from_request(request)):
        return HttpResponse(render_to_string("503.html"), status=503)


@login_not_required
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """For a monitor. A long wait means too few workers, or none."""
    try:
        waiting = list(Job.objects.filter(status=Job.Status.QUEUED).values_list("heartbeat_at", flat=True))
    except (DatabaseError, InterfaceError):
        return JsonResponse({"status": "no database"}, status=503)
    longest = (timezone.now() - min(waiting)).total_seconds() if waiting else 0
    return JsonResponse({"status": "ok", "jobs_waiting": len(waiting), "longest_wait_seconds": max(0, round(longest))})
