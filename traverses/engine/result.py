"""What a computation found. Misclosures are given minus computed; residuals are adjusted minus observed.

Runs store these classes field by field: add fields at the end, with defaults, and never rename or reorder them.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from traverses.engine.checks import Check, Verdict, overall_verdict
from traverses.engine.classical.working import IndirectConnection, NodeNetwork, TraverseResult
from traverses.engine.geometry import position
from traverses.engine.heights.working import HeightLeg, HeightLine
from traverses.engine.least_squares.findings import Accuracy, Adjustment
from traverses.engine.options import Method, Reduction
from traverses.engine.problems import Origin, Problem
from traverses.engine.reducing.working import MeanSight, ReducedSight
from traverses.engine.rules import Rule
from traverses.engine.survey import Kind

PointRole = Literal["control", "station", "node", "side shot", "weighted", "datum", "check"]


class AdjustedPoint(NamedTuple):
    name: str
    east: float | None
    north: float | None
    height: float | None
    role: PointRole
    accuracy: Accuracy | None = None
    shift: tuple[float | None, float | None, float | None] | None = None
    """Adjusted minus given east, north and height, of control that was not held."""

    @property
    def fixed(self) -> bool:
        return self.role == "control"


class AdjustedObservation(NamedTuple):
    kind: Kind
    at: tuple[str, ...]
    value: float
    residual: float | None
    """None for an excluded observation whose points have no coordinates without it."""
    origin: Origin
    count: int = 1  # type: ignore[assignment]
    """How many readings `value` is the mean of."""
    spread: float | None = None
    sd: float | None = None
    """A priori."""
    redundancy: float | None = None
    normalized: float | None = None
    """Baarda's w, from the a priori variance. None, like the next three, where nothing controls the observation."""
    error: float | None = None
    """The estimated error: observed minus what the other observations give."""
    detectable: float | None = None
    """The minimal detectable bias."""
    effect: float | None = None
    """How far that bias would move the observation's own points."""
    excluded: str | None = None
    """The user's reason."""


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
    observation: int | None = None
    """Its index in the result of least squares."""
    normalized: float | None = None
    """With the suspects before it left out."""
    alike: tuple[int, ...] = ()
    """Observations whose error would look the same."""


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
    adjustment: Adjustment | None = None
    reduction: Reduction = field(default_factory=Reduction)
    mean_sights: tuple[MeanSight, ...] = ()
    """Empty where no sight was repeated."""
    reduced_sights: tuple[ReducedSight, ...] = ()
    """Empty where there was nothing to reduce."""
    height_lines: tuple[HeightLine, ...] = ()
    height_legs: tuple[HeightLeg, ...] = ()
    """Line by line, and then those that nothing checks."""

    @property
    def places(self) -> dict[str, complex]:
        return {p.name: position(p.east, p.north) for p in self.points if p.east is not None and p.north is not None}

    @property
    def verdict(self) -> Verdict:
        return overall_verdict(self.checks)
