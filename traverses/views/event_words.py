"""A line of the history in the reader's language. What people have typed into it stays as it is."""

from copy import copy

from django.utils.translation import gettext as _

from traverses.models import Event, Publication
from traverses.reports import names
from traverses.workflow import stored_words
from traverses.workflow.history import Action
from traverses.workflow.stored_words import OF_A_ROW, OF_A_RUN, OF_A_TOKEN, reworded, value_in_words

_ON_A_RUN = (Action.RAN, Action.SUBMITTED, Action.TOOK_BACK, Action.APPROVED, Action.RETURNED, Action.ADOPTED)
_ON_A_PUBLICATION = (Action.PUBLISHED, Action.WITHDREW, Action.LINKED, Action.REVOKED)
_SUBJECTS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys((*_ON_A_RUN, Action.IMPORTED), (OF_A_RUN,)),
    **dict.fromkeys(_ON_A_PUBLICATION, (Publication.IN_WORDS,)),
    **dict.fromkeys((Action.CREATED, Action.DELETED), (OF_A_ROW, OF_A_TOKEN)),
    Action.CHANGED: (OF_A_ROW, stored_words.SETTINGS),
}
_REMARKS: dict[str, tuple[str, ...]] = {
    Action.CHANGED: (stored_words.SUGGESTED,),
    Action.PUBLISHED: (OF_A_RUN,),
    Action.IMPORTED: (stored_words.APPROVED_ELSEWHERE, stored_words.FROM_AN_ARCHIVE),
}


def for_reading(event: Event) -> Event:
    """A copy that must not be saved."""
    shown = copy(event)
    shown.subject, shown.remark = _subject(event), _remark(event)
    shown.changes = [(what, *(value_in_words(what, one) for one in values)) for what, *values in event.changes]
    return shown


def _subject(event: Event) -> str:
    if event.action in (Action.EXCLUDED, Action.INCLUDED):
        for kind in sorted(names.KINDS.values(), key=len, reverse=True):
            computation, found, points = event.subject.rpartition(f": {kind} ")
            if found:
                return f"{computation}: {_(kind)} {points}"
    return reworded(event.subject, *_SUBJECTS.get(event.action, ()))


def _remark(event: Event) -> str:
    remark = event.remark
    if remark and event.action in (Action.RAN, Action.INVITED, Action.JOINED):
        # A method and its verdict, or a role.
        return ": ".join(map(_, remark.split(": ")))
    if event.action == Action.APPROVED and remark.startswith(mark := stored_words.FOREIGN_APPROVAL):
        return _(mark) + remark.removeprefix(mark)
    return reworded(remark, *_REMARKS.get(event.action, ()))
