from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse

from traverses.engine.result import Result
from traverses.formats import stored_run
from traverses.models.observations import ObservationSet
from traverses.models.office import User
from traverses.models.project import Project


class Computation(models.Model):
    """A named recipe. Empty values leave the choice to the data."""

    project = models.ForeignKey(Project, on_delete=models.CASCADE, related_name="computations")
    name = models.CharField(max_length=255)
    sets = models.ManyToManyField(ObservationSet, related_name="computations")
    method = models.CharField(max_length=20, blank=True)
    route = models.JSONField(default=list, blank=True)
    schmid_split = models.CharField(max_length=100, blank=True)
    node_weights = models.CharField(max_length=20, default="length")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("computation", args=[self.pk])


class RunQuerySet(models.QuerySet["Run"]):
    def summaries(self) -> "RunQuerySet":
        return self.defer("stored_input", "stored_result")

    def latest_of_each(self) -> "RunQuerySet":
        later = Run.objects.filter(computation=models.OuterRef("computation"), number__gt=models.OuterRef("number"))
        return self.filter(~models.Exists(later))

    def update(self, **values: Any) -> int:
        raise TypeError("A run is never changed")


class Run(models.Model):
    """One execution of a computation, with its whole input and result. It is never changed."""

    computation = models.ForeignKey(Computation, on_delete=models.PROTECT, related_name="runs")
    number = models.PositiveIntegerField()
    method = models.CharField(max_length=20)
    verdict = models.CharField(max_length=10)
    tolerance_used = models.FloatField(null=True)
    stored_input = models.BinaryField()
    stored_result = models.BinaryField()
    input_checksum = models.CharField(max_length=64)
    checksum = models.CharField(max_length=64)
    product_version = models.CharField(max_length=40)
    project_revision = models.PositiveIntegerField()
    made_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["computation", "number"], name="one_run_per_number")]

    def __str__(self) -> str:
        return f"Run {self.number}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A run is never changed")
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.computation_id, self.number])

    @cached_property
    def input(self) -> stored_run.Input:
        return stored_run.read_input(bytes(self.stored_input))

    @cached_property
    def result(self) -> Result:
        return stored_run.read_result(bytes(self.stored_result))
