"""What a project archive holds. It is a released format: only append fields, with defaults.

A ZIP file, with project.json (a Contents) and the members that the functions below name. Things refer to each other by
their index in the lists of the Contents. Values are in metres and radians.
"""

from datetime import datetime
from typing import Annotated, Literal, TypedDict

from msgspec import Meta, Struct

from traverses.engine.options import Method, NodeWeights, Step
from traverses.engine.problems import Problem
from traverses.engine.rules import Limit
from traverses.engine.survey import Kind, NetworkSettings, Role
from traverses.engine.units import AngleUnit, LengthUnit
from traverses.formats.records import LONGEST_NAME
from traverses.reports.amendments import Amendment

FORMAT = 1
KIND = "surveyweb project"
CONTENTS = "project.json"
STATIONS = "stations.json"
HISTORY = "history.json"

Count = Annotated[int, Meta(ge=0, le=10**9)]
Index = Count
Size = Annotated[float, Meta(ge=0)]
Time = Annotated[datetime, Meta(tz=True)]
Name = Annotated[str, Meta(max_length=LONGEST_NAME)]
Short = Annotated[str, Meta(max_length=40)]
Title = Annotated[str, Meta(max_length=200)]
FileName = Annotated[str, Meta(max_length=255)]
FullName = Annotated[str, Meta(max_length=310)]
Axes = Literal["", "ne", "nw", "se", "sw", "en", "es", "wn", "ws"]
Number = float | None


def source_member(index: int) -> str:
    return f"files/{index}"


def rows_member(index: int) -> str:
    return f"sets/{index}.json"


def run_members(index: int) -> tuple[str, str]:
    return f"runs/{index}.input", f"runs/{index}.result"


def published_member(index: int, suffix: str) -> str:
    return f"publications/{index}.{suffix}"


class Heading(Struct):
    """What every format starts with."""

    kind: str
    format: int
    version: Short


class Record(Struct, forbid_unknown_fields=True):
    """Its fields are named as those of its model."""


class Person(Record):
    first_name: Annotated[str, Meta(max_length=150)]
    last_name: Annotated[str, Meta(max_length=150)]


class OwnRule(Record):
    number: Annotated[int, Meta(ge=1, le=10**6)]
    title: Title
    source: Title
    misclosure_limits: list[Limit]
    point_limits: list[Limit]
    retired: bool


class WithInstrument(Record):
    sd_direction: Size
    sd_distance: Size
    sd_distance_ppm: Size
    instrument_centring: Size
    target_centring: Size
    tolerance_rule: Short


class WithUnits(Record):
    angle_unit: AngleUnit
    length_unit: LengthUnit
    axes: Axes


class Project(WithInstrument):
    name: Annotated[str, Meta(min_length=1, max_length=200)]
    client: Title
    description: str
    angle_unit: AngleUnit
    length_unit: LengthUnit
    axes: Axes
    epsg: Count | None
    grid_factor: Number
    to_ellipsoid: bool
    mean_height: Number
    geoid_height: float
    refraction: float
    applied_factor: float
    applied: list[Step]
    archived: bool
    last_set_number: Count
    created_at: Time


class SourceFile(Record):
    name: FileName
    checksum: str
    uploaded_by: Index
    uploaded_at: Time
    edits: list[Amendment]


class Stated(TypedDict, total=False):
    routes: list[list[str]]
    warnings: list[Problem]
    network: NetworkSettings


class ObservationSet(WithUnits):
    number: Count
    last_row_number: Count
    name: FileName
    kind: Literal["field-book", "sheet", "network"]
    source: Index | None
    stated: Stated
    edits: list[Amendment]
    created_at: Time


class Computation(Record):
    name: FileName
    sets: list[Index]
    method: Method | Literal[""]
    route: list[str]
    schmid_split: Name
    node_weights: NodeWeights
    roles: dict[str, Role]
    control_role: Role
    control_sd: Size
    exclusions: list[tuple[Kind, list[str], str, str]]
    robust: bool
    reweight: bool
    created_at: Time


class Run(Record):
    """Its method, verdict and size are taken from its members, which its checksum covers."""

    computation: Index
    number: Count
    checksum: str
    product_version: Short
    made_by: Index
    made_at: Time
    amendments: list[Amendment]


class Review(Record):
    run: Index
    status: Literal["submitted", "approved", "returned", "withdrawn"]
    note: str
    reasons: dict[str, str]
    submitted_by: Index
    submitted_at: Time
    comment: str
    decided_by: Index | None
    decided_at: Time | None


class Publication(WithUnits):
    review: Index
    revision: Count
    office_name: Title
    project_name: Title
    client_name: Title
    title: FileName
    note: str
    language: Annotated[str, Meta(pattern=r"\A[a-z]{2,3}(-[a-z]{2,6})?\Z")]
    computed_by_name: FullName
    approved_by_name: FullName
    checksum: Annotated[str, Meta(max_length=64)]
    published_by: Index
    published_at: Time
    superseded_by: Count | None
    withdrawn_at: Time | None
    withdrawal_reason: str
    files: list[Annotated[str, Meta(pattern=r"\A[a-z]{1,20}\Z")]]
    """The suffixes of those that have been made."""


class Plan(WithInstrument):
    name: FileName
    points: list[tuple[Name, float, float]]
    sights: list[tuple[Name, Name, bool, bool]]
    reach: Size
    created_at: Time


class Contents(Heading, forbid_unknown_fields=True):
    made_at: Time
    office: Title
    project: Project
    people: list[Person]
    rules: list[OwnRule]
    files: list[SourceFile]
    sets: list[ObservationSet]
    computations: list[Computation]
    runs: list[Run]
    reviews: list[Review]
    publications: list[Publication]
    plans: list[Plan]


class Event(Record):
    user: Index
    at: Time
    action: str
    subject: str
    remark: str
    changes: list[tuple[str, str, str]]
