"""Give the points the roles that a computation chooses for them."""

from collections.abc import Iterator
from dataclasses import replace

from traverses.engine.options import Options
from traverses.engine.problems import Refusal, problem
from traverses.engine.survey import CONTROL_ROLES, Point, Role, Survey


def with_roles(survey: Survey, options: Options) -> Survey:
    if not options.roles and options.control_role == "fixed":
        return survey
    chosen = dict(options.roles)
    placed = {point.name for point in survey.points if point.east is not None or point.height is not None}
    if lacking := [name for name, role in chosen.items() if role in CONTROL_ROLES and name not in placed]:
        raise Refusal(problem("role_without_coordinates", point=name, role=chosen[name]) for name in lacking)
    return replace(survey, points=tuple(_points(survey, chosen, options.control_role)))


def _points(survey: Survey, chosen: dict[str, Role], control_role: Role) -> Iterator[Point]:
    for point in survey.points:
        plan, level = (
            chosen.get(point.name, control_role if role == "fixed" else role) if role != "unused" else role
            for role in (point.role, point.role_in_height)
        )
        yield point._replace(role=plan, height_role=None if level == plan else level)
