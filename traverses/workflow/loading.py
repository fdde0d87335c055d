"""Stored rows -> Survey and Options."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

import msgspec

from traverses.engine.options import Exclusion, Method, NodeWeights, Options
from traverses.engine.problems import Origin, Problem, Refusal, problem
from traverses.engine.survey import Observation, Point, Role, Survey, merge, observed_names
from traverses.engine.survey import Sight as SightValues
from traverses.formats import records
from traverses.formats.cycles import without_cycle_collection
from traverses.formats.stored_run import Input
from traverses.models import Computation, ObservationSet, Project, RecordedRow, Station
from traverses.models.observations import STATIONS
from traverses.workflow.stored_words import TYPED_STATIONS

Overrides = Mapping[str, Mapping[str, float]]
"""Values to try in place of the stored ones, by row key and field."""

SIGHT_VALUES = tuple(field for field in SightValues._fields[2:] if field not in ("setup", "origin"))
"""What a stored sight and the engine's have in common, after station and target."""
_STATION_FIELDS = ("name", "source__name", "line", "east", "north", "height", "kind", "height_kind")
_MOST_PARAMETERS = 900
SHEET_FIELDS = ("station", "angle", "distance", "bearing")
NETWORK_FIELDS = ("kind", "station", "backsight", "target", "value", *Observation._fields[4:])


def find_row(project: Project, key: str) -> Station | RecordedRow | None:
    holder, _, rest = key.partition(":")
    if holder == STATIONS:
        return project.stations.filter(name=rest).first()
    if not all(part.isascii() and part.isdecimal() and len(part) < 10 for part in (holder, rest)):
        return None
    held = project.sets.filter(number=int(holder)).first()
    return held.rows.filter(number=int(rest)).first() if held else None


def load_options(computation: Computation) -> Options:
    project = computation.project
    method = cast(Method, computation.method) or None
    is_rigorous = method in (None, "least-squares")
    return Options(
        method=method,
        route=() if method in ("node", "least-squares") else tuple(computation.route),
        precision=project.precision,
        rule=project.rule,
        schmid_split=computation.schmid_split or None if method == "schmid" else None,
        node_weights=cast(NodeWeights, computation.node_weights),
        roles=tuple(sorted(computation.roles.items())),
        control_role=cast(Role, computation.control_role) if is_rigorous else "fixed",
        control_sd=computation.control_sd,
        exclusions=msgspec.convert(computation.exclusions, tuple[Exclusion, ...]),
        robust=computation.robust and is_rigorous,
        reweight=computation.reweight and is_rigorous,
        reduction=project.reduction,
    )


@without_cycle_collection()
def load_input(computation: Computation, overrides: Overrides | None = None) -> Input:
    """Return the sets' observations with the stations that they name, or refuse with all the faults of the rows."""
    faults: list[Problem] = []
    survey = merge([part for held in computation.sets.all() for part in _survey_of(held, overrides or {}, faults)])
    named = observed_names(survey)
    points = tuple(point for point in load_points(computation.project, computation) if point.name in named)
    for point in points:
        if (point.east is None) != (point.north is None):
            lacking = "east" if point.east is None else "north"
            faults.append(problem("half_a_point", point.origin, point=point.name, column=lacking))
    if faults:
        raise Refusal(faults)
    options = load_options(computation)
    roles = tuple(role for role in options.roles if role[0] in named)
    return Input(replace(survey, points=points), replace(options, roles=roles))


def role_of(kind: str) -> Role:
    return "fixed" if kind == Station.Kind.CONTROL else cast(Role, kind)


def kind_of(role: Role) -> str:
    return Station.Kind.CONTROL.value if role == "fixed" else role


def load_points(project: Project, computation: Computation | None = None) -> list[Point]:
    """A computation never takes its own result as control: it sees an adopted point as it was before."""
    own = project.stations.filter(adopted_from__computation=computation) if computation else project.stations.none()
    adoptions = dict(own.values_list("name", "adoption"))
    stored = project.stations.values_list(*_STATION_FIELDS)
    rows = filter(None, (_before(row, adoptions[row[0]]) if row[0] in adoptions else row for row in stored))
    return _points(rows)


