from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from traverses.models.computation import Run
from traverses.models.office import Office, User
from traverses.models.project import Project, WithUnits


class Review(models.Model):
    """One submission of a run, and the decision on it."""

    class Status(models.TextChoices):
        SUBMITTED = "submitted", _("Waiting")
        APPROVED = "approved", _("Approved")
        RETURNED = "returned", _("Returned")
        WITHDRAWN = "withdrawn", _("Taken back")

    office = models.ForeignKey(Office, on_delete=models.PROTECT, related_name="reviews")
    run = models.ForeignKey(Run, on_delete=models.PROTECT, related_name="reviews")
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.SUBMITTED)
    note = models.TextField(blank=True)
    reasons = models.JSONField(default=dict)
    """For the run's amendments, by their keys."""
    submitted_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="submissions")
    submitted_at = models.DateTimeField(auto_now_add=True)
    comment = models.TextField(blank=True)
    """Why it was returned, or approved."""
    decided_by = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["office", "status"])]
        constraints = [
            models.UniqueConstraint(
                fields=["run"], condition=models.Q(status__in=["submitted", "approved"]), name="one_live_review_per_run"
            )
        ]

    def __str__(self) -> str:
        return f"{self.run.computation}, {self.run}"

    def get_absolute_url(self) -> str:
        return reverse("review", args=[self.pk])


class Publication(WithUnits):
    """What clients see. It copies every name that could be edited later; only its standing changes."""

    IN_WORDS = gettext_noop("{title}, revision {revision}")

    project = models.ForeignKey(Project, on_delete=models.PROTECT, related_name="publications")
    review = models.ForeignKey(Review, on_delete=models.PROTECT, related_name="publications")
    revision = models.PositiveIntegerField()
    """Counted for each computation."""
    office_name = models.CharField(max_length=200)
    project_name = models.CharField(max_length=200)
    client_name = models.CharField(max_length=200, blank=True)
    title = models.CharField(max_length=255)
    note = models.TextField(blank=True)
    language = models.CharField(max_length=10)
    computed_by_name = models.CharField(max_length=310)
    approved_by_name = models.CharField(max_length=310)
    checksum = models.CharField(max_length=64)
    published_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    published_at = models.DateTimeField()
    superseded_by = models.PositiveIntegerField(null=True)
    """The later revision."""
    withdrawn_at = models.DateTimeField(null=True)
    withdrawal_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return _(self.IN_WORDS).format(title=self.title, revision=self.revision)

    def get_absolute_url(self) -> str:
        return reverse("publication", args=[self.pk])

    @property
    def standing(self) -> str:
        return "withdrawn" if self.withdrawn_at else "superseded" if self.superseded_by else "current"
