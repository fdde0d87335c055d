from functools import cached_property
from typing import Any

import msgspec
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext as _

from traverses.engine.result import Result
from traverses.formats import stored_run
from traverses.models.observations import ObservationSet
from traverses.models.office import User
from traverses.models.project import Project
from traverses.reports.amendments import Amendment


class Computation(models.Model):
    """A named recipe. Empty values leave the choice to the data."""

    project = models.ForeignKey(Project, on_delete=models.CASCADE, related_name="computations")
    name = models.CharField(max_length=255)
    sets = models.ManyToManyField(ObservationSet, related_name="computations")
    method = models.CharField(max_length=20, blank=True)
    route = models.JSONField(default=list, blank=True)
    schmid_split = models.CharField(max_length=100, blank=True)
    node_weights = models.CharField(max_length=20, default="length")
    roles = models.JSONField(default=dict, blank=True)
    """By point, in place of the station's kind."""
    control_role = models.CharField(max_length=10, default="fixed")
    control_sd = models.FloatField(default=0.01)
    exclusions = models.JSONField(default=list, blank=True)
    """Each is the kind, place, reason and key of an Exclusion."""
    robust = models.BooleanField(default=False)
    reweight = models.BooleanField(default=False)
    latest_verdict = models.CharField(max_length=10, blank=True, editable=False)
    """A copy, so that a list of projects need not search the runs."""
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("computation", args=[self.pk])


class UnchangingQuerySet(models.QuerySet[Any]):
    def update(self, **values: Any) -> int:
        raise TypeError("A run is never changed")


class Unchanging(models.Model):
    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A run is never changed")
        super().save(*args, **kwargs)


class Run(Unchanging):
    """One execution of a computation, with its whole input and result. It is never changed."""

    computation = models.ForeignKey(Computation, on_delete=models.PROTECT, related_name="runs")
    number = models.PositiveIntegerField()
    method = models.CharField(max_length=20)
    verdict = models.CharField(max_length=10)
    tolerance_used = models.FloatField(null=True)
    size = models.PositiveIntegerField()
    """The number of sights and single observations."""
    epsg = models.PositiveIntegerField(null=True)
    input_checksum = models.CharField(max_length=64)
    checksum = models.CharField(max_length=64)
    product_version = models.CharField(max_length=40)
    project_revision = models.PositiveIntegerField()
    made_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)

    objects = UnchangingQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["computation", "number"], name="one_run_per_number")]

    def __str__(self) -> str:
        return _("Run {number}").format(number=self.number)

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.computation_id, self.number])

    @cached_property
    def input(self) -> stored_run.Input:
        return stored_run.read_input(bytes(self._content("input")))

    @cached_property
    def result(self) -> Result:
        return stored_run.remembered_result(self.checksum, self.size, lambda: bytes(self._content("result")))

    @cached_property
    def amendments(self) -> list[Amendment]:
        return msgspec.convert(self._content("amendments"), list[Amendment])

    def _content(self, field: str) -> Any:
        return RunContent.objects.values_list(field, flat=True).get(run=self)


class RunContent(Unchanging):
    """Apart from the run, so that lists of runs never read it."""

    run = models.OneToOneField(Run, primary_key=True, on_delete=models.CASCADE, related_name="content")
    amendments = models.JSONField(default=list)
    input = models.BinaryField()
    result = models.BinaryField()

    objects = UnchangingQuerySet.as_manager()

    def __str__(self) -> str:
        return str(self.run)


class Closure(models.Model):
    """A traverse of a computation's latest run, for the overview of the office."""

    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="closures")
    name = models.TextField()
    length = models.FloatField()
    span = models.FloatField()
    """From end to end, in a straight line."""
    longitudinal = models.FloatField(null=True)
    shares = models.JSONField(default=dict)
    """Of the limit, by check."""

    def __str__(self) -> str:
        return self.name
