"""Typing and correcting stations and rows. The value as first recorded is always kept."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import msgspec
from django.db.models import F, Max
from django.utils.translation import gettext_noop

from traverses.engine.problems import Origin, refusal
from traverses.engine.survey import Point, unique_points
from traverses.models import NetworkRow, ObservationSet, Project, RecordedRow, Sight, SourceFile, Station, User
from traverses.reports.amendments import FIELD_NAMES, Amendment
from traverses.reports.settings import Change
from traverses.workflow.amending import shown, shown_values
from traverses.workflow.history import Action, record
from traverses.workflow.loading import kind_of, load_named_points
from traverses.workflow.projects import changing, next_set_number
from traverses.workflow.stored_words import OF_A_ROW

COORDINATES = ("east", "north", "height")
_NAMES = ("name", "station", "target")
_REMARKS = ("description", "code")


def _subject(row: Station | RecordedRow) -> str:
    if isinstance(row, Station):
        return row.name
    name = row.observation_set.name
    return OF_A_ROW.format(name=name, number=row.line, row=row) if row.line else f"{name}: {row}"


def correct(project: Project, user: User, row: Station | RecordedRow, field: str, value: Any, reason: str = "") -> None:
    """Set one value. Call it while `changing` the project."""
    old, subject = getattr(row, field), _subject(row)
    if old == value:
        return
    was_recorded = old not in (None, "") or row.line is not None
    if was_recorded and field not in _REMARKS and row.recorded.setdefault(field, old) == value:
        del row.recorded[field]
    if field in _NAMES:
        _refuse_if_excluded(project, row)
    if isinstance(row, Station):
        row.release(field)
        if field == "name":
            _carry_roles(project, old, value)
    setattr(row, field, value)
    row.reason = reason
    row.save()
    change = Change(FIELD_NAMES[field], *(shown(project, row, field, one) for one in (old, value)))
    record(project, user, Action.CHANGED, subject, [change], reason)


def _refuse_if_excluded(project: Project, row: Station | RecordedRow) -> None:
    """An exclusion hangs on its row and its names. Without them, the other face would quietly count again."""
    for name, exclusions in project.computations.exclude(exclusions=[]).values_list("name", "exclusions"):
        if any(exclusion[3] == row.key for exclusion in exclusions):
            raise refusal("row_excluded", computation=name)


def _carry_roles(project: Project, old: str, new: str) -> None:
    for computation in project.computations.exclude(roles={}):
        if old in computation.roles:
            computation.roles[new] = computation.roles.pop(old)
            computation.save(update_fields=["roles"])


def change_value(
    *,
    project: Project,
    user: User,
    row: Station | RecordedRow,
    field: str,
    value: Any,
    seen: str,
    as_text: Callable[[Any], str],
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
        correct(project, user, row, field, value)
        if isinstance(row, Sight | NetworkRow) and row.station in (row.target, getattr(row, "backsight", None)):
            raise refusal("sight_to_itself", point=row.station)


def _record_row(project: Project, user: User, action: Action, row: Station | RecordedRow) -> None:
    values = shown_values(project, row).items()
    changes = (Change(what, *(("", text) if action == Action.CREATED else (text, ""))) for what, text in values)
    record(project, user, action, _subject(row), changes)


def add_station(*, project: Project, user: User, values: Mapping[str, Any]) -> Station:
    with changing(project):
        if project.stations.filter(name=values["name"]).exists():
            raise refusal("name_taken", point=values["name"])
        station = project.stations.create(**values)
        _record_row(project, user, Action.CREATED, station)
    return station


def create_set(*, project: Project, user: User, kind: str, name: str = "") -> ObservationSet:
    with changing(project):
        name = name or f"{ObservationSet.Kind(kind).label} {project.sets.filter(kind=kind).count() + 1}"
        units = {"angle_unit": project.angle_unit, "length_unit": project.length_unit}
        record(project, user, Action.CREATED, name)
        return project.sets.create(number=next_set_number(project), name=name, kind=kind, **units)


def create_field_book(
    *, project: Project, user: User, name: str, sights: Sequence[Mapping[str, Any]]
) -> ObservationSet:
    with changing(project):
        created = create_set(project=project, user=user, kind=ObservationSet.Kind.FIELD_BOOK, name=name)
        for values in sights:
            add_row(observation_set=created, user=user, values=values)
    return created


def rename_set(*, observation_set: ObservationSet, user: User, name: str) -> None:
    with changing(observation_set.project):
        change = Change(gettext_noop("Name"), observation_set.name, name)
        record(observation_set.project, user, Action.CHANGED, observation_set.name, [change])
        observation_set.name = name
        observation_set.save(update_fields=["name"])


def add_row(
    *, observation_set: ObservationSet, user: User, values: Mapping[str, Any], before: int | None = None
) -> RecordedRow:
    """Append a row, or insert it before the row of that id. A sheet's coordinates go to the stations."""
    project, rows = observation_set.project, observation_set.rows
    with changing(project):
        if any(values.get(name) is not None for name in COORDINATES):
            _give_coordinates(project, user, values)
        position = rows.filter(pk=before).values_list("position", flat=True).first() if before else None
        if position is None:
            last = rows.aggregate(last=Max("position"))["last"]
            position = 0 if last is None else last + 1
        rows.filter(position__gte=position).update(position=F("position") + 1)
        project.sets.filter(pk=observation_set.pk).update(last_row_number=F("last_row_number") + 1)
        observation_set.refresh_from_db(fields=["last_row_number"])
        own = {name: value for name, value in values.items() if name not in COORDINATES}
        if own.get("set") == "":
            own["set"] = _set_around(observation_set, position, own["station"])
        row: RecordedRow = observation_set.row_model.objects.create(
            observation_set=observation_set, number=observation_set.last_row_number, position=position, **own
        )
        _record_row(project, user, Action.CREATED, row)
    return row


