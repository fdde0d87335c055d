"""How long work tells its job where it stands. In a request there is no job, and nobody to tell."""

from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from traverses.models import Job

STAGES = {
    "starting": (_("Starting"), 2),
    "reading": (_("Reading the files"), 10),
    "loading": (_("Loading the observations"), 10),
    "computing": (_("Computing"), 30),
    "writing": (_("Writing the file"), 30),
    "storing": (_("Storing"), 80),
}


class Superseded(Exception):
    """The job was cancelled, or handed to another worker."""


@dataclass(frozen=True)
class Progress:
    job_id: int | None = None
    attempt: int = 0

    @property
    def job(self) -> QuerySet[Job]:
        """Empty, once this attempt no longer counts."""
        return Job.objects.filter(pk=self.job_id or 0, attempt=self.attempt, status=Job.Status.RUNNING)

    def reach(self, stage: str) -> None:
        self._update(stage=stage, percent=STAGES[stage][1])

    def finish(self, **outcome: Any) -> None:
        """Call it in the transaction that stores the work, so that both happen or neither."""
        self._update(status=Job.Status.DONE, percent=100, outcome=outcome)

    def _update(self, **values: Any) -> None:
        if self.job_id and not self.job.update(**values):
            raise Superseded


IN_REQUEST = Progress()
