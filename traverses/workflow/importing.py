"""Store what was read from files: all of it, or nothing."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

import msgspec
from django.conf import settings
from django.utils import translation

from traverses.engine.problems import Origin, Problem, Refusal, problem
from traverses.engine.survey import Observation, Sight, Survey
from traverses.formats.cycles import without_cycle_collection
from traverses.formats.tables import Table
from traverses.models import Computation, Job, ObservationSet, Project, SourceFile, User
from traverses.workflow.history import Action, record
from traverses.workflow.imported_points import conflicts, store_points
from traverses.workflow.inserting import insert
from traverses.workflow.jobs import start_job
from traverses.workflow.loading import NETWORK_FIELDS, SHEET_FIELDS, SIGHT_VALUES
from traverses.workflow.progress import Progress
from traverses.workflow.projects import changing, locked, next_set_number
from traverses.workflow.recipes import computation_for
from traverses.workflow.running import queue_run
from traverses.workflow.uploads import Choices, Upload, read_uploads

Kind = ObservationSet.Kind


class Imported(NamedTuple):
    sets: list[ObservationSet]
    computation: Computation | None
    """The one to run now."""


def repetitions(project: Project, uploads: Sequence[Upload]) -> list[Problem]:
    """Warn of observations that the project already has: computed together, they would count twice."""
    known = dict(project.files.filter(sets__isnull=False).values_list("checksum", "name"))
    return [problem("imported_before", Origin(u.name), name=known[u.checksum]) for u in uploads if u.checksum in known]


def start_import(
    *, project: Project, user: User, contents: Mapping[bytes, str], choices: Choices, compute: bool = False
) -> Imported | Job:
    """Import small files at once, which may raise a Refusal. Hand large ones to a worker, which also computes."""
    if sum(map(len, contents)) <= settings.LARGEST_IMPORT_IN_REQUEST:
        uploads = read_uploads(contents, choices, project.units)
        with changing(project):
            sets = import_files(project=project, user=user, uploads=uploads)
            return Imported(sets, _computation_after(project, user, sets) if compute else None)
    with locked(project):
        job = Job(project=project, user=user, kind=Job.Kind.IMPORT, title=", ".join(contents.values()))
        parameters = {"choices": dict(choices), "compute": compute, "language": translation.get_language()}
        return start_job(job, parameters, files=contents)


def import_and_queue(
    *, project: Project, user: User, uploads: Sequence[Upload], compute: bool, progress: Progress
) -> None:
    with changing(project):
        sets = import_files(project=project, user=user, uploads=uploads)
        outcome: dict[str, Any] = {"sets": [held.pk for held in sets]}
        if compute and (computation := _computation_after(project, user, sets)):
            outcome |= {"computation": computation.pk, "job": queue_run(computation=computation, user=user).pk}
        progress.finish(**outcome)


def _computation_after(project: Project, user: User, sets: Sequence[ObservationSet]) -> Computation | None:
    """Control that comes after its field book completes the computation that was waiting for it."""
    if not sets and (computation := project.computations.last()):
        return computation
    sets = sets or list(project.sets.all())
    return computation_for(project=project, user=user, sets=sets) if sets else None


@without_cycle_collection()
def import_files(*, project: Project, user: User, uploads: Sequence[Upload]) -> list[ObservationSet]:
    with changing(project):
        if faults := [*(fault for upload in uploads for fault in upload.faults), *conflicts(project, uploads)]:
            raise Refusal(faults)
        sets: list[ObservationSet] = []
        for upload in uploads:
            source = project.files.create(
                name=upload.name, content=upload.content, checksum=upload.checksum, uploaded_by=user
            )
            changes = store_points(source, upload)
            sets += _store_field_file(source, upload, upload.survey) if upload.survey else ()
            sets += (held for read in upload.tables for held in _store_table(source, read.table))
            record(project, user, Action.IMPORTED, upload.name, changes)
    return sets


def _store_table(source: SourceFile, table: Table) -> Iterator[ObservationSet]:
    held = ObservationSet(name=table.grid.file, angle_unit=table.units.angle, length_unit=table.units.length)
    held.stated = msgspec.to_builtins({"warnings": table.warnings} if table.warnings else {})
    if table.sheet:
        rows = [(record.origin.line, *record[: len(SHEET_FIELDS)]) for record in table.sheet]
        yield _store_set(source, held, Kind.SHEET, SHEET_FIELDS, rows)
    elif table.sights:
        labels = (record.set for record in table.sights)
        yield _store_sights(source, held, table.survey().sights, labels)


def _store_field_file(source: SourceFile, upload: Upload, survey: Survey) -> Iterator[ObservationSet]:
    """What concerns the file as a whole goes with its first set."""
    stated = {field: value for field in ("routes", "warnings", "network") if (value := getattr(survey, field))}
    edits = [
        one._replace(origin=one.origin._replace(key=f"{upload.prefix}:{n}"))
        for n, one in enumerate(upload.edits.amendments())
    ]
    whole = {"stated": msgspec.to_builtins(stated), "edits": msgspec.to_builtins(edits)}
    named = {"name": upload.name, "angle_unit": survey.units.angle, "length_unit": survey.units.length}
    if survey.sights:
        labels = (str(sight.setup + 1) for sight in survey.sights)
        yield _store_sights(source, ObservationSet(**named, **whole), survey.sights, labels)
        whole = {}
    if survey.observations:
        rows = list(map(_observation_values, survey.observations))
        yield _store_set(source, ObservationSet(**named, **whole), Kind.NETWORK, NETWORK_FIELDS, rows)


def _observation_values(one: Observation) -> tuple[Any, ...]:
    station, *others = one.at
    backsight, target = ["", "", *others][-2:]
    return (one.origin.line, one.kind, station, backsight, target, one.value, *one[4:8], json.dumps(one.correlations))


def _store_sights(
    source: SourceFile, held: ObservationSet, sights: Sequence[Sight], labels: Iterable[str]
) -> ObservationSet:
    fields = ("station", "target", *SIGHT_VALUES)
    values = attrgetter(*fields)
    rows = [(sight.origin.line, label, *values(sight)) for sight, label in zip(sights, labels, strict=True)]
    return _store_set(source, held, Kind.FIELD_BOOK, ("set", *fields), rows)


def _store_set(
    source: SourceFile, held: ObservationSet, kind: Kind, fields: Sequence[str], rows: Sequence[Sequence[Any]]
) -> ObservationSet:
    """Each row starts with its line."""
    held.project, held.source, held.kind, held.name = source.project, source, kind, held.name[:255]
    held.number, held.last_row_number = next_set_number(source.project), len(rows)
    held.save()
    numbered = ((number, number, *row) for number, row in enumerate(rows, 1))
    insert(held.row_model, ("number", "position", "line", *fields), numbered, observation_set_id=held.pk)
    return held
