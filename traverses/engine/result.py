"""What a computation found. Misclosures are given minus computed; residuals are adjusted minus observed.

Runs store these classes field by field: add fields at the end, with defaults, and never rename or reorder them.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from traverses.engine.checks import Check, Verdict, overall_verdict
from traverses.engine.classical.working import IndirectConnection, NodeNetwork, TraverseResult
from traverses.engine.options import Method
from traverses.engine.problems import Origin, Problem
from traverses.engine.rules import Rule
from traverses.engine.survey import Kind

PointRole = Literal["control", "station", "node", "side shot"]


class AdjustedPoint(NamedTuple):
    name: str
    east: float | None
    north: float | None
    height: float | None
    role: PointRole

    @property
    def fixed(self) -> bool:
        return self.role == "control"


class AdjustedObservation(NamedTuple):
    kind: Kind
    at: tuple[str, ...]
    value: float
    residual: float
    origin: Origin
    count: int = 1  # type: ignore[assignment]
    """How many readings `value` is the mean of."""
    spread: float | None = None


class Correction(NamedTuple):
    """A change to one recorded value."""

    origin: Origin
    kind: Kind
    change: float


@dataclass(frozen=True)
class Suspect:
    """An observation that would explain the misclosure, or the traverse of a network that disagrees."""

    kind: str
    at: tuple[str, ...]
    error: float | None
    """The recorded value minus the likely one."""
    likely_value: float | None
    recorded_value: float | None = None
    closing_value: float | None = None
    """The value that closes the traverse best."""
    explanation: Literal["", "swap", "digit", "repeat"] = ""
    """Two digits swapped, one wrong digit, or one of several readings that the others contradict."""
    corrections: tuple[Correction, ...] = ()


@dataclass(frozen=True)
class Result:
    method: Method
    points: tuple[AdjustedPoint, ...]
    traverses: tuple[TraverseResult, ...] = ()
    observations: tuple[AdjustedObservation, ...] = ()
    checks: tuple[Check, ...] = ()
    rule: Rule | None = None
    suspects: tuple[Suspect, ...] = ()
    warnings: tuple[Problem, ...] = ()
    side_shots: tuple[tuple[str, str], ...] = ()
    """Station and target of each sight that fixed a point without a check."""
    node_network: NodeNetwork | None = None
    indirect_connections: tuple[IndirectConnection, ...] = ()

    @property
    def verdict(self) -> Verdict:
        return overall_verdict(self.checks)
