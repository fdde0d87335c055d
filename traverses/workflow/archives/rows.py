"""The stations and observations of an archive. They are part of its `layout`, so the order of the fields is fixed."""

from typing import Annotated, Literal, TypedDict

from msgspec import Meta

from traverses.engine.survey import Kind
from traverses.workflow.archives.layout import Count, Index, Name, Number, Record

StationKind = Literal["control", "new", "weighted", "free", "check", "listed", "unused"]


class Row(Record, array_like=True, gc=False):
    """There are many, so each is an array."""

    line: Count | None
    recorded: dict[str, float | str | None]
    reason: str


class Before(TypedDict, total=False):
    east: Number
    north: Number
    kind: StationKind
    height: Number
    height_kind: StationKind | Literal[""]


class Adoption(TypedDict, total=False):
    source: str
    existed: bool
    before: Before


class Station(Row):
    name: Name
    kind: StationKind
    height_kind: StationKind | Literal[""]
    east: Number
    north: Number
    height: Number
    description: str
    source: Index | None
    adopted_from: Index | None
    """None too where that run is in another project. `adoption` still names it."""
    adoption: Adoption


class NumberedRow(Row):
    number: Count
    position: Count
    station: Name


class Sight(NumberedRow):
    target: Name
    direction: Number
    distance: Number
    slope_distance: Number
    zenith: Number
    instrument_height: Number
    target_height: Number
    set: Name
    height_difference: Number
    sd_direction: Number
    sd_distance: Number
    sd_zenith: Number
    code: str


class SheetRow(NumberedRow):
    angle: Number
    distance: Number
    bearing: Number


class NetworkRow(NumberedRow):
    kind: Kind
    backsight: Name
    target: Name
    value: float
    setup: Annotated[int, Meta(ge=-(10**9), le=10**9)]
    sd: Number
    instrument_height: float
    target_height: float
    correlations: list[float]


ROWS: dict[str, type[NumberedRow]] = {"field-book": Sight, "sheet": SheetRow, "network": NetworkRow}
