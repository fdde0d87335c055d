"""Who may take a step. The pages and the API both come through here."""

from traverses.engine.problems import Problem, Refusal, problem
from traverses.models import Project, User


class Forbidden(Refusal):
    """The step is not this user's to take."""

    def __init__(self, reason: Problem) -> None:
        super().__init__([reason])


def require_supervisor(user: User) -> None:
    if not user.supervises:
        raise Forbidden(problem("not_a_supervisor"))


def require_administrator(user: User) -> None:
    if not user.is_administrator:
        raise Forbidden(problem("not_an_administrator"))


def require_active(project: Project) -> None:
    if project.archived:
        raise Forbidden(problem("project_archived"))
