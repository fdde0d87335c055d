from django.db import models
from django.utils.translation import gettext_lazy as _

from traverses.models.office import Office, User
from traverses.models.project import Project


class Event(models.Model):
    """Who did what, and when. It holds words, not references, so it outlasts what it is about."""

    class Action(models.TextChoices):
        CREATED = "created", _("Created")
        CHANGED = "changed", _("Changed")
        DELETED = "deleted", _("Deleted")
        IMPORTED = "imported", _("Imported")
        ARCHIVED = "archived", _("Archived")
        RESTORED = "restored", _("Restored")
        RAN = "ran", _("Ran")
        EXCLUDED = "excluded", _("Excluded")
        INCLUDED = "included", _("Included again")
        SUBMITTED = "submitted", _("Submitted")
        TOOK_BACK = "took-back", _("Took back")
        APPROVED = "approved", _("Approved")
        RETURNED = "returned", _("Returned")
        ADOPTED = "adopted", _("Adopted as control")
        PUBLISHED = "published", _("Published")
        WITHDREW = "withdrew", _("Withdrew")
        LINKED = "linked", _("Made a link")
        REVOKED = "revoked", _("Revoked a link")
        INVITED = "invited", _("Invited")
        JOINED = "joined", _("Joined")
        RESET = "reset", _("Made a password link")

    office = models.ForeignKey(Office, on_delete=models.CASCADE, related_name="events")
    project = models.ForeignKey(Project, null=True, on_delete=models.CASCADE, related_name="events")
    """None for what concerns the whole office."""
    user = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)
    action = models.CharField(max_length=20, choices=Action.choices)
    subject = models.TextField(blank=True)
    remark = models.TextField(blank=True)
    changes = models.JSONField(default=list)
    """Each is what, the old value and the new value, as they were shown."""

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.get_action_display()} {self.subject}"
