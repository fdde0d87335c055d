"""Stored rows -> Survey and Options."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, cast

from traverses.engine.options import Method, NodeWeights, Options
from traverses.engine.problems import Origin, Problem, Refusal, problem
from traverses.engine.survey import Point, Survey, merge
from traverses.formats import records
from traverses.formats.stored_run import Input
from traverses.models import Computation, ObservationSet, Project, SheetRow, Sight, Station

Overrides = Mapping[str, Mapping[str, float]]
"""Values to try in place of the stored ones, by row key and field."""

STATIONS = "stations"


def row_key(holder: int | str, row_id: int) -> str:
    """`holder` is the observation set's id, or STATIONS."""
    return f"{holder}:{row_id}"


def load_input(computation: Computation, overrides: Overrides | None = None) -> Input:
    project = computation.project
    method = cast(Method, computation.method) or None
    options = Options(
        method=method,
        route=() if method == "node" else tuple(computation.route),
        precision=project.precision,
        rule=project.rule,
        schmid_split=computation.schmid_split or None if method == "schmid" else None,
        node_weights=cast(NodeWeights, computation.node_weights),
    )
    return Input(load_survey(project, list(computation.sets.all()), overrides or {}), options)


def load_survey(project: Project, sets: Sequence[ObservationSet], overrides: Overrides) -> Survey:
    """Return the sets' observations with the stations that they name, or refuse with all the faults of the rows."""
    sights = _records(Sight, records.SightRecord, sets, overrides)
    sheets = _records(SheetRow, records.SheetRecord, sets, overrides)
    surveys: list[Survey] = []
    faults: list[Problem] = []
    for one in sets:
        if one.pk in sheets:
            faults += records.sheet_faults(sheets[one.pk])
            surveys.append(replace(records.sheet_survey(sheets[one.pk]), units=one.units))
        elif one.pk in sights:
            faults += records.sight_faults(sights[one.pk])
            surveys.append(replace(records.field_book_survey(sights[one.pk]), units=one.units))
    survey = merge(surveys)
    named = {name for sight in survey.sights for name in sight[:2]}.union(*(o.at for o in survey.observations))
    points = tuple(point for point in load_points(project) if point.name in named)
    for point in points:
        if (point.east is None) != (point.north is None):
            lacking = "east" if point.east is None else "north"
            faults.append(problem("half_a_point", point.origin, point=point.name, column=lacking))
    if faults:
        raise Refusal(faults)
    return replace(survey, points=points)


def load_points(project: Project) -> list[Point]:
    rows = project.stations.values_list("pk", "source__name", "line", "kind", "name", "east", "north", "height")
    return [
        Point(
            *(name, east, north, height),
            Origin(file or "the project's stations", line, row_key(STATIONS, pk)),
            "fixed" if kind == Station.Kind.CONTROL else "new",
        )
        for pk, file, line, kind, name, east, north, height in rows
    ]


def _records(
    model: type[Sight] | type[SheetRow], record: Any, sets: Sequence[ObservationSet], overrides: Overrides
) -> dict[int, list[Any]]:
    names = {one.pk: one.name for one in sets}
    rows = model.objects.filter(observation_set__in=sets).values_list(
        "observation_set", "pk", "line", *record._fields[:-1]
    )
    found: dict[int, list[Any]] = {}
    for set_id, group in groupby(rows, key=lambda row: row[0]):
        found[set_id] = []
        for _, pk, line, *values in group:
            one = record(*values, Origin(names[set_id], line, row_key(set_id, pk)))
            found[set_id].append(one._replace(**overrides[one.origin.key]) if one.origin.key in overrides else one)
    return found
