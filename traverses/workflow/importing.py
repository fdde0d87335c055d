"""Store what was read from files: all of it, or nothing."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from traverses.engine.problems import Origin, Problem, Refusal, problem
from traverses.engine.survey import unique_points
from traverses.formats.tables import Table
from traverses.models import ObservationSet, Project, SourceFile, Station, User
from traverses.workflow.loading import load_points
from traverses.workflow.projects import changing


@dataclass
class Upload:
    name: str
    content: bytes
    tables: list[Table] = field(default_factory=list)
    faults: Sequence[Problem] = ()
    """What kept the file from being cut into tables."""

    @property
    def all_faults(self) -> list[Problem]:
        return [*self.faults, *(fault for table in self.tables for fault in table.faults)]

    @property
    def checksum(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


def conflicts(project: Project, uploads: Sequence[Upload]) -> Sequence[Problem]:
    """Return the points that have other coordinates in the project, or in another of the files."""
    tables = [table for upload in uploads for table in upload.tables if not table.faults]
    try:
        unique_points([*load_points(project), *(point for table in tables for point in table.points_given())])
    except Refusal as refused:
        return refused.problems
    return ()


def repetitions(project: Project, uploads: Sequence[Upload]) -> list[Problem]:
    """Warn of observations that the project already has: computed together, they would count twice."""
    known = dict(project.files.filter(sets__isnull=False).values_list("checksum", "name"))
    return [problem("imported_before", Origin(u.name), name=known[u.checksum]) for u in uploads if u.checksum in known]


def import_files(*, project: Project, user: User, uploads: Sequence[Upload]) -> list[ObservationSet]:
    with changing(project):
        faults = [fault for upload in uploads for fault in upload.all_faults]
        if faults := [*faults, *conflicts(project, uploads)]:
            raise Refusal(faults)
        sets = []
        for upload in uploads:
            source = project.files.create(
                name=upload.name, content=upload.content, checksum=upload.checksum, uploaded_by=user
            )
            for table in upload.tables:
                _store_points(project, source, table)
                if table.sights or table.sheet:
                    sets.append(_store_set(project, source, table))
    return sets


def _store_points(project: Project, source: SourceFile, table: Table) -> None:
    stations = {station.name: station for station in project.stations.all()} if table.points else {}
    added = []
    for point in table.points:
        if point.name not in stations:
            stations[point.name] = Station(project=project, name=point.name, source=source, line=point.origin.line)
            added.append(stations[point.name])
        station = stations[point.name]
        lacking = [name for name in ("east", "north", "height", "description") if getattr(station, name) in (None, "")]
        filled = [name for name in lacking if getattr(point, name) not in (None, "")]
        for name in filled:
            setattr(station, name, getattr(point, name))
        if station.pk and filled:
            station.save(update_fields=filled)
    Station.objects.bulk_create(added)


def _store_set(project: Project, source: SourceFile, table: Table) -> ObservationSet:
    stored = project.sets.create(
        name=table.grid.file[:255],
        kind=str(table.kind),
        source=source,
        angle_unit=table.units.angle,
        length_unit=table.units.length,
    )
    model: Any = stored.row_model
    model.objects.bulk_create(
        model(observation_set=stored, position=position, line=values.pop("origin").line, **values)
        for position, values in enumerate(record._asdict() for record in table.sights or table.sheet)
    )
    return stored
