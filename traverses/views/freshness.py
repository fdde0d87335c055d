"""Whether a run is outdated, for display. Finding out reads all its data, so the answer is kept."""

from django.core.cache import cache

from traverses.models import Run
from traverses.workflow.running import is_outdated


def looks_outdated(run: Run) -> bool:
    """Not for use inside a change to the project: its revision then runs ahead of its data."""
    project = run.computation.project
    key = f"outdated:{run.pk}:{project.revision}:{project.changed_at.timestamp()}"
    return bool(cache.get_or_set(key, lambda: is_outdated(run), timeout=None))
