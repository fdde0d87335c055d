"""The administrator's pages: people, invitations and the office's settings."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from traverses.engine.problems import Refusal
from traverses.forms.accounts import InvitationForm, OfficeForm
from traverses.forms.fields import in_words
from traverses.models import Invitation, Membership, Office
from traverses.views.access import Request, find_member, office_of
from traverses.views.responses import full_url
from traverses.workflow import mail
from traverses.workflow.people import change_member, invite, revoke_invitation, save_office
from traverses.workflow.permissions import require_administrator


def _page(request: Request, **context: Any) -> HttpResponse:
    office = office_of(request)
    usual = {
        "office": office,
        "members": office.memberships.select_related("user").order_by("-user__is_active", "role", "user__username"),
        "invitations": office.invitations.filter(revoked_at=None, expires_at__gt=timezone.now()),
        "roles": Membership.Role.choices,
        "form": InvitationForm(office=office),
        "office_form": OfficeForm(instance=office),
    }
    return render(request, "office/people.html", usual | context)


def _with_link(request: Request, invitation: Invitation) -> HttpResponse:
    """The link is shown in this one answer, and kept nowhere."""
    url = full_url(request, reverse("invitation", args=[invite(invitation=invitation, user=request.user)]))
    return _page(request, link=url, made=invitation, was_sent=mail.send_invitation(invitation, url))


def people(request: Request) -> HttpResponse:
    require_administrator(request.user)
    form = InvitationForm(request.POST or None, office=office_of(request))
    return _with_link(request, form.invitation()) if form.is_valid() else _page(request, form=form)


def edit(request: Request) -> HttpResponse:
    require_administrator(request.user)
    form = OfficeForm(request.POST or None, instance=Office.objects.get(pk=office_of(request).pk))
    if not form.is_valid():
        return _page(request, office_form=form)
    save_office(office=form.instance, user=request.user)
    messages.success(request, _("The settings are saved."))
    return redirect("office")


@require_POST
def member(request: Request, user_id: int) -> HttpResponse:
    found, action = find_member(request, user_id), request.POST.get("action")
    require_administrator(request.user)
    if action == "reset" and found.is_active:
        return _with_link(
            request, Invitation(purpose="password", user=found, label=str(found)[:200], email=found.email)
        )
    role = request.POST.get("role", "") if action == "role" else found.role
    if action not in ("role", "deactivate", "activate") or role not in Membership.Role.values:
        raise BadRequest
    try:
        is_active = found.is_active if action == "role" else action == "activate"
        change_member(member=found, user=request.user, role=role, is_active=is_active)
    except Refusal as refused:
        messages.error(request, in_words(refused.problems[0]))
        return redirect("office")
    messages.success(request, _("The account of {person} is changed.").format(person=found))
    return redirect("home" if found == request.user else "office")


@require_POST
def revoke(request: Request, invitation_id: int) -> HttpResponse:
    invitation = get_object_or_404(office_of(request).invitations, pk=invitation_id)
    revoke_invitation(invitation=invitation, user=request.user)
    return redirect("office")
