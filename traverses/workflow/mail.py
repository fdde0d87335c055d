"""E-mail, where it is configured. Nothing depends on it: every page shows what a message would say."""

import logging
from collections.abc import Callable, Iterable
from smtplib import SMTPException
from threading import Thread

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from traverses.models import Invitation, Membership, Review, User

log = logging.getLogger("surveyweb.mail")


def _send(address: str, subject: str, body: str) -> bool:
    try:
        return bool(send_mail(" ".join(subject.split()), body, None, [address]))
    except (SMTPException, OSError, ValueError) as error:
        log.warning("An e-mail could not be sent: %s", error)
        return False


def send_invitation(invitation: Invitation, url: str) -> bool:
    """Tell whether it was sent."""
    if not settings.SENDS_MAIL or not invitation.email:
        return False
    subject = f"{invitation.office}: {invitation.get_purpose_display()}"
    body = _("{person} has sent you this link to Surveyweb. It works once.").format(person=invitation.created_by)
    return _send(invitation.email, subject, f"{body}\n\n{url}\n")


def _announce(review: Review, people: Iterable[User], words: Callable[[], tuple[str, str]]) -> None:
    """A slow mail server must not hold up the page."""
    if not settings.SENDS_MAIL:
        return
    link = f"{settings.PUBLIC_URL}{review.get_absolute_url()}" if settings.PUBLIC_URL else ""
    letters = []
    for person in (one for one in people if one.is_active and one.email):
        with translation.override(person.language or settings.LANGUAGE_CODE):
            subject, body = words()
        letters.append((person.email, subject, f"{body}\n\n{link}".strip()))
    sender = Thread(target=lambda: [_send(*letter) for letter in letters], name="mail")
    transaction.on_commit(sender.start)


def announce_submission(review: Review) -> None:
    supervisors = User.objects.filter(membership__office=review.office, membership__role__in=Membership.SUPERVISING)
    project = review.run.computation.project
    _announce(
        review,
        supervisors.exclude(pk=review.submitted_by_id),
        lambda: (
            _("To review: {project}, {run}").format(project=project, run=review),
            f"{review.submitted_by}: {review.note or '–'}",
        ),
    )


def announce_decision(review: Review) -> None:
    project = review.run.computation.project
    _announce(
        review,
        {review.submitted_by} - {review.decided_by},
        lambda: (
            f"{review.get_status_display()}: {project}, {review}",
            f"{review.decided_by}: {review.comment or '–'}",
        ),
    )
