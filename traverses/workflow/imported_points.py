"""Merge a file's points into the project's stations."""

from collections.abc import Sequence
from typing import Any

from traverses.engine.problems import Problem, Refusal
from traverses.engine.survey import Point, unique_points
from traverses.models import Project, SourceFile, Station
from traverses.reports.settings import Change, changes_between
from traverses.workflow.amending import describe_station
from traverses.workflow.inserting import insert
from traverses.workflow.loading import kind_of, load_named_points
from traverses.workflow.uploads import Upload

_MERGED = ("east", "north", "height", "kind", "height_kind")
_MOST_LISTED = 100


def conflicts(project: Project, uploads: Sequence[Upload]) -> Sequence[Problem]:
    """Return the points that have other coordinates in the project, or in another of the files."""
    given = [point for upload in uploads for point in upload.points]
    try:
        unique_points([*load_named_points(project, {point.name for point in given}), *given])
    except Refusal as refused:
        return refused.problems
    return ()


def store_points(source: SourceFile, upload: Upload) -> list[Change]:
    """Return what has changed in stations that existed. `conflicts` has seen that none is contradicted."""
    project, given = source.project, upload.points
    described = {p.name: p.description for read in upload.tables for p in reversed(read.table.points) if p.description}
    stored = {point.name: point for point in load_named_points(project, {point.name for point in given})}
    merged = unique_points([*stored.values(), *given])
    added = ((p.name, *_values(p), described.get(p.name, ""), p.origin.line) for p in merged if p.name not in stored)
    insert(Station, ("name", *_MERGED, "description", "line"), added, project_id=project.pk, source_id=source.pk)
    touched = {p.name: p for p in merged if p.name in stored and (p != stored[p.name] or p.name in described)}
    stations = (
        [station for station in project.stations.exclude(source=source) if station.name in touched] if touched else []
    )
    changes: list[Change] = []
    for station in stations:
        point = touched[station.name]
        station.description = station.description or described.get(station.name, "")
        old = describe_station(project, station) if len(changes) < _MOST_LISTED else None
        _complete(station, point, source if point.origin != stored[point.name].origin else None)
        changes += changes_between(old, describe_station(project, station)) if old else []
    fields = (*_MERGED, "description", "source", "line", "recorded", "adopted_from", "adoption")
    Station.objects.bulk_update(stations, fields, batch_size=200)
    return changes


def _values(point: Point) -> tuple[Any, ...]:
    return *point[1:4], kind_of(point.role), kind_of(point.height_role) if point.height_role else ""


def _complete(station: Station, point: Point, new_source: SourceFile | None) -> None:
    """A mark that someone has taken out of the control stays out."""
    if "kind" in station.recorded and station.kind != Station.Kind.CONTROL:
        return
    if new_source:
        station.source, station.line, station.recorded = new_source, point.origin.line, {}
    for field, new in zip(_MERGED, _values(point), strict=True):
        if getattr(station, field) != new:
            station.release(field)
            setattr(station, field, new)
