"""What is stored. Values are in metres and radians, and everything hangs on an office."""

from traverses.models.computation import Computation, Run
from traverses.models.observations import ObservationSet, RecordedRow, SheetRow, Sight, SourceFile, Station
from traverses.models.office import Membership, Office, User
from traverses.models.project import Project

__all__ = [
    "Computation",
    "Membership",
    "ObservationSet",
    "Office",
    "Project",
    "RecordedRow",
    "Run",
    "SheetRow",
    "Sight",
    "SourceFile",
    "Station",
    "User",
]
