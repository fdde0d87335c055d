from typing import cast

from django.db import models
from django.urls import reverse
from django.utils import timezone

from traverses.engine.options import Reduction
from traverses.engine.precision import Precision
from traverses.engine.rules import Rule
from traverses.engine.units import AngleUnit, LengthUnit, Units
from traverses.models.office import Office, User

_USUAL = Precision()


class WithUnits(models.Model):
    angle_unit = models.CharField(max_length=4, default="gon")
    length_unit = models.CharField(max_length=4, default="m")
    axes = models.CharField(max_length=2, blank=True)

    class Meta:
        abstract = True

    @property
    def units(self) -> Units:
        return Units(cast(AngleUnit, self.angle_unit), cast(LengthUnit, self.length_unit), self.axes)


class WithInstrument(models.Model):
    """The precision of the instrument, and the rule that its work is judged by."""

    sd_direction = models.FloatField(default=_USUAL.direction)
    sd_distance = models.FloatField(default=_USUAL.distance)
    sd_distance_ppm = models.FloatField(default=_USUAL.distance_ppm)
    instrument_centring = models.FloatField(default=0.0)
    target_centring = models.FloatField(default=0.0)
    tolerance_rule = models.CharField(max_length=40, blank=True, default="statistical")

    class Meta:
        abstract = True

    @property
    def precision(self) -> Precision:
        centring = self.instrument_centring, self.target_centring
        return Precision(self.sd_direction, self.sd_distance, self.sd_distance_ppm, *centring)


class Project(WithUnits, WithInstrument):
    office = models.ForeignKey(Office, on_delete=models.PROTECT, related_name="projects")
    name = models.CharField(max_length=200)
    client = models.CharField(max_length=200, blank=True)
    description = models.TextField(blank=True)
    clients = models.ManyToManyField(User, related_name="commissions")
    """The accounts that see its publications."""
    epsg = models.PositiveIntegerField(null=True, blank=True)
    grid_factor = models.FloatField(null=True, blank=True)
    to_ellipsoid = models.BooleanField(default=False)
    mean_height = models.FloatField(null=True, blank=True)
    geoid_height = models.FloatField(default=0.0)
    refraction = models.FloatField(default=Reduction().refraction)
    applied_factor = models.FloatField(default=1.0)
    applied = models.JSONField(default=list, blank=True)
    example = models.CharField(max_length=40, blank=True, editable=False)
    archived = models.BooleanField(default=False)
    revision = models.PositiveIntegerField(default=0, editable=False)
    """Counts the changes, so that a run made since the last one is known to be current without reading the data."""
    last_set_number = models.PositiveIntegerField(default=0, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    changed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [models.Index(fields=["office", "archived", "-changed_at"])]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    @property
    def rule(self) -> Rule | None:
        return self.office.rule(self.tolerance_rule)

    @property
    def reduction(self) -> Reduction:
        return Reduction(
            refraction=self.refraction,
            epsg=self.epsg,
            grid_factor=self.grid_factor,
            to_ellipsoid=self.to_ellipsoid,
            mean_height=self.mean_height,
            geoid_height=self.geoid_height,
            applied_factor=self.applied_factor,
            applied=tuple(self.applied),
        )
