"""Refuse, in words, an upload that is too large or finds the disk full. Django never sees such a request."""

import logging
import socket
import time
from contextlib import suppress
from typing import Any

from django.http import HttpRequest
from django.utils import translation
from django.utils.html import format_html
from django.utils.translation import gettext as _
from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.utilities import RequestEntityTooLarge

from traverses.formats.json_text import encode
from traverses.formats.limits import LARGEST_FILE, MEGABYTE
from traverses.views.guards import as_api_fault

LARGEST_BODY = LARGEST_FILE + MEGABYTE
"""With room for the rest of the form."""
_LINGERING = 30
_PAGE = '<!doctype html><meta charset="utf-8"><title>Surveyweb</title><p data-reason>{}</p>'

log = logging.getLogger("surveyweb.requests")


class _Refused:
    """In the form of waitress's own errors."""

    def __init__(self, parser: Any, *, too_large: bool) -> None:
        self.too_large, self.wants_json = too_large, parser.path.startswith("/api/")
        self.request = HttpRequest()
        self.request.META["HTTP_ACCEPT_LANGUAGE"] = parser.headers.get("ACCEPT_LANGUAGE", "")

    def to_response(self, ident: str | None = None) -> tuple[str, list[tuple[str, str]], bytes]:
        with translation.override(translation.get_language_from_request(self.request)):
            if self.too_large:
                status, code = "413 Content Too Large", "too_large"
                words = _("This is more than the {limit} MB that one upload may have. Nothing was stored.")
            else:
                status, code = "503 Service Unavailable", "unavailable"
                words = _("The server's disk has no room for this upload. Nothing was stored. Tell your administrator.")
        words = words.format(limit=LARGEST_FILE // MEGABYTE)
        if self.wants_json:
            return status, [("Content-Type", "application/json")], encode(as_api_fault(code, words))
        return status, [("Content-Type", "text/html; charset=utf-8")], format_html(_PAGE, words).encode()


class _Parser(HTTPRequestParser):  # type: ignore[misc]
    error: object
    body_rcv: Any

    def received(self, data: bytes) -> int:
        try:
            consumed: int = super().received(data)
        except OSError as error:
            log.error("An upload could not be kept in the temporary folder: %s", error)
            self._refuse(too_large=False)
            return len(data)
        if isinstance(self.error, RequestEntityTooLarge):
            self._refuse(too_large=True)
            return len(data)
        return consumed

    def _refuse(self, *, too_large: bool) -> None:
        with suppress(OSError):
            self.close()
        self.error, self.body_rcv = _Refused(self, too_large=too_large), None
        self.completed, self.expect_continue = True, False


class _Drain(wasyncore.dispatcher):  # type: ignore[misc]
    """Closing on a sender resets its connection, and it never reads the answer. So what it still sends is dropped."""

    def __init__(self, connection: socket.socket, sockets: dict[int, Any]) -> None:
        super().__init__(connection, sockets)
        self.until = time.monotonic() + _LINGERING
        with suppress(OSError):
            connection.shutdown(socket.SHUT_WR)

    def readable(self) -> bool:
        if time.monotonic() < self.until:
            return True
        self.close()
        return False

    def writable(self) -> bool:
        return False

    def handle_read(self) -> None:
        self.recv(2**20)

    def handle_close(self) -> None:
        self.close()


class Channel(HTTPChannel):  # type: ignore[misc]
    parser_class = _Parser
    has_refused = False

    def service(self) -> None:
        self.has_refused = isinstance(self.requests[0].error, _Refused)
        super().service()

    def handle_close(self) -> None:
        if self.has_refused and self.socket:
            self.has_refused = False
            with suppress(OSError):
                _Drain(self.socket.dup(), self._map)
        super().handle_close()
