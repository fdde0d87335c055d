"""Write down who did what. Call it inside the transaction of the deed."""

import hashlib
from collections.abc import Iterable, Mapping

from traverses.engine.problems import refusal
from traverses.formats.json_text import encode
from traverses.models import Event, Office, Project, User
from traverses.reports.settings import Change, changes_between, label
from traverses.workflow.stored_words import in_english, value_in_words

Action = Event.Action


@in_english()
def record(
    place: Project | Office,
    user: User,
    action: Action,
    subject: object,
    changes: Iterable[Change] = (),
    remark: object = "",
) -> None:
    """`subject` and `remark` are put into words here, in English."""
    project = place if isinstance(place, Project) else None
    Event.objects.create(
        office_id=project.office_id if project else place.pk,
        project=project,
        user=user,
        action=action,
        subject=str(subject),
        changes=list(changes),
        remark=str(remark),
    )


def record_changes(
    place: Project | Office, user: User, subject: str, old: Mapping[str, str], new: Mapping[str, str]
) -> None:
    if changes := changes_between(old, new):
        record(place, user, Action.CHANGED, subject, changes)


def fingerprint(description: Mapping[str, str]) -> str:
    """The description must be in English: a form may come back in another language than it left in."""
    return hashlib.sha256(encode(description)).hexdigest()[:16]


def refuse_if_changed(seen: str, stored: Mapping[str, str], wanted: Mapping[str, str]) -> None:
    """`seen` is the fingerprint of what the user's form started from; empty skips the test."""
    if seen and seen != fingerprint(stored) and (changes := changes_between(stored, wanted)):
        now = "; ".join(f"{label(what)}: {value_in_words(what, old) or '–'}" for what, old, _new in changes)
        raise refusal("settings_changed_meanwhile", changes=now)
