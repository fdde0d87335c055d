"""The height sheet.

Runs store these classes field by field: add fields at the end, with defaults, and never rename or reorder them.
"""

from typing import NamedTuple

from traverses.engine.classical.working import traverse_name
from traverses.engine.problems import Origin


class HeightLeg(NamedTuple):
    """The height differences between two ground marks, all counted from `start` to `end`."""

    start: str
    end: str
    origin: Origin
    length: float | None
    forward: float | None
    backward: float | None
    """As observed at the end, with its sign turned."""
    mean: float
    sd: float
    correction: float | None = None
    height: float | None = None
    """Of the end."""
    line: str = ""
    """The name of its line; empty for a leg that nothing checks."""

    @property
    def discrepancy(self) -> float | None:
        return None if self.forward is None or self.backward is None else self.forward - self.backward


class HeightLine(NamedTuple):
    """A run of legs between known heights or nodes, or back to its start."""

    stations: tuple[str, ...]
    length: float
    start_height: float | None
    end_height: float | None
    misclosure: float | None
    """None for the only way to a node."""
    sd: float
    """Of the misclosure."""

    @property
    def name(self) -> str:
        return traverse_name(self.stations)
