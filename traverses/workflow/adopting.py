"""Make approved coordinates the control of later computations. Plan and height are adopted each by itself."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from traverses.engine.problems import refusal
from traverses.engine.result import AdjustedPoint
from traverses.engine.side_points import side_points
from traverses.models import Project, Run, Station, User
from traverses.reports.exports.content import is_local
from traverses.reports.settings import Change, changes_between
from traverses.workflow.amending import describe_station
from traverses.workflow.history import Action, record
from traverses.workflow.permissions import require_supervisor
from traverses.workflow.projects import changing
from traverses.workflow.reviewing import approval_of
from traverses.workflow.stored_words import OF_A_RUN

_SAME, _MOST_LISTED = 0.00005, 100
_GIVEN = (Station.Kind.CONTROL, Station.Kind.WEIGHTED, Station.Kind.CHECK)
_SET = ("east", "north", "height", "kind", "height_kind", "adopted_from", "adoption", "recorded")


class Part(NamedTuple):
    coordinates: tuple[str, ...]
    kind: str


PLAN, HEIGHT = Part(("east", "north"), "kind"), Part(("height",), "height_kind")


def adopt(*, run: Run, user: User, project: Project, names: Sequence[str] = ()) -> int:
    """Return the number of points. `project` is the one that receives them."""
    require_supervisor(user)
    if not approval_of(run):
        raise refusal("not_approved")
    if project.epsg != run.epsg:
        raise refusal("other_system")
    source = OF_A_RUN.format(name=f"{run.computation.project}, {run.computation}", number=run.number)
    with changing(project):
        stations = {station.name: station for station in project.stations.all()}
        # A later run of the same computation replaces what was adopted from an earlier one, and never the reverse.
        replaced = set(run.computation.runs.filter(number__lte=run.number).values_list("pk", flat=True))
        parts = _parts(run, project, [one for one in stations.values() if _is_given(one, PLAN, replaced)])
        points = _chosen(run, names, stations, replaced)
        if conflicts := tuple(p.name for p in points if _contradicts(stations.get(p.name), p, parts, replaced)):
            raise refusal("adoption_conflict", points=conflicts)
        adopted: list[Station] = []
        changes: list[Change] = []
        for point in points:
            station = stations.get(point.name) or Station(project=project, name=point.name, kind=Station.Kind.NEW)
            old = describe_station(project, station) if station.pk and len(changes) < _MOST_LISTED else {}
            open_parts = [p for p in parts if _values(point, p) and not _is_given(station, p, replaced)]
            if open_parts:
                adopted.append(_adopted(station, point, open_parts, run, source))
                changes += (
                    changes_between(old, describe_station(project, station)) if len(changes) < _MOST_LISTED else []
                )
        if not adopted:
            raise refusal("nothing_to_adopt")
        Station.objects.bulk_update([one for one in adopted if one.pk], _SET, batch_size=200)
        Station.objects.bulk_create([one for one in adopted if not one.pk])
        record(project, user, Action.ADOPTED, source, changes)
    return len(adopted)


def _parts(run: Run, project: Project, control: Sequence[Station]) -> list[Part]:
    """An arbitrary origin or north must not be mixed with true ones."""
    if is_local(run.result) and (project.epsg or control):
        raise refusal("adoption_local")
    return [PLAN] if any(warning.code == "local_heights" for warning in run.result.warnings) else [PLAN, HEIGHT]


def _chosen(run: Run, names: Sequence[str], stations: dict[str, Station], replaced: set[int]) -> list[AdjustedPoint]:
    """With no names, every new point but the side shots. A free network's control is not new."""
    computed = {point.name: point for point in run.result.points if not point.fixed}
    if unknown := tuple(name for name in names if name not in computed):
        raise refusal("not_in_result", points=unknown)
    if names:
        return [computed[name] for name in dict.fromkeys(names)]
    unchecked = side_points(run.result)

    def is_new(point: AdjustedPoint) -> bool:
        is_control = point.name in stations and any(
            _is_given(stations[point.name], p, replaced) for p in (PLAN, HEIGHT)
        )
        return point.role in ("station", "node") or (point.role == "datum" and not is_control)

    return [point for point in computed.values() if is_new(point) and point.name not in unchecked]


def _values(holder: Station | AdjustedPoint, part: Part) -> list[float]:
    return [value for field in part.coordinates if (value := getattr(holder, field)) is not None]


def _is_given(station: Station, part: Part, replaced: set[int]) -> bool:
    is_replaceable = station.adopted_from_id in replaced and part.kind in station.adoption["before"]
    return (
        bool(_values(station, part)) and (getattr(station, part.kind) or station.kind) in _GIVEN and not is_replaceable
    )


def _contradicts(station: Station | None, point: AdjustedPoint, parts: Sequence[Part], replaced: set[int]) -> bool:
    def gaps(known: Station) -> Iterator[float]:
        for part in (part for part in parts if _is_given(known, part, replaced)):
            yield from (a - b for a, b in zip(_values(known, part), _values(point, part), strict=False))

    return bool(station and math.hypot(*gaps(station)) > _SAME)


def _adopted(station: Station, point: AdjustedPoint, parts: Sequence[Part], run: Run, source: str) -> Station:
    is_same_computation = station.adopted_from and station.adopted_from.computation_id == run.computation_id
    before: dict[str, Any] = station.adoption["before"] if is_same_computation else {}
    existed = station.adoption["existed"] if is_same_computation else station.pk is not None
    if PLAN in parts and station.height is not None:
        # A height that is not adopted keeps its kind.
        station.height_kind = station.height_kind or station.kind
    for part in parts:
        for field in (*part.coordinates, part.kind):
            before.setdefault(field, getattr(station, field))
            setattr(station, field, Station.Kind.CONTROL if field == part.kind else getattr(point, field))
            station.recorded.pop(field, None)
    station.height_kind = "" if station.height_kind == station.kind else station.height_kind
    station.adopted_from, station.adoption = run, {"source": source, "existed": existed, "before": before}
    return station
