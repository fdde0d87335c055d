from django.db import models

from traverses.models.office import Office, User
from traverses.models.project import Project


class Event(models.Model):
    """Who did what, and when. It holds words, not references, so it outlasts what it is about."""

    class Action(models.TextChoices):
        CREATED = "created", "Created"
        CHANGED = "changed", "Changed"
        DELETED = "deleted", "Deleted"
        IMPORTED = "imported", "Imported"
        ARCHIVED = "archived", "Archived"
        RESTORED = "restored", "Restored"
        RAN = "ran", "Ran"
        EXCLUDED = "excluded", "Excluded"
        INCLUDED = "included", "Included again"
        SUBMITTED = "submitted", "Submitted"
        TOOK_BACK = "took-back", "Took back"
        APPROVED = "approved", "Approved"
        RETURNED = "returned", "Returned"
        ADOPTED = "adopted", "Adopted as control"
        PUBLISHED = "published", "Published"
        WITHDREW = "withdrew", "Withdrew"
        LINKED = "linked", "Made a link"
        REVOKED = "revoked", "Revoked a link"
        INVITED = "invited", "Invited"
        JOINED = "joined", "Joined"
        RESET = "reset", "Made a password link"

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
