"""Computations: their sets and method, the roles of their points, and what they exclude."""

from datetime import datetime
from typing import Annotated, Any, Literal

from ninja import Query, Router, Status
from pydantic import BaseModel, Field

from traverses import models
from traverses.engine.options import Method, NodeWeights
from traverses.formats.settings_text import route_text
from traverses.forms.computation import ComputationForm
from traverses.views.access import Request, find_computation, find_project, find_run
from traverses.views.api.runs import RUN
from traverses.views.api.shapes import (
    OMITTED,
    Id,
    Invalid,
    Page,
    Paging,
    PointName,
    Sent,
    Text,
    as_typed,
    cleaned,
    copied,
    paged,
)
from traverses.workflow import recipes
from traverses.workflow.projects import locked

router = Router(tags=["Computations"])

ControlRole = Literal["fixed", "weighted", "free"]
Role = Literal["fixed", "weighted", "free", "check", "new"]


class ComputationChange(Sent):
    name: Text = OMITTED
    sets: list[Id] = Field(OMITTED, max_length=10_000, description="At first, all of the project's")
    method: Method | None = Field(OMITTED, description="null lets the data decide")
    route: list[PointName] = Field(OMITTED, description="With the orientation targets; empty finds it from the data")
    schmid_split: PointName | None = OMITTED
    node_weights: NodeWeights = OMITTED
    control_role: ControlRole = Field(OMITTED, description="In least squares, of all control without a role of its own")
    control_sd: float = Field(OMITTED, ge=1e-6, le=1000, description="metres, of each coordinate of weighted control")
    robust: bool = OMITTED
    reweight: bool = OMITTED


class NewComputation(ComputationChange):
    name: Text


class RoleChange(Sent):
    roles: dict[PointName, Role | None] = Field(description="By point; null gives a point its usual role again")


class NewExclusion(Sent):
    reason: Annotated[Text, Field(max_length=500)]


class Exclusion(BaseModel):
    kind: str
    at: list[str]
    reason: str


class Computation(BaseModel):
    id: int
    project: int
    name: str
    sets: list[int]
    method: Method | None
    route: list[str]
    schmid_split: str | None
    node_weights: NodeWeights
    control_role: ControlRole
    control_sd: float
    robust: bool
    reweight: bool
    roles: dict[str, Role]
    exclusions: list[Exclusion]
    latest_run: int | None = Field(description="Its number")
    created_at: datetime


def _shown(computation: models.Computation) -> Any:
    return copied(
        computation,
        Computation,
        project=computation.project_id,
        sets=list(computation.sets.values_list("pk", flat=True)),
        method=computation.method or None,
        schmid_split=computation.schmid_split or None,
        exclusions=[Exclusion(kind=kind, at=at, reason=reason) for kind, at, reason, _ in computation.exclusions],
        latest_run=computation.runs.values_list("number", flat=True).first(),
    )


def _save(request: Request, computation: models.Computation, sent: ComputationChange) -> Any:
    initial = ComputationForm(instance=computation).initial
    typed = {**initial, "sets": [held.pk for held in initial["sets"]]}
    typed |= {name: "" if value is None else value for name, value in sent.model_dump(exclude_unset=True).items()}
    typed["route"] = route_text(computation.route if sent.route is None else sent.route)
    typed["control_sd"] = as_typed(sent.control_sd or computation.control_sd, "m")
    sets = list(cleaned(ComputationForm(typed, instance=computation))["sets"])
    return _shown(recipes.save_computation(computation=computation, user=request.user, sets=sets))


@router.get("/projects/{int:project_id}/computations", response=Page[Computation])
def list_computations(request: Request, project_id: int, paging: Query[Paging]) -> Any:
    return paged(find_project(request, project_id).computations.all(), paging, _shown)


@router.post("/projects/{int:project_id}/computations", response={201: Computation})
def create_computation(request: Request, project_id: int, sent: NewComputation) -> Any:
    """Nothing is computed until a run is started."""
    return Status(201, _save(request, models.Computation(project=find_project(request, project_id)), sent))


@router.get("/computations/{int:computation_id}", response=Computation)
def read_computation(request: Request, computation_id: int) -> Any:
    return _shown(find_computation(request, computation_id))


@router.patch("/computations/{int:computation_id}", response=Computation)
def change_computation(request: Request, computation_id: int, sent: ComputationChange) -> Any:
    """Fields that are not sent keep their values."""
    # The whole recipe is stored, so it is read under the lock: a colleague's change to another field stays.
    with locked(find_computation(request, computation_id).project):
        return _save(request, find_computation(request, computation_id), sent)


@router.patch("/computations/{int:computation_id}/roles", response=Computation)
def change_roles(request: Request, computation_id: int, sent: RoleChange) -> Any:
    """Points that are not named keep their roles."""
    computation = find_computation(request, computation_id)
    known = set(computation.project.stations.values_list("name", flat=True))
    if unknown := [name for name, role in sent.roles.items() if role and name not in known]:
        raise Invalid((f"roles.{name}", "The project has no coordinates of this point.") for name in unknown)
    roles = {name: role or "" for name, role in sent.roles.items()}
    recipes.set_roles(computation=computation, user=request.user, roles=roles)
    return _shown(computation)


@router.post(f"{RUN}/observations/{{int:index}}/exclude", response=Computation)
def exclude_observation(request: Request, computation_id: int, number: int, index: int, sent: NewExclusion) -> Any:
    """Keep it out of later runs. The index counts from 0 in the `observations` of a result of least squares."""
    run = find_run(request, computation_id, number)
    recipes.exclude(run=run, user=request.user, index=index, reason=sent.reason)
    return _shown(run.computation)


@router.post(f"{RUN}/observations/{{int:index}}/include", response=Computation)
def include_observation(request: Request, computation_id: int, number: int, index: int) -> Any:
    run = find_run(request, computation_id, number)
    recipes.include(run=run, user=request.user, index=index)
    return _shown(run.computation)


@router.post("/computations/{int:computation_id}/include-all", response=Computation)
def include_all_observations(request: Request, computation_id: int) -> Any:
    computation = find_computation(request, computation_id)
    recipes.include_all(computation=computation, user=request.user)
    return _shown(computation)
