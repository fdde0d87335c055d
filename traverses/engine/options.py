"""How a survey is to be computed. Runs store this class: add fields with defaults, and never rename them."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from traverses.engine.precision import Precision
from traverses.engine.rules import Rule
from traverses.engine.survey import Kind, Role

Method = Literal["compass", "transit", "crandall", "leemann", "schmid", "node", "least-squares"]
NodeWeights = Literal["length", "length-squared", "equal"]
WEIGHT_EXPONENTS: dict[NodeWeights, int] = {"length": 1, "length-squared": 2, "equal": 0}
Step = Literal["curvature", "ellipsoid", "grid"]


class Exclusion(NamedTuple):
    """An observation that the user keeps out. Without a key or a line, it means every one of that kind and place."""

    kind: Kind
    at: tuple[str, ...]
    reason: str
    key: str = ""
    line: int | None = None


@dataclass(frozen=True)
class Reduction:
    """From a measured distance to the plane of the coordinates. The defaults leave a horizontal one alone."""

    refraction: float = 0.13
    epsg: int | None = None
    """Implies the reductions to the ellipsoid and to the grid."""
    grid_factor: float | None = None
    """A constant scale factor, in place of the projection's."""
    to_ellipsoid: bool = False
    mean_height: float | None = None
    """Serves where the points have no heights."""
    geoid_height: float = 0.0
    """Of the heights' datum above the ellipsoid."""
    applied_factor: float = 1.0
    """A scale that the instrument has put into its distances. It is taken out first."""
    applied: tuple[Step, ...] = ()
    """What the instrument has already done, and is skipped."""

    @property
    def needs_ellipsoid(self) -> bool:
        return (self.to_ellipsoid or self.epsg is not None) and "ellipsoid" not in self.applied

    @property
    def needs_grid(self) -> bool:
        return (self.grid_factor is not None or self.epsg is not None) and "grid" not in self.applied


@dataclass(frozen=True)
class Options:
    method: Method | None = None
    """None lets the data decide."""
    route: tuple[str, ...] = ()
    precision: Precision = field(default_factory=lambda: Precision(assumed=True))
    rule: Rule | None = None
    schmid_split: str | None = None
    node_weights: NodeWeights = "length"
    roles: tuple[tuple[str, Role], ...] = ()
    """In place of the roles that the points come with."""
    control_role: Role = "fixed"
    """The role of all other fixed points."""
    control_sd: float = 0.01
    """Of each coordinate of weighted control."""
    exclusions: tuple[Exclusion, ...] = ()
    robust: bool = False
    """Find the suspects by robust estimation. The coordinates are those of least squares either way."""
    reweight: bool = False
    """Scale the weights of each kind of observation by its variance component."""
    reduction: Reduction = Reduction()
