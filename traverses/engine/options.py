"""How a survey is to be computed. Runs store this class: add fields with defaults, and never rename them."""

from dataclasses import dataclass, field
from typing import Literal

from traverses.engine.precision import Precision
from traverses.engine.rules import Rule

Method = Literal["compass", "transit", "crandall", "leemann", "schmid", "node"]
NodeWeights = Literal["length", "length-squared", "equal"]


@dataclass(frozen=True)
class Options:
    method: Method | None = None
    """None lets the data decide."""
    route: tuple[str, ...] = ()
    precision: Precision = field(default_factory=lambda: Precision(assumed=True))
    rule: Rule | None = None
    schmid_split: str | None = None
    node_weights: NodeWeights = "length"
