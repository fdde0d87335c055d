"""Find where a computation's data is no longer what was recorded."""

from collections.abc import Iterator, Mapping, Set
from typing import Any

import msgspec

from traverses.engine.problems import Origin
from traverses.engine.units import Units
from traverses.formats.formatting import Formatter
from traverses.models import Computation, NetworkRow, ObservationSet, Project, RecordedRow, SourceFile, Station
from traverses.reports.amendments import FIELD_NAMES, Amendment, value_text
from traverses.reports.settings import COORDINATES_OF, ROLE_OF
from traverses.workflow.loading import find_row
from traverses.workflow.stored_words import TYPED_STATIONS, in_english


@in_english()
def shown(project: Project, row: Station | RecordedRow, field: str, value: Any) -> str:
    """To be stored, in the units of its record. Coordinates are east and north, whatever the axes."""
    units = project.units if isinstance(row, Station) else row.observation_set.units
    quantity = row.kind if isinstance(row, NetworkRow) and field in ("value", "sd") else field
    return value_text(quantity, value, Formatter(Units(units.angle, units.length)))


def shown_values(project: Project, row: Station | RecordedRow) -> dict[str, str]:
    values = {field: getattr(row, field, None) for field in FIELD_NAMES if field != "setup"}
    return {FIELD_NAMES[f]: shown(project, row, f, value) for f, value in values.items() if value not in (None, "")}


def describe_station(project: Project, station: Station) -> dict[str, str]:
    place = (shown(project, station, field, getattr(station, field)) for field in ("east", "north", "height"))
    return {
        COORDINATES_OF.format(point=station.name): "; ".join(filter(None, place)),
        ROLE_OF.format(point=station.name): station.kind,
    }


def amendments_of(computation: Computation, named: Set[str]) -> Iterator[Amendment]:
    """`named` are the points that it observes."""
    project = computation.project
    for held in computation.sets.all():
        for edit in msgspec.convert(held.edits, list[Amendment]):
            yield edit._replace(origin=edit.origin._replace(file=held.name))
        for row in held.rows.exclude(recorded={}):
            row.observation_set = held
            yield from _of_row(project, row, Origin(held.name, row.line, row.key))
        for row in held.rows.filter(line=None) if held.source_id else ():
            row.observation_set = held
            typed = "; ".join(shown_values(project, row).values())
            yield Amendment(Origin(held.name, None, row.key), str(row), "row", "", typed, row.reason)
    for name, edits in project.files.exclude(edits=[]).values_list("name", "edits"):
        deleted = (edit for edit in msgspec.convert(edits, list[Amendment]) if edit.subject in named)
        yield from (edit._replace(origin=edit.origin._replace(file=name)) for edit in deleted)
    for station in project.stations.exclude(recorded={}).select_related("source").defer("source__content"):
        if station.name in named:
            file = station.source.name if station.source else TYPED_STATIONS
            yield from _of_row(project, station, Origin(file, station.line, station.key))


def _of_row(project: Project, row: Station | RecordedRow, origin: Origin) -> Iterator[Amendment]:
    for field, first in row.recorded.items():
        old, new = (shown(project, row, field, value) for value in (first, getattr(row, field)))
        yield Amendment(origin, str(row), field, old, new, row.reason)


def keep_reasons(project: Project, reasons: Mapping[str, str]) -> None:
    """So that the next submission need not ask again."""
    for key, reason in reasons.items():
        if row := find_row(project, key):
            row.reason = reason
            row.save(update_fields=["reason"])
    holders: list[ObservationSet | SourceFile] = [
        *project.sets.exclude(edits=[]),
        *project.files.exclude(edits=[]).defer("content"),
    ]
    for held in holders:
        edits = msgspec.convert(held.edits, list[Amendment])
        held.edits = msgspec.to_builtins(
            [one._replace(reason=reasons.get(one.origin.key, one.reason)) for one in edits]
        )
        held.save(update_fields=["edits"])
