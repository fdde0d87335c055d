from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from traverses.models.computation import Run
from traverses.models.office import User
from traverses.models.project import Project
from traverses.models.review import Publication


class Job(models.Model):
    """Work that is too long for a request."""

    class Kind(models.TextChoices):
        RUN = "run", _("Computing")
        IMPORT = "import", _("Importing")
        PREPARE = "prepare", _("Preparing")
        EXPORT = "export", _("Exporting")
        UNPACK = "unpack", _("Importing a project")

    class Status(models.TextChoices):
        QUEUED = "queued", _("Waiting for a worker")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        REFUSED = "refused", _("Refused")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    UNFINISHED = (Status.QUEUED, Status.RUNNING)

    project = models.ForeignKey(Project, null=True, on_delete=models.CASCADE, related_name="jobs")
    """None while the project is still in its archive."""
    user = models.ForeignKey(User, null=True, on_delete=models.CASCADE, related_name="+")
    """None for a visitor with a link."""
    kind = models.CharField(max_length=10, choices=Kind.choices)
    title = models.TextField()
    subject = models.CharField(max_length=200, blank=True, db_index=True)
    """The same for jobs that would do the same."""
    parameters = models.JSONField(default=dict)
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.QUEUED, db_index=True)
    stage = models.CharField(max_length=40, blank=True)
    percent = models.PositiveSmallIntegerField(default=0)
    attempt = models.PositiveSmallIntegerField(default=0)
    """Only the latest attempt may store anything."""
    heartbeat_at = models.DateTimeField(auto_now_add=True)
    """When it was queued, or its worker was last heard of."""
    outcome = models.JSONField(default=dict)
    """The ids of what it made."""
    problems = models.JSONField(default=list)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def is_finished(self) -> bool:
        return self.status not in self.UNFINISHED


class JobFile(models.Model):
    """A file on its way to or from a worker, which may have no disk in common with the server."""

    job = models.ForeignKey(Job, on_delete=models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)
    content = models.BinaryField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class PreparedFile(models.Model):
    """Something made from a run. A publication's files are kept, so that no later version can alter them."""

    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="prepared")
    publication = models.ForeignKey(Publication, null=True, on_delete=models.CASCADE, related_name="files")
    key = models.CharField(max_length=100)
    made_at = models.DateTimeField(auto_now_add=True)
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "key"], name="one_file_per_key")]

    def __str__(self) -> str:
        return self.key
