"""What least squares adds to a result.

Runs store these classes field by field: add fields at the end, with defaults, and never rename or reorder them.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

UNCONTROLLED = 0.001
"""An observation with a smaller redundancy number counts as checked by nothing."""


class Ellipse(NamedTuple):
    """At one standard deviation."""

    major: float
    minor: float
    bearing: float


class Accuracy(NamedTuple):
    sd_east: float | None
    sd_north: float | None
    sd_height: float | None
    ellipse: Ellipse | None
    quick_position_error: float | None = None
    """Kovarik's, for a point fixed by directions alone."""
    external_reliability: float | None = None
    """The largest shift in plan that an undetected error can cause. None where it has no bound."""

    @property
    def position_error(self) -> float | None:
        return None if self.ellipse is None else math.hypot(self.ellipse.major, self.ellipse.minor)


class RelativeEllipse(NamedTuple):
    start: str
    end: str
    distance: float
    ellipse: Ellipse


class VarianceComponent(NamedTuple):
    kind: str
    count: int  # type: ignore[assignment]
    redundancy: float
    ratio: float | None
    """The standard deviation that the residuals show, over the one that was stated."""


@dataclass(frozen=True)
class Adjustment:
    observations: int
    unknowns: int
    defect: int
    redundancy: int
    iterations: int
    sigma0_ratio: float | None
    """A posteriori over a priori."""
    confidence: float
    bounds: tuple[float, float] | None
    """Between which the ratio lies at that confidence, if the stated precision is true."""
    a_posteriori: bool
    """Whether the standard deviations are scaled by the ratio."""
    critical_value: float
    """Of a normalized residual."""
    detectable_factor: float
    """δ0 of the minimal detectable bias."""
    components: tuple[VarianceComponent, ...] = ()
    reweighted: bool = False
    robust: bool = False
    relative_ellipses: tuple[RelativeEllipse, ...] = ()
    undetermined: tuple[str, ...] = ()
    reliability_of_all: bool = False
    """Whether a point's external reliability takes in all observations, or only its own."""

    @property
    def global_test(self) -> Literal["pass", "fail", "unchecked"]:
        """Observations that fit better than stated pass."""
        if self.sigma0_ratio is None or self.bounds is None:
            return "unchecked"
        return "pass" if self.sigma0_ratio <= self.bounds[1] else "fail"

    @property
    def ellipse_multiplier(self) -> float:
        """From a standard ellipse to that of the confidence level: √χ²(2), or √(2F(2, r)) a posteriori."""
        if self.a_posteriori:
            return math.sqrt(self.redundancy * ((1 - self.confidence) ** (-2 / self.redundancy) - 1))
        return math.sqrt(-2 * math.log(1 - self.confidence))
