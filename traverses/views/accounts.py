"""The first visit, invitations, logging in, and one's own account."""

import logging
from ipaddress import ip_address

from axes.utils import reset as forget_failed_logins
from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm
from django.http import HttpResponse, HttpResponseBase
from django.http.request import split_domain_port
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from traverses.forms.accounts import PASSWORD_HELP, NewAccountForm, ProfileForm
from traverses.models import Invitation, User
from traverses.views.access import Request, for_clients
from traverses.views.guards import address_of
from traverses.workflow.installation import AlreadySetUp, is_set_up, set_up
from traverses.workflow.people import accept, open_invitation

_PROXY_HEADERS = ("Forwarded", "Via", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-IP")

log = logging.getLogger("surveyweb.logins")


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


def _log_in(request: Request, user: User) -> None:
    auth.login(request, user, "django.contrib.auth.backends.ModelBackend")


@login_not_required
def setup(request: Request) -> HttpResponse:
    if is_set_up():
        return redirect("login")
    form = NewAccountForm(
        request.POST or None, initial={"code": request.GET.get("code")}, needs_code=not _is_at_this_machine(request)
    )
    if not form.is_valid():
        return render(request, "accounts/setup.html", {"form": form})
    administrator = form.save(commit=False)
    try:
        set_up(office_name=form.cleaned_data["office"], administrator=administrator)
    except AlreadySetUp:
        return redirect("login")
    _log_in(request, administrator)
    return redirect("projects")


@login_not_required
def invitation(request: Request, token: str) -> HttpResponse:
    if not (found := open_invitation(token)):
        return render(request, "accounts/closed.html", status=404)
    form: SetPasswordForm[User] | NewAccountForm
    if found.user:
        form = SetPasswordForm(found.user, request.POST or None)
        form.fields["new_password1"].help_text = PASSWORD_HELP
    else:
        founds = found.purpose == Invitation.Purpose.FOUND
        form = NewAccountForm(request.POST or None, instance=User(email=found.email), founds=founds)
    if not form.is_valid():
        return render(request, "accounts/invitation.html", {"form": form, "invitation": found})
    user = form.save(commit=False)
    accept(invitation=found, user=user, office_name=form.cleaned_data.get("office", ""))
    forget_failed_logins(username=user.username)
    _log_in(request, user)
    return redirect("home")


@login_not_required
def login(request: Request) -> HttpResponseBase:
    if not is_set_up():
        return redirect("setup")
    response = auth_views.LoginView.as_view(template_name="accounts/login.html")(request)
    if request.method == "POST":
        # A name that fails may be a password in the wrong field.
        outcome = f"of user={request.user.pk}" if response.status_code == 302 else "failed"
        log.info("Login %s from=%s", outcome, address_of(request))
    return response


@for_clients
def profile(request: Request) -> HttpResponse:
    form = ProfileForm(request.POST or None, instance=User.objects.get(pk=request.user.pk))
    if not form.is_valid():
        return render(request, "accounts/profile.html", {"form": form})
    form.instance.save(update_fields=form.Meta.fields)
    return redirect("home")


@for_clients
def password(request: Request) -> HttpResponse:
    form = PasswordChangeForm(request.user, request.POST or None)
    form.fields["new_password1"].help_text = PASSWORD_HELP
    if not form.is_valid():
        return render(request, "accounts/password.html", {"form": form})
    auth.update_session_auth_hash(request, form.save())
    messages.success(request, _("Your password is changed."))
    return redirect("home")
