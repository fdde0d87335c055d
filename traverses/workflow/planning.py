"""Change a plan. Each step is applied to the plan as it is stored, so two people cannot undo each other's."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from traverses.engine.planning import PlannedPoint, PlannedSight, Prediction, predict
from traverses.engine.problems import refusal
from traverses.formats.formatting import Formatter
from traverses.models import Plan, Project, Station, User
from traverses.reports.settings import of_instrument
from traverses.workflow.history import Action, record, record_changes, refuse_if_changed
from traverses.workflow.projects import locked
from traverses.workflow.stored_words import in_english

MOST_POINTS, MOST_SIGHTS = 1000, 8000
_MOST_CONTROL = 300
_CONTROL = (Station.Kind.CONTROL, Station.Kind.WEIGHTED, Station.Kind.CHECK)


def points_of(plan: Plan) -> list[PlannedPoint]:
    """The project's control, and then the planned stations. These stay planned once they are measured and adopted."""
    planned = [PlannedPoint(name, east, north, False) for name, east, north, *_later in plan.points]
    names = {point.name for point in planned}
    control = plan.project.stations.filter(kind__in=_CONTROL, east__isnull=False, north__isnull=False)
    given = list(control.values_list("name", "east", "north"))
    if planned and len(given) > _MOST_CONTROL:
        # Each step sends the whole map, so a town's control is cut down to that around the plan.
        sighted, middle = {name for sight in plan.sights for name in sight[:2]}, planned[len(planned) // 2]
        given.sort(key=lambda one: (one[0] not in sighted, math.dist((one[1] or 0, one[2] or 0), middle[1:3])))
        given = given[: _MOST_CONTROL + len(sighted)]
    return [
        *(PlannedPoint(name, east or 0, north or 0, True) for name, east, north in given if name not in names),
        *planned,
    ]


def sights_of(plan: Plan) -> list[PlannedSight]:
    return [PlannedSight(*values) for values in plan.sights]


def prediction_of(plan: Plan, points: Sequence[PlannedPoint]) -> Prediction:
    sighted = {name for sight in plan.sights for name in sight[:2]}
    used = [point for point in points if not point.fixed or point.name in sighted]
    return predict(used, sights_of(plan), plan.precision, plan.project.office.rule(plan.tolerance_rule))


def create_plan(*, project: Project, user: User) -> Plan:
    """It starts with the project's instrument and rule."""
    fields = (
        "sd_direction",
        "sd_distance",
        "sd_distance_ppm",
        "instrument_centring",
        "target_centring",
        "tolerance_rule",
    )
    with locked(project):
        name = _("Plan {number}").format(number=project.plans.count() + 1)
        record(project, user, Action.CREATED, name)
        return project.plans.create(name=name, **{field: getattr(project, field) for field in fields})


@in_english()
def describe_plan(plan: Plan) -> dict[str, str]:
    rule = plan.project.office.rule(plan.tolerance_rule)
    return {gettext_noop("Name"): plan.name, **of_instrument(plan.precision, rule, Formatter(plan.project.units))}


def save_plan(*, plan: Plan, user: User, fields: Sequence[str], seen: str = "") -> None:
    project = plan.project
    with locked(project):
        before = describe_plan(project.plans.get(pk=plan.pk))
        refuse_if_changed(seen, before, describe_plan(plan))
        plan.save(update_fields=fields)
        record_changes(project, user, plan.name, before, describe_plan(project.plans.get(pk=plan.pk)))


def delete_plan(*, plan: Plan, user: User) -> None:
    with locked(plan.project):
        record(plan.project, user, Action.DELETED, plan.name)
        plan.delete()


@contextmanager
def drawing(plan: Plan, user: User) -> Iterator[None]:
    """The functions below change `plan` inside this. A run of steps makes one line in the history."""
    project = plan.project
    with locked(project):
        plan.refresh_from_db(fields=["points", "sights"])
        yield
        if len(plan.points) > MOST_POINTS or len(plan.sights) > MOST_SIGHTS:
            raise refusal("plan_too_large", points=MOST_POINTS, sights=MOST_SIGHTS)
        plan.save(update_fields=["points", "sights"])
        if project.events.values_list("user", "action", "subject").first() != (user.pk, Action.CHANGED, plan.name):
            record(project, user, Action.CHANGED, plan.name)


def place(plan: Plan, east: float, north: float, name: str = "") -> str:
    """Add a station, or move the planned one of that name. Return its name."""
    if not math.hypot(east, north) < 1e9:
        raise refusal("plan_place_impossible")
    taken = {point.name: point.fixed for point in points_of(plan)}
    if taken.get(name):
        raise refusal("plan_control_stays", point=name)
    if name in taken:
        plan.points = [[name, east, north] if point[0] == name else point for point in plan.points]
        return name
    name = name or next(f"N{number}" for number in count(1) if f"N{number}" not in taken)
    plan.points.append([name, east, north])
    return name


def remove_point(plan: Plan, name: str) -> None:
    """Of a control point, only the sights go."""
    plan.points = [point for point in plan.points if point[0] != name]
    plan.sights = [sight for sight in plan.sights if name not in sight[:2]]


def connect(plan: Plan, sight: PlannedSight, *, both_ways: bool = False) -> None:
    """What the plan already measures along this sight stays."""
    known = {point.name for point in points_of(plan)}
    if unknown := next((name for name in sight[:2] if name not in known), None):
        raise refusal("plan_point_unknown", point=unknown)
    if sight.station == sight.target:
        raise refusal("sight_to_itself", point=sight.station)
    stored = {(station, target): kinds for station, target, *kinds in plan.sights}
    for ends in (sight[:2], (sight.target, sight.station))[: 1 + both_ways]:
        direction, distance = stored.get(ends, (False, False))
        stored[ends] = [direction or sight.direction, distance or sight.distance]
    plan.sights = [[*ends, *kinds] for ends, kinds in stored.items()]


def disconnect(plan: Plan, station: str, target: str) -> None:
    plan.sights = [sight for sight in plan.sights if sight[:2] != [station, target]]
