"""Every page needs the login of someone on the office's staff, unless its view says otherwise."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth import middleware
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect
from django_htmx.middleware import HtmxDetails

from traverses.engine.problems import Refusal
from traverses.forms.fields import in_words
from traverses.views.responses import refused_page
from traverses.workflow.installation import is_set_up
from traverses.workflow.permissions import Forbidden


class LoginRequiredMiddleware(middleware.LoginRequiredMiddleware):
    def process_view(self, request: Any, view_func: Callable[..., Any], view_args: Any, view_kwargs: Any) -> Any:
        is_for_staff = getattr(view_func, "login_required", True) and not getattr(view_func, "for_clients", False)
        if is_for_staff and request.user.is_authenticated and (request.user.is_client or not request.user.role):
            raise PermissionDenied(_("This page is for the office's staff."))
        return super().process_view(request, view_func, view_args, view_kwargs)

    def process_exception(self, request: Any, error: Exception) -> HttpResponseBase | None:
        """A refusal that no form has taken up, as when someone else was quicker."""
        if not isinstance(error, Refusal):
            return None
        reason = " ".join(map(in_words, error.problems))
        return refused_page(request, reason, 403 if isinstance(error, Forbidden) else 409)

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