def load_named_points(project: Project, names: Collection[str]) -> list[Point]:
    if len(names) > _MOST_PARAMETERS:
        return [point for point in load_points(project) if point.name in names]
    return _points(project.stations.filter(name__in=names).values_list(*_STATION_FIELDS))


def _before(row: Sequence[Any], adoption: Mapping[str, Any]) -> Sequence[Any] | None:
    values = dict(zip(_STATION_FIELDS, row, strict=True))
    if values["height"] is not None:
        values["height_kind"] = values["height_kind"] or values["kind"]
    values |= adoption["before"]
    values["height_kind"] = "" if values["height_kind"] == values["kind"] else values["height_kind"]
    is_empty = values["east"] is None and values["height"] is None
    return None if is_empty and not adoption["existed"] else tuple(values.values())


def _points(rows: Iterable[Sequence[Any]]) -> list[Point]:
    return [
        Point(
            *(name, east, north, height, Origin(file or TYPED_STATIONS, line, f"{STATIONS}:{name}")),
            *(role_of(kind), role_of(height_kind) if height_kind else None),
        )
        for name, file, line, east, north, height, kind, height_kind in rows
    ]


def _survey_of(held: ObservationSet, overrides: Overrides, faults: list[Problem]) -> Iterator[Survey]:
    """Yield nothing for an empty set."""
    if held.kind == ObservationSet.Kind.SHEET:
        sheet = [records.SheetRecord._make((*row, origin)) for origin, row in _rows(held, SHEET_FIELDS, overrides)]
        faults += records.sheet_faults(sheet) if sheet else ()
        survey = records.sheet_survey(sheet)
        is_empty = not sheet
    elif held.kind == ObservationSet.Kind.NETWORK:
        survey = Survey(observations=tuple(_observations(held, overrides)))
        is_empty = not survey.observations
    else:
        survey = Survey(sights=tuple(_sights(held, overrides, faults)))
        is_empty = not survey.sights
    if not is_empty:
        stated = msgspec.convert(held.stated, Survey)
        yield replace(survey, units=held.units, **{field: getattr(stated, field) for field in held.stated})


def _rows(held: ObservationSet, fields: Sequence[str], overrides: Overrides) -> Iterator[tuple[Origin, Sequence[Any]]]:
    name, prefix = held.name, f"{held.number}:"
    for row in held.rows.values_list("number", "line", *fields):
        key = f"{prefix}{row[0]}"
        values = row[2:]
        if key in overrides:
            values = tuple(overrides[key].get(field, value) for field, value in zip(fields, values, strict=True))
        yield Origin(name, row[1], key), values


def _sights(held: ObservationSet, overrides: Overrides, faults: list[Problem]) -> Iterator[SightValues]:
    """Consecutive rows of one station are one set-up, unless their set differs."""
    setup, current = -1, None
    cut = SightValues._fields.index("origin")
    for origin, row in _rows(held, ("set", "station", "target", *SIGHT_VALUES), overrides):
        if row[:2] != current:
            setup, current = setup + 1, row[:2]
        sight = SightValues._make((row[1], row[2], setup, *row[3:cut], origin, *row[cut:]))
        if sight.station == sight.target:
            faults.append(problem("sight_to_itself", origin, point=sight.station))
        elif sight[3:7] == (None, None, None, None) and sight.height_difference is None:
            faults.append(problem("sight_empty", origin, station=sight.station, target=sight.target))
        yield sight


def _observations(held: ObservationSet, overrides: Overrides) -> Iterator[Observation]:
    for origin, (kind, *names, value, setup, sd, below, above, correlations) in _rows(held, NETWORK_FIELDS, overrides):
        at = tuple(filter(None, names))
        yield Observation(kind, at, value, origin, setup, sd, below, above, tuple(correlations))
