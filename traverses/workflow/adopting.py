"""Make approved coordinates the control of later computations."""

import math
from collections.abc import Sequence

from traverses.engine.problems import refusal
from traverses.engine.result import AdjustedPoint
from traverses.engine.survey import CONTROL_ROLES
from traverses.models import Project, Run, Station, User
from traverses.workflow.history import Action, record
from traverses.workflow.loading import role_of
from traverses.workflow.permissions import require_supervisor
from traverses.workflow.projects import changing
from traverses.workflow.reviewing import approval_of
from traverses.workflow.stored_words import OF_A_RUN

_SAME = 0.00005
_SET = ("east", "north", "height", "kind", "height_kind", "adopted_from", "adoption", "recorded", "source", "line")


def _chosen(run: Run, names: Sequence[str]) -> list[AdjustedPoint]:
    """With no names, every new point but the side shots, which nothing checks."""
    computed = {p.name: p for p in run.result.points if not p.fixed and (p.east, p.height) != (None, None)}
    if unknown := tuple(name for name in names if name not in computed):
        raise refusal("not_in_result", points=unknown)
    named = [computed[name] for name in dict.fromkeys(names)]
    if chosen := named or [point for point in computed.values() if point.role in ("station", "node", "datum")]:
        return chosen
    raise refusal("nothing_to_adopt")


def _contradicts(station: Station, point: AdjustedPoint, run: Run, earlier_runs: set[int]) -> bool:
    """A later run of the same computation replaces what was adopted from an earlier one."""
    if role_of(station.kind) not in CONTROL_ROLES or station.adopted_from_id in earlier_runs:
        return False
    pairs = zip((station.east, station.north, station.height), point[1:4], strict=True)
    is_own_datum = point.role == "datum" and station.project_id == run.computation.project_id
    return not is_own_datum and math.hypot(*(a - b for a, b in pairs if a is not None and b is not None)) > _SAME


def adopt(*, run: Run, user: User, project: Project, names: Sequence[str] = ()) -> int:
    """Return the number of points. `project` is the one that receives them."""
    require_supervisor(user)
    if not approval_of(run):
        raise refusal("not_approved")
    if project.epsg != run.epsg:
        raise refusal("other_system")
    points = _chosen(run, names)
    source = OF_A_RUN.format(name=f"{run.computation.project}, {run.computation}", number=run.number)
    with changing(project):
        stations = {s.name: s for s in project.stations.select_related("source").defer("source__content")}
        earlier = set(run.computation.runs.values_list("pk", flat=True))
        known = (point for point in points if point.name in stations)
        if conflicts := tuple(p.name for p in known if _contradicts(stations[p.name], p, run, earlier)):
            raise refusal("adoption_conflict", points=conflicts)
        adopted = [
            _adopted(stations.get(p.name) or Station(project=project, name=p.name), p, run, source) for p in points
        ]
        Station.objects.bulk_update([one for one in adopted if one.pk], _SET, batch_size=200)
        Station.objects.bulk_create([one for one in adopted if not one.pk])
        listed = ", ".join(point.name for point in points[:50]) + (" …" if len(points) > 50 else "")
        record(project, user, Action.ADOPTED, source, remark=listed)
    return len(points)


def _adopted(station: Station, point: AdjustedPoint, run: Run, source: str) -> Station:
    place = [station.east, station.north, station.height]
    now = [station.source and station.source.name, station.line, *place, station.kind, station.height_kind]
    before = station.adoption.get("before") if station.adoption else now if station.pk else None
    # Coordinates that the run did not compute stay only if they were control.
    keeps_plan, keeps_height = (
        role_of(k) in CONTROL_ROLES for k in (station.kind, station.height_kind or station.kind)
    )
    if point.east is not None or not keeps_plan:
        station.east, station.north = point.east, point.north
    if point.height is not None or not keeps_height:
        station.height = point.height
    station.kind, station.height_kind, station.recorded = Station.Kind.CONTROL, "", {}
    station.source, station.line = None, None
    station.adopted_from, station.adoption = run, {"source": source, "before": before}
    return station
