from django.db import models
from django.urls import reverse

from traverses.formats.records import LONGEST_NAME
from traverses.models.office import User
from traverses.models.project import Project, WithUnits


class SourceFile(models.Model):
    """A file or a pasted text, byte for byte."""

    project = models.ForeignKey(Project, on_delete=models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    checksum = models.CharField(max_length=64)
    uploaded_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class Recorded(models.Model):
    line = models.PositiveIntegerField(null=True)
    """In the file; none for what was typed."""
    recorded = models.JSONField(default=dict)
    """The first value of each field that has been corrected since."""

    class Meta:
        abstract = True


class Station(Recorded):
    class Kind(models.TextChoices):
        CONTROL = "control"
        NEW = "new"

    project = models.ForeignKey(Project, on_delete=models.CASCADE, related_name="stations")
    name = models.CharField(max_length=LONGEST_NAME)
    kind = models.CharField(max_length=10, choices=Kind.choices, default=Kind.CONTROL)
    east = models.FloatField(null=True)
    north = models.FloatField(null=True)
    height = models.FloatField(null=True)
    description = models.TextField(blank=True)
    source = models.ForeignKey(SourceFile, null=True, on_delete=models.RESTRICT, related_name="stations")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_station_per_name")]

    def __str__(self) -> str:
        return self.name


class ObservationSet(WithUnits):
    """One field book or traverse sheet. Its units are those that it was recorded in."""

    class Kind(models.TextChoices):
        FIELD_BOOK = "field-book", "Field book"
        SHEET = "sheet", "Traverse sheet"

    project = models.ForeignKey(Project, on_delete=models.CASCADE, related_name="sets")
    name = models.CharField(max_length=255)
    kind = models.CharField(max_length=20, choices=Kind.choices)
    source = models.ForeignKey(SourceFile, null=True, on_delete=models.RESTRICT, related_name="sets")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("set", args=[self.pk])

    @property
    def row_model(self) -> "type[Sight] | type[SheetRow]":
        return SheetRow if self.kind == self.Kind.SHEET else Sight

    @property
    def rows(self) -> "models.QuerySet[Sight] | models.QuerySet[SheetRow]":
        return self.row_model.objects.filter(observation_set=self)


class RecordedRow(Recorded):
    observation_set = models.ForeignKey(ObservationSet, on_delete=models.CASCADE, related_name="%(class)ss")
    position = models.PositiveIntegerField()
    station = models.CharField(max_length=LONGEST_NAME)

    class Meta:
        abstract = True
        ordering = ["observation_set_id", "position"]


class Sight(RecordedRow):
    """A row of a field book."""

    target = models.CharField(max_length=LONGEST_NAME)
    direction = models.FloatField(null=True)
    distance = models.FloatField(null=True)
    slope_distance = models.FloatField(null=True)
    zenith = models.FloatField(null=True)
    instrument_height = models.FloatField(null=True)
    target_height = models.FloatField(null=True)
    set = models.CharField(max_length=LONGEST_NAME, blank=True)

    def __str__(self) -> str:
        return f"{self.station}–{self.target}"


class SheetRow(RecordedRow):
    """A row of a traverse sheet. Its coordinates are kept with the project's stations."""

    angle = models.FloatField(null=True)
    distance = models.FloatField(null=True)
    bearing = models.FloatField(null=True)

    def __str__(self) -> str:
        return self.station
