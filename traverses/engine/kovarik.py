"""The position error of a point fixed by directions alone: quick and strict (Kovarik 1968)."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from traverses.engine.problems import refusal

# Within 1/100,000 of T = W the major semi-axis is over 400 times the minor one.
_UNDETERMINED = 1e-5
_NEAR_DANGER = 0.02


class Ray(NamedTuple):
    bearing: float
    length: float
    weight: float = 1.0


@dataclass(frozen=True)
class PositionError:
    quick: float
    neglected: float
    """The first term of the series that the quick value leaves out."""
    major: float
    minor: float
    bearing: float
    """Of the major semi-axis."""
    near_danger_circle: bool

    @property
    def strict(self) -> float:
        return math.hypot(self.major, self.minor)


def position_error(outer: Sequence[Ray], inner_sets: Sequence[Sequence[Ray]], sd_direction: float) -> PositionError:
    """M ≈ 2m/√T with T = Σ p/s²; the semi-axes are m·√(2/(T ∓ W)) with W = |Σ p·exp(2it)/s²|.

    `outer` rays are oriented ones from known points. Each inner set is observed at the new point and has its own
    unknown orientation, so its weighted mean is first taken off the coefficients (Kovarik's reduced lengths).
    """
    coefficients = [(_coefficient(ray), ray.weight) for ray in outer]
    for rays in filter(None, inner_sets):
        mean = sum(ray.weight * _coefficient(ray) for ray in rays) / sum(ray.weight for ray in rays)
        coefficients += [(_coefficient(ray) - mean, ray.weight) for ray in rays]
    total = sum(weight * abs(coefficient) ** 2 for coefficient, weight in coefficients)
    doubled = sum(weight * coefficient**2 for coefficient, weight in coefficients)
    unreduced = sum(ray.weight / ray.length**2 for rays in (outer, *inner_sets) for ray in rays)
    resected = any(len(rays) >= 3 for rays in inner_sets)
    weakest = total - abs(doubled)
    if weakest <= _UNDETERMINED * unreduced:
        raise refusal("danger_circle" if resected else "rays_too_few")
    quick = 2 * sd_direction / math.sqrt(total)
    return PositionError(
        quick=quick,
        neglected=quick * abs(doubled) ** 2 / (2 * total**2),
        major=sd_direction * math.sqrt(2 / weakest),
        minor=sd_direction * math.sqrt(2 / (total + abs(doubled))),
        bearing=cmath.phase(doubled) / 2 % math.pi,
        near_danger_circle=resected and weakest < _NEAR_DANGER * unreduced,
    )


def _coefficient(ray: Ray) -> complex:
    return cmath.rect(1 / ray.length, ray.bearing)
