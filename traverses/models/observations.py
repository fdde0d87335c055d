from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from traverses.formats.records import LONGEST_NAME
from traverses.models.office import User
from traverses.models.project import Project, WithUnits

STATIONS = "stations"
"""Begins the key of a station, as a set's number begins that of a row."""


class SourceFile(models.Model):
    """A file or a pasted text, byte for byte."""

    project = models.ForeignKey(Project, on_delete=models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    checksum = models.CharField(max_length=64)
    uploaded_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    edits = models.JSONField(default=list)
    """An Amendment for each of its stations that was deleted."""

    def __str__(self) -> str:
        return self.name


class Recorded(models.Model):
    line = models.PositiveIntegerField(null=True)
    """In the file; none for what was typed."""
    recorded = models.JSONField(default=dict)
    """The first value of each field that has been corrected since."""
    reason = models.TextField(blank=True)
    """Why it was corrected."""

    class Meta:
        abstract = True


class Station(Recorded):
    class Kind(models.TextChoices):
        """The engine's roles, with "control" for its "fixed"."""

        CONTROL = "control"
        NEW = "new"
        WEIGHTED = "weighted"
        FREE = "free"
        CHECK = "check"
        LISTED = "listed"
        UNUSED = "unused"

    project = models.ForeignKey(Project, on_delete=models.CASCADE, related_name="stations")
    name = models.CharField(max_length=LONGEST_NAME)
    kind = models.CharField(max_length=10, choices=Kind.choices, default=Kind.CONTROL)
    height_kind = models.CharField(max_length=10, choices=Kind.choices, blank=True)
    """Where it differs from the kind in plan."""
    east = models.FloatField(null=True)
    north = models.FloatField(null=True)
    height = models.FloatField(null=True)
    description = models.TextField(blank=True)
    source = models.ForeignKey(SourceFile, null=True, on_delete=models.RESTRICT, related_name="stations")
    adopted_from = models.ForeignKey("Run", null=True, on_delete=models.PROTECT, related_name="adopted")
    adoption = models.JSONField(default=dict)
    """"source" names that run in words. "before" holds the earlier values of the fields that were adopted, and
    "existed" whether there was such a station."""

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_station_per_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def key(self) -> str:
        return f"{STATIONS}:{self.name}"

    def release(self, field: str) -> None:
        """That field is about to change, so its plan or its height will no longer be the adopted one."""
        for part in (("east", "north", "kind"), ("height", "height_kind")) if self.adoption else ():
            for name in part if field in part else ():
                self.adoption["before"].pop(name, None)
        if self.adoption and not self.adoption["before"]:
            self.adopted_from, self.adoption = None, {}


class ObservationSet(WithUnits):
    """One field book, traverse sheet or list of single observations. Its units are those that it was recorded in."""

    class Kind(models.TextChoices):
        FIELD_BOOK = "field-book", _("Field book")
        SHEET = "sheet", _("Traverse sheet")
        NETWORK = "network", _("Network observations")

    project = models.ForeignKey(Project, on_delete=models.CASCADE, related_name="sets")
    number = models.PositiveIntegerField()
    """Never used twice in a project. Runs point to rows by numbers, which unlike ids survive an archive."""
    last_row_number = models.PositiveIntegerField(default=0)
    name = models.CharField(max_length=255)
    kind = models.CharField(max_length=20, choices=Kind.choices)
    source = models.ForeignKey(SourceFile, null=True, on_delete=models.RESTRICT, related_name="sets")
    stated = models.JSONField(default=dict)
    """What its file said beside the rows: a Survey's routes, warnings and network."""
    edits = models.JSONField(default=list)
    """Each Amendment that no row shows: a name changed on import, or a deleted line of the file."""
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_set_per_number")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("set", args=[self.pk])

    @property
    def row_model(self) -> Any:
        return {"field-book": Sight, "sheet": SheetRow, "network": NetworkRow}[self.kind]

    @property
    def rows(self) -> "models.QuerySet[Any]":
        found: models.QuerySet[Any] = self.row_model.objects.filter(observation_set=self)
        return found


class RecordedRow(Recorded):
    observation_set = models.ForeignKey(
        ObservationSet, on_delete=models.CASCADE, related_name="%(class)ss", db_index=False
    )
    number = models.PositiveIntegerField()
    position = models.PositiveIntegerField()
    station = models.CharField(max_length=LONGEST_NAME)

    class Meta:
        abstract = True
        ordering = ["observation_set_id", "position"]
        indexes = [models.Index(fields=["observation_set", "position"], name="%(class)s_in_order")]

    @property
    def key(self) -> str:
        return f"{self.observation_set.number}:{self.number}"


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
    height_difference = models.FloatField(null=True)
    sd_direction = models.FloatField(null=True)
    sd_distance = models.FloatField(null=True)
    sd_zenith = models.FloatField(null=True)
    code = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.station}–{self.target}"


class SheetRow(RecordedRow):
    """A row of a traverse sheet. Its coordinates are kept with the project's stations."""

    angle = models.FloatField(null=True)
    distance = models.FloatField(null=True)
    bearing = models.FloatField(null=True)

    def __str__(self) -> str:
        return self.station


class NetworkRow(RecordedRow):
    """One Observation of a file that was written for least squares."""

    kind = models.CharField(max_length=20)
    backsight = models.CharField(max_length=LONGEST_NAME, blank=True)
    target = models.CharField(max_length=LONGEST_NAME, blank=True)
    value = models.FloatField()
    setup = models.IntegerField(default=0)
    sd = models.FloatField(null=True)
    instrument_height = models.FloatField(default=0.0)
    target_height = models.FloatField(default=0.0)
    correlations = models.JSONField(default=list)

    def __str__(self) -> str:
        return "–".join(self.at)

    @property
    def at(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.station, self.backsight, self.target)))
