"""All that an export is made from. Nothing else goes in, so the same report always gives the same bytes."""

from dataclasses import dataclass
from datetime import datetime

from traverses.engine.result import Result
from traverses.engine.units import Units


@dataclass(frozen=True)
class Approval:
    by: str
    at: datetime
    reason: str = ""
    """Why a failed or unchecked run was approved."""


@dataclass(frozen=True)
class Published:
    revision: int
    at: datetime
    checksum: str


@dataclass(frozen=True)
class Report:
    result: Result
    units: Units
    office: str = ""
    project: str = ""
    client: str = ""
    computation: str = ""
    run: int | None = None
    computed_by: str = ""
    computed_at: datetime | None = None
    version: str = ""
    checksum: str = ""
    epsg: int | None = None
    approval: Approval | None = None
    published: Published | None = None
    corrections: tuple[str, ...] = ()
    """Sentences on the observations that were changed since they were recorded."""
    for_client: bool = False
    """Leave out file names, suspects and internal warnings."""
