"""Write down who did what. Call it inside the transaction of the deed."""

import hashlib
from collections.abc import Iterable, Mapping

from traverses.engine.problems import refusal
from traverses.formats.json_text import encode
from traverses.models import Event, Office, Project, User
from traverses.reports.settings import Change, changes_between

Action = Event.Action


def record(
    place: Project | Office, user: User, action: Action, subject: str, changes: Iterable[Change] = (), remark: str = ""
) -> None:
    project = place if isinstance(place, Project) else None
    Event.objects.create(
        office_id=project.office_id if project else place.pk,
        project=project,
        user=user,
        action=action,
        subject=subject,
        changes=list(changes),
        remark=remark,
    )


def record_changes(
    place: Project | Office, user: User, subject: str, old: Mapping[str, str], new: Mapping[str, str]
) -> None:
    if changes := changes_between(old, new):
        record(place, user, Action.CHANGED, subject, changes)


def fingerprint(description: Mapping[str, str]) -> str:
    return hashlib.sha256(encode(description)).hexdigest()[:16]


def refuse_if_changed(seen: str, stored: Mapping[str, str], wanted: Mapping[str, str]) -> None:
    """`seen` is the fingerprint of what the user's form started from; empty skips the test."""
    if seen and seen != fingerprint(stored) and (changes := changes_between(stored, wanted)):
        now = "; ".join(f"{change.what}: {change.old or '–'}" for change in changes)
        raise refusal("settings_changed_meanwhile", changes=now)
