"""The first visit, and logging in."""

from ipaddress import ip_address

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpResponse, HttpResponseBase
from django.http.request import split_domain_port
from django.shortcuts import redirect, render

from traverses.forms.setup import SetupForm
from traverses.views.access import Request
from traverses.workflow.installation import AlreadySetUp, is_set_up, set_up

_PROXY_HEADERS = ("Forwarded", "Via", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-IP")


def _is_at_this_machine(request: Request) -> bool:
    """A proxy's requests come from this machine too, so any sign of one counts against the visitor."""
    try:
        is_loopback = ip_address(request.META.get("REMOTE_ADDR", "")).is_loopback
    except ValueError:
        return False
    return (
        is_loopback
        and not settings.PUBLIC_HOSTS
        and split_domain_port(request.get_host())[0] in settings.LOCAL_HOSTS
        and request.META.get("SERVER_PROTOCOL") == "HTTP/1.1"
        and not any(header in request.headers for header in _PROXY_HEADERS)
    )


@login_not_required
def setup(request: Request) -> HttpResponse:
    if is_set_up():
        return redirect("login")
    form = SetupForm(
        request.POST or None, initial={"code": request.GET.get("code")}, needs_code=not _is_at_this_machine(request)
    )
    if not form.is_valid():
        return render(request, "accounts/setup.html", {"form": form})
    administrator = form.save(commit=False)
    try:
        set_up(office_name=form.cleaned_data["office"], administrator=administrator)
    except AlreadySetUp:
        return redirect("login")
    auth.login(request, administrator)
    return redirect("projects")


@login_not_required
def login(request: Request) -> HttpResponseBase:
    if not is_set_up():
        return redirect("setup")
    return auth_views.LoginView.as_view(template_name="accounts/login.html")(request)


def password(request: Request) -> HttpResponse:
    form = PasswordChangeForm(request.user, request.POST or None)
    form.fields["new_password1"].help_text = "At least 8 characters, and not a common password."
    if not form.is_valid():
        return render(request, "accounts/password.html", {"form": form})
    auth.update_session_auth_hash(request, form.save())
    messages.success(request, "Your password is changed.")
    return redirect("projects")
