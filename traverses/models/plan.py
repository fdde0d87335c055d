from django.db import models
from django.urls import reverse

from traverses.models.project import Project, WithInstrument


class Plan(WithInstrument):
    """A survey that is yet to be measured."""

    project = models.ForeignKey(Project, on_delete=models.CASCADE, related_name="plans")
    name = models.CharField(max_length=255)
    points = models.JSONField(default=list)
    """The planned stations, each a name, east and north. Control comes from the project."""
    sights = models.JSONField(default=list)
    """Each is a station, a target, and whether a direction and a distance are measured."""
    reach = models.FloatField(default=300.0)
    """The longest sight that may be suggested."""
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.pk])
