"""Invite people, and manage their accounts."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext_noop

from traverses.engine.problems import problem, refusal
from traverses.models import ApiToken, Invitation, Membership, Office, User
from traverses.models.tokens import hashed
from traverses.reports.settings import yes_or_no
from traverses.workflow.history import Action, record, record_changes
from traverses.workflow.permissions import Forbidden, require_administrator
from traverses.workflow.stored_words import SETTINGS, in_english

Purpose, Role = Invitation.Purpose, Membership.Role

_VALID = {Purpose.JOIN: timedelta(days=14), Purpose.FOUND: timedelta(days=14), Purpose.PASSWORD: timedelta(days=2)}


@contextmanager
def locked_office(office: Office) -> Iterator[None]:
    with transaction.atomic():
        Office.objects.filter(pk=office.pk).update(name=F("name"))
        yield


def save_office(*, office: Office, user: User) -> None:
    @in_english()
    def describe(one: Office) -> dict[str, str]:
        return {
            gettext_noop("Name"): one.name,
            gettext_noop("People may approve their own runs"): yes_or_no(one.allows_own_approval),
        }

    require_administrator(user)
    with locked_office(office):
        record_changes(office, user, SETTINGS, describe(Office.objects.get(pk=office.pk)), describe(office))
        office.save(update_fields=["name", "allows_own_approval"])


@transaction.atomic
def invite(*, invitation: Invitation, user: User) -> str:
    """Return its token. Only the installation's first office can invite other offices."""
    require_administrator(user)
    office, purpose = user.membership.office, Purpose(invitation.purpose)
    if purpose == Purpose.FOUND and not office.founded_installation:
        raise Forbidden(problem("not_an_administrator"))
    if purpose == Purpose.PASSWORD:
        office.invitations.filter(user=invitation.user, revoked_at=None).update(revoked_at=timezone.now())
    invitation.office, invitation.created_by, invitation.expires_at = office, user, timezone.now() + _VALID[purpose]
    action = Action.RESET if purpose == Purpose.PASSWORD else Action.INVITED
    record(office, user, action, invitation.label, remark=Role(invitation.role).label if invitation.role else "")
    return invitation.issue()


@transaction.atomic
def revoke_invitation(*, invitation: Invitation, user: User) -> None:
    require_administrator(user)
    if Invitation.objects.filter(pk=invitation.pk, revoked_at=None).update(revoked_at=timezone.now()):
        record(invitation.office, user, Action.REVOKED, invitation.label)


def open_invitation(token: str) -> Invitation | None:
    invitation = Invitation.objects.filter(token_hash=hashed(token)).first()
    return invitation if invitation and invitation.is_open else None


@transaction.atomic
def accept(*, invitation: Invitation, user: User, office_name: str = "") -> None:
    """Store the new user, or the new password of the old one."""
    if not Invitation.objects.filter(pk=invitation.pk, revoked_at=None).update(revoked_at=timezone.now()):
        raise refusal("invitation_closed")
    if invitation.purpose == Purpose.PASSWORD:
        user.save(update_fields=["password"])
        # Whoever knew the old password could have made one.
        ApiToken.objects.filter(created_by=user, revoked_at=None).update(revoked_at=timezone.now())
        return
    founds = invitation.purpose == Purpose.FOUND
    office = Office.objects.create(name=office_name) if founds else invitation.office
    user.save()
    role = Role.ADMINISTRATOR if founds else Role(invitation.role)
    Membership.objects.create(user=user, office=office, role=role)
    record(office, user, Action.JOINED, office.name, remark=role.label)


def change_member(*, member: User, user: User, role: str, is_active: bool) -> None:
    """A deactivated account is logged out at once, and keeps its place in every history."""

    @in_english()
    def describe() -> dict[str, str]:
        return {
            gettext_noop("Role"): member.membership.get_role_display(),
            gettext_noop("Active"): yes_or_no(member.is_active),
        }

    require_administrator(user)
    office = member.membership.office
    with locked_office(office):
        member.refresh_from_db()
        before = describe()
        member.is_active, member.membership.role = is_active, role
        member.save(update_fields=["is_active"])
        member.membership.save(update_fields=["role"])
        if not office.memberships.filter(role=Role.ADMINISTRATOR, user__is_active=True).exists():
            raise refusal("last_administrator")
        still_open = office.invitations.filter(revoked_at=None)
        if not is_active or role != Role.ADMINISTRATOR:
            still_open.filter(created_by=member).update(revoked_at=timezone.now())
        if not is_active:
            still_open.filter(user=member).update(revoked_at=timezone.now())
            ApiToken.objects.filter(created_by=member, revoked_at=None).update(revoked_at=timezone.now())
        record_changes(office, user, str(member), before, describe())
