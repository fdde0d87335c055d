"""The kinds of answer that several views give."""

from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django_htmx.http import HttpResponseClientRedirect

from traverses.figures.plan import Figure
from traverses.formats.json_text import encode
from traverses.views.access import Request


def page(request: Request, template: str, context: dict[str, Any], *fragments: str) -> HttpResponse:
    """Render the template, or only the partial that is named like the element which htmx will replace."""
    target = request.htmx.target
    return render(request, f"{template}#{target}" if target in fragments else template, context)


def leave_for(request: Request, url: str) -> HttpResponse:
    """Load another whole page, even from an htmx request."""
    return HttpResponseClientRedirect(url) if request.htmx else redirect(url)


def refused_page(request: Request, reason: str, status: int) -> HttpResponse:
    return render(request, "403.html", {"exception": reason, "is_conflict": status == 409}, status=status)


def full_url(request: Request, path: str) -> str:
    return f"{settings.PUBLIC_URL}{path}" if settings.PUBLIC_URL else request.build_absolute_uri(path)


def download(content: bytes, name: str, content_type: str = "application/octet-stream") -> HttpResponse:
    safe = "".join("_" if character in '/\\:*?"<>|' or not character.isprintable() else character for character in name)
    headers = {"Content-Disposition": content_disposition_header(True, safe)}
    return HttpResponse(content, content_type, headers=headers)


def figure_json(figure: Figure) -> HttpResponse:
    return HttpResponse(encode(figure), "application/json")


def typed(request: Request, name: str, longest: int = 5000) -> str:
    """A text that was posted outside a Django form. PostgreSQL cannot store a null character."""
    return request.POST.get(name, "").replace("\0", "").strip()[:longest]


def whole_number(text: str | None, default: int = 0) -> int:
    """Read a page or row number from a URL, where anything may stand."""
    return int(text) if text and text.isascii() and text.isdecimal() and len(text) < 18 else default
