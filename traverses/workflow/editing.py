"""Typing and correcting stations and rows. The value as first recorded is always kept."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django.db.models import F, Max

from traverses.engine.problems import refusal
from traverses.engine.survey import Point, unique_points
from traverses.models import Computation, ObservationSet, Project, RecordedRow, Sight, Station
from traverses.workflow.loading import load_points
from traverses.workflow.projects import changing

COORDINATES = ("east", "north", "height")


def correct(row: Station | RecordedRow, field: str, value: Any) -> None:
    """Set one value. Call it while `changing` the project."""
    old = getattr(row, field)
    if old == value:
        return
    was_recorded = old not in (None, "") or row.line is not None
    if was_recorded and field not in ("description", "kind") and row.recorded.setdefault(field, old) == value:
        del row.recorded[field]
    setattr(row, field, value)
    row.save(update_fields=[field, "recorded"])


def change_value(
    *, project: Project, row: Station | RecordedRow, field: str, value: Any, seen: str, as_text: Callable[[Any], str]
) -> None:
    """Set one value, unless it is no longer the one that the user has `seen`."""
    with changing(project):
        row.refresh_from_db()
        if isinstance(row, RecordedRow) and field in COORDINATES:
            row = project.stations.get_or_create(name=row.station)[0]
        if (stored := as_text(getattr(row, field))) not in (seen, as_text(value)):
            raise refusal("changed_meanwhile", value=stored)
        if field == "name" and project.stations.filter(name=value).exclude(pk=row.pk).exists():
            raise refusal("name_taken", point=value)
        correct(row, field, value)
        if isinstance(row, Sight) and row.station == row.target:
            raise refusal("sight_to_itself", point=row.station)


def add_station(*, project: Project, values: Mapping[str, Any]) -> Station:
    with changing(project):
        if project.stations.filter(name=values["name"]).exists():
            raise refusal("name_taken", point=values["name"])
        return project.stations.create(**values)


def create_set(*, project: Project, kind: str, name: str = "") -> ObservationSet:
    with changing(project):
        name = name or f"{ObservationSet.Kind(kind).label} {project.sets.filter(kind=kind).count() + 1}"
        return project.sets.create(name=name, kind=kind, angle_unit=project.angle_unit, length_unit=project.length_unit)


def create_field_book(*, project: Project, name: str, sights: Sequence[Mapping[str, Any]]) -> ObservationSet:
    with changing(project):
        created = create_set(project=project, kind=ObservationSet.Kind.FIELD_BOOK, name=name)
        for values in sights:
            add_row(observation_set=created, values=values)
    return created


def rename_set(*, observation_set: ObservationSet, name: str) -> None:
    with changing(observation_set.project):
        observation_set.name = name
        observation_set.save(update_fields=["name"])


def add_row(*, observation_set: ObservationSet, values: Mapping[str, Any], before: int | None = None) -> RecordedRow:
    """Append a row, or insert it before the row of that id. A sheet's coordinates go to the stations."""
    with changing(observation_set.project):
        rows = observation_set.rows
        if any(values.get(name) is not None for name in COORDINATES):
            _give_coordinates(observation_set.project, values)
        position = rows.filter(pk=before).values_list("position", flat=True).first() if before else None
        if position is None:
            last = rows.aggregate(last=Max("position"))["last"]
            position = 0 if last is None else last + 1
        rows.filter(position__gte=position).update(position=F("position") + 1)
        own = {name: value for name, value in values.items() if name not in COORDINATES}
        return observation_set.row_model.objects.create(observation_set=observation_set, position=position, **own)


def _give_coordinates(project: Project, values: Mapping[str, Any]) -> None:
    typed = Point(values["station"], values.get("east"), values.get("north"), values.get("height"))
    unique_points([*(point for point in load_points(project) if point.name == typed.name), typed])
    station = project.stations.get_or_create(name=typed.name)[0]
    for name in COORDINATES:
        if getattr(station, name) is None:
            correct(station, name, values.get(name))


def delete(*, project: Project, stored: Station | RecordedRow | ObservationSet | Computation) -> None:
    """Earlier runs keep their own copy, and the original file stays."""
    with changing(project):
        stored.delete()
