"""Every page needs a login, unless its view says otherwise."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth import middleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.utils.cache import add_never_cache_headers
from django_htmx.http import HttpResponseClientRedirect
from django_htmx.middleware import HtmxDetails

from traverses.workflow.installation import is_set_up


class LoginRequiredMiddleware(middleware.LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if not is_set_up():
            return redirect("setup")
        if htmx := HtmxDetails(request):
            # The login page must replace the whole page, and lead back to it and not to a fragment.
            return HttpResponseClientRedirect(redirect_to_login(htmx.current_url_abs_path or "/").url)
        return super().handle_no_permission(request, view_func)

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        """A page and its fragment share a URL, and neither may outlive a logout in the browser's cache."""
        if not response.has_header("Cache-Control"):
            add_never_cache_headers(response)
        return response
