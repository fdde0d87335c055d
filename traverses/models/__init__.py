"""What is stored. Values are in metres and radians, and everything hangs on an office."""

from traverses.models.computation import Closure, Computation, Run, RunContent
from traverses.models.history import Event
from traverses.models.jobs import Job, JobFile, PreparedFile
from traverses.models.observations import (
    NetworkRow,
    ObservationSet,
    RecordedRow,
    SheetRow,
    Sight,
    SourceFile,
    Station,
)
from traverses.models.office import Membership, Office, OfficeRule, User
from traverses.models.plan import Plan
from traverses.models.project import Project
from traverses.models.review import Publication, Review
from traverses.models.tokens import ApiToken, Invitation, Link

__all__ = [
    "ApiToken",
    "Closure",
    "Computation",
    "Event",
    "Invitation",
    "Job",
    "JobFile",
    "Link",
    "Membership",
    "NetworkRow",
    "ObservationSet",
    "Office",
    "OfficeRule",
    "Plan",
    "PreparedFile",
    "Project",
    "Publication",
    "RecordedRow",
    "Review",
    "Run",
    "RunContent",
    "SheetRow",
    "Sight",
    "SourceFile",
    "Station",
    "User",
]