def _neighbours(held: ObservationSet, position: int) -> tuple[Sight | None, Sight | None]:
    return held.rows.filter(position__lt=position).last(), held.rows.filter(position__gt=position).first()


def _set_around(held: ObservationSet, position: int, station: str) -> str:
    """A row without a set joins the set-up that it is typed into, and does not cut it in two."""
    return next((row.set for row in _neighbours(held, position) if row and row.station == station), "")


def _keep_setups_apart(gone: Sight) -> None:
    """Two set-ups on one station must not share a circle because the last row between them is deleted."""
    before, after = _neighbours(gone.observation_set, gone.position)
    if (
        not before
        or not after
        or not (before.station, before.set) == (after.station, after.set) != (gone.station, gone.set)
    ):
        return
    later = gone.observation_set.rows.filter(position__gt=gone.position)
    end = later.exclude(station=after.station, set=after.set).first()
    (later.filter(position__lt=end.position) if end else later).update(set=f"{after.set[:90]}+")


def _give_coordinates(project: Project, user: User, values: Mapping[str, Any]) -> None:
    """They make the station control, in place of any approximate or listed ones."""
    typed = Point(values["station"], values.get("east"), values.get("north"), values.get("height"))
    [merged] = unique_points([*load_named_points(project, [typed.name]), typed])
    station = project.stations.get_or_create(name=typed.name)[0]
    kinds = {"kind": kind_of(merged.role), "height_kind": kind_of(merged.height_role) if merged.height_role else ""}
    for name, value in (dict(zip(COORDINATES, merged[1:4], strict=True)) | kinds).items():
        correct(project, user, station, name, value)


def delete_row(*, project: Project, user: User, row: Station | RecordedRow) -> None:
    """Earlier runs keep their own copy, and the original file stays."""
    with changing(project):
        _record_row(project, user, Action.DELETED, row)
        _refuse_if_excluded(project, row)
        if isinstance(row, NetworkRow):
            _refuse_if_correlated(row)
        if isinstance(row, Sight):
            _keep_setups_apart(row)
        if row.line is not None:
            _note_deletion(project, row)
        row.delete()


def _note_deletion(project: Project, row: Station | RecordedRow) -> None:
    held: ObservationSet | SourceFile
    if isinstance(row, Station):
        held = project.files.defer("content").get(pk=row.source_id or 0)
    else:
        held = project.sets.get(pk=row.observation_set_id)
    old = "; ".join(shown_values(project, row).values())
    held.edits.append(msgspec.to_builtins(Amendment(Origin("", row.line, row.key), str(row), "row", old, "")))
    held.save(update_fields=["edits"])


def _refuse_if_correlated(row: NetworkRow) -> None:
    """Correlations count the rows that follow, so a gap would hand them to other observations."""
    earlier = row.observation_set.rows.filter(position__lt=row.position).exclude(correlations=[])
    reaches = (position + len(found) for position, found in earlier.values_list("position", "correlations"))
    if row.correlations or any(reach >= row.position for reach in reaches):
        raise refusal("row_correlated")


def delete_set(*, observation_set: ObservationSet, user: User) -> None:
    with changing(observation_set.project):
        record(observation_set.project, user, Action.DELETED, observation_set.name)
        observation_set.delete()
