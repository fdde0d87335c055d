"""A user's own tokens for the API."""

from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from traverses.models import ApiToken, User
from traverses.models.tokens import hashed
from traverses.workflow.history import Action, record
from traverses.workflow.stored_words import OF_A_TOKEN

# Noting every use would make each reading request wait for SQLite's one writer.
_NOTED_EVERY = timedelta(hours=1)


def tokens_of(user: User) -> QuerySet[ApiToken]:
    return ApiToken.objects.filter(created_by=user)


def _record(token: ApiToken, action: Action) -> None:
    user = token.created_by
    record(user.membership.office, user, action, OF_A_TOKEN.format(label=token.label))


@transaction.atomic
def make_token(*, user: User, label: str, expires_at: datetime | None = None) -> str:
    """Return the secret, which is not stored."""
    token = ApiToken(created_by=user, label=label, expires_at=expires_at)
    _record(token, Action.CREATED)
    return token.issue()


@transaction.atomic
def revoke_token(*, token: ApiToken) -> None:
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        _record(token, Action.DELETED)


def owner_of(secret: str) -> User | None:
    """Return whom the token acts as, with the role that they have now; or None if it is closed."""
    token = ApiToken.objects.filter(token_hash=hashed(secret)).select_related("created_by__membership__office").first()
    if not (token and token.is_open and token.created_by.is_active and token.created_by.role):
        return None
    if not token.last_used_at or token.last_used_at < timezone.now() - _NOTED_EVERY:
        ApiToken.objects.filter(pk=token.pk).update(last_used_at=timezone.now())
    return token.created_by
