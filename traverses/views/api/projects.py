"""Projects, with their instrument and reductions."""

from datetime import datetime
from typing import Annotated, Any

from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from traverses import models
from traverses.engine.geometry import GON
from traverses.engine.options import Step
from traverses.engine.units import AngleUnit, LengthUnit
from traverses.forms.project import ProjectForm, ReductionForm
from traverses.views.access import Request, find_project, office_of
from traverses.views.api.shapes import OMITTED, Page, Paging, Sent, Text, as_typed, cleaned, copied, paged
from traverses.workflow import projects as workflow

router = Router(tags=["Projects"])

_Precision = Annotated[float, Field(ge=0, le=1000)]
_NAMES = {"direction": "sd_direction", "distance": "sd_distance", "centring": "instrument_centring"}
_REDUCTION_UNITS = {"grid_factor": "", "refraction": "", "applied_factor": "", "mean_height": "m", "geoid_height": "m"}


class ProjectChange(Sent):
    name: Text = OMITTED
    client: Text = OMITTED
    description: Text = OMITTED
    angle_unit: AngleUnit = Field(OMITTED, description="Of pages and downloads, and of tables that name no unit")
    length_unit: LengthUnit = Field(OMITTED, description="Of pages and downloads, and of tables that name no unit")
    axes: Text | None = Field(OMITTED, description='Where x and y point: "ne" is x north, y east')
    tolerance_rule: Text | None = Field(OMITTED, description="The id of a rule; null judges nothing")
    sd_direction: float = Field(OMITTED, ge=1e-6, le=10, description="gon")
    sd_distance: _Precision = Field(OMITTED, description="metres")
    sd_distance_ppm: _Precision = OMITTED
    instrument_centring: _Precision = Field(OMITTED, description="metres")
    target_centring: _Precision = Field(OMITTED, description="metres")
    epsg: int | None = Field(OMITTED, ge=1, le=10**8, description="Reduces to this map grid and its ellipsoid")
    grid_factor: float | None = Field(OMITTED, description="In place of the projection's")
    to_ellipsoid: bool = Field(OMITTED, description="Reduce for height, even without an EPSG code")
    mean_height: float | None = Field(OMITTED, description="metres; serves for points without a height")
    geoid_height: float = Field(OMITTED, description="metres above the ellipsoid")
    refraction: float = OMITTED
    applied: list[Step] = Field(OMITTED, max_length=3, description="Steps that are already in the distances")
    applied_factor: float = Field(OMITTED, description="The scale set in the instrument, which is taken out first")


class NewProject(ProjectChange):
    name: Text


class Project(BaseModel):
    id: int
    name: str
    client: str
    description: str
    angle_unit: AngleUnit
    length_unit: LengthUnit
    axes: str | None
    tolerance_rule: str | None
    sd_direction: float
    sd_distance: float
    sd_distance_ppm: float
    instrument_centring: float
    target_centring: float
    epsg: int | None
    grid_factor: float | None
    to_ellipsoid: bool
    mean_height: float | None
    geoid_height: float
    refraction: float
    applied: list[Step]
    applied_factor: float
    archived: bool
    created_at: datetime
    changed_at: datetime


def _shown(project: models.Project) -> Any:
    empty = {name: getattr(project, name) or None for name in ("axes", "tolerance_rule")}
    return copied(project, Project, sd_direction=round(project.sd_direction / GON, 12), **empty)


def _instrument_texts(project: models.Project, changes: dict[str, Any]) -> dict[str, str]:
    """The form has one field for a pair of values, of which only one may have been sent."""

    def text(name: str, unit: str) -> str:
        return as_typed(changes.get(name, getattr(project, name)), unit)

    texts = {}
    if "sd_direction" in changes:
        texts["direction"] = text("sd_direction", "gon")
    if changes.keys() & {"sd_distance", "sd_distance_ppm"}:
        texts["distance"] = f"{text('sd_distance', 'm')}+{text('sd_distance_ppm', 'ppm')}"
    if changes.keys() & {"instrument_centring", "target_centring"}:
        texts["centring"] = f"{text('instrument_centring', 'm')};{text('target_centring', 'm')}"
    return texts


def _edit(project: models.Project, sent: ProjectChange) -> list[str]:
    """Put the changes through the forms of the settings pages, and return the fields to store."""
    changes = sent.model_dump(exclude_unset=True)
    numbers = {name: as_typed(changes[name], unit) for name, unit in _REDUCTION_UNITS.items() if name in changes}
    typed = {name: "" if value is None else value for name, value in changes.items()}
    typed |= numbers | _instrument_texts(project, changes)
    fields: list[str] = []
    for kind in (ProjectForm, ReductionForm):
        untouched = kind(instance=project)
        form = kind(dict(untouched.initial) | typed, instance=project)
        cleaned(form, _NAMES)
        fields += form.edited()[1]
    return fields


@router.get("/projects", response=Page[Project])
def list_projects(request: Request, paging: Query[Paging], archived: bool = False) -> Any:
    """The active projects, or the archived ones."""
    return paged(office_of(request).projects.filter(archived=archived).order_by("pk"), paging, _shown)


@router.post("/projects", response={201: Project})
def create_project(request: Request, sent: NewProject) -> Any:
    project = models.Project(office=office_of(request))
    _edit(project, sent)
    return Status(201, _shown(workflow.create_project(project=project, user=request.user)))


@router.get("/projects/{int:project_id}", response=Project)
def read_project(request: Request, project_id: int) -> Any:
    return _shown(find_project(request, project_id))


@router.patch("/projects/{int:project_id}", response=Project)
def change_project(request: Request, project_id: int, sent: ProjectChange) -> Any:
    """Fields that are not sent keep their values."""
    project = find_project(request, project_id)
    with workflow.locked(project):
        project.refresh_from_db()
        workflow.save_settings(project=project, user=request.user, fields=_edit(project, sent))
    return _shown(project)


def _set_archived(request: Request, project_id: int, archived: bool) -> Any:
    project = find_project(request, project_id, even_archived=True)
    workflow.set_archived(project=project, user=request.user, archived=archived)
    return _shown(project)


@router.post("/projects/{int:project_id}/archive", response=Project)
def archive_project(request: Request, project_id: int) -> Any:
    """An archived project can be read, and not changed."""
    return _set_archived(request, project_id, True)


@router.post("/projects/{int:project_id}/restore", response=Project)
def restore_project(request: Request, project_id: int) -> Any:
    return _set_archived(request, project_id, False)
