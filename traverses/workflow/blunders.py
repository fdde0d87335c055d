"""Try and accept the value that the blunder search suggests."""

import math

from django.utils.translation import gettext as _

from traverses.engine.compute import compute
from traverses.engine.geometry import on_circle
from traverses.engine.problems import refusal
from traverses.engine.result import Result, Suspect
from traverses.models import NetworkRow, RecordedRow, Run, User
from traverses.workflow.editing import correct
from traverses.workflow.loading import find_row, load_input
from traverses.workflow.projects import changing
from traverses.workflow.running import is_outdated
from traverses.workflow.stored_words import SUGGESTED


def suggested_values(run: Run, suspect: Suspect) -> list[tuple[RecordedRow, str, float]]:
    """Return the rows that the suggestion would change, each with its field and new value."""
    if is_outdated(run):
        raise refusal("run_outdated")
    changes: list[tuple[RecordedRow, str, float]] = []
    for correction in suspect.corrections:
        row = find_row(run.computation.project, correction.origin.key)
        assert isinstance(row, RecordedRow)
        field, change = "value" if isinstance(row, NetworkRow) else str(correction.kind), correction.change
        if field == "distance" and getattr(row, field) is None:
            field, change = "slope_distance", change / abs(math.sin(getattr(row, "zenith", math.pi / 2)))
        value = getattr(row, field) + change
        changes.append((row, field, value if "distance" in correction.kind else on_circle(value)))
    return changes


def can_be_tried(suspect: Suspect) -> bool:
    return bool(suspect.corrections) and all(correction.origin.key for correction in suspect.corrections)


def try_suggestion(*, run: Run, suspect: Suspect) -> Result:
    """Compute with the suggested value, and store nothing."""
    overrides = {row.key: {field: value} for row, field, value in suggested_values(run, suspect)}
    given = load_input(run.computation, overrides)
    return compute(given.survey, given.options)


def accept_suggestion(*, run: Run, suspect: Suspect, user: User) -> None:
    project = run.computation.project
    with changing(project):
        project.refresh_from_db()
        for row, field, value in suggested_values(run, suspect):
            correct(project, user, row, field, value, _(SUGGESTED))
