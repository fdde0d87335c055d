"""Things that a secret opens. Only its hash is stored, so a copy of the database opens nothing."""

import hashlib
import secrets

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from traverses.models.office import Office, User
from traverses.models.review import Publication


def hashed(token: str) -> str:
    """256 random bits need no salt and no slow hash."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


class WithToken(models.Model):
    token_hash = models.CharField(max_length=64, unique=True)
    label = models.CharField(max_length=254, blank=True)
    """Whom or what it is for."""
    created_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.label

    def issue(self) -> str:
        """Store it, and return the secret, which cannot be shown again."""
        token = secrets.token_urlsafe(32)
        self.token_hash = hashed(token)
        self.save()
        return token

    @property
    def is_open(self) -> bool:
        return not self.revoked_at and not (self.expires_at and self.expires_at <= timezone.now())


class Link(WithToken):
    """Opens one publication without an account."""

    publication = models.ForeignKey(Publication, on_delete=models.CASCADE, related_name="links")


class Invitation(WithToken):
    """Opens one form, once: using it revokes it."""

    class Purpose(models.TextChoices):
        JOIN = "join", _("Join the office")
        FOUND = "found", _("Set up another office")
        PASSWORD = "password", _("Choose a new password")

    office = models.ForeignKey(Office, on_delete=models.CASCADE, related_name="invitations")
    purpose = models.CharField(max_length=10, choices=Purpose.choices)
    role = models.CharField(max_length=20, blank=True)
    email = models.EmailField(blank=True)
    user = models.ForeignKey(User, null=True, on_delete=models.CASCADE, related_name="+")
    """Whose password it resets."""


class ApiToken(WithToken):
    """Acts as the user who made it."""

    last_used_at = models.DateTimeField(null=True)
