"""The language of a request: the user's choice, or else the browser's."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation


class LanguageMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with translation.override(_language_of(request)):
            return self.get_response(request)


def _language_of(request: HttpRequest) -> str:
    """Programs read the API, and the health route must answer without a database."""
    if request.path.startswith(("/api/", "/health/")):
        return settings.LANGUAGE_CODE
    return getattr(request.user, "language", "") or translation.get_language_from_request(request)
