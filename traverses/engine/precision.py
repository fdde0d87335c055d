"""The precision of the instrument, and what follows from it for one observation."""

import math
from dataclasses import dataclass

from traverses.engine.geometry import GON

# Collimation separates the faces by more than the precision suggests.
_LEAST_DIRECTION_SPREAD = 0.03 * GON
_LEAST_DISTANCE_SPREAD = 0.02
_SPREAD_IN_SIGMAS = 4 * math.sqrt(2)


@dataclass(frozen=True)
class Precision:
    """Standard deviations in radians and metres."""

    direction: float = 0.001 * GON
    distance: float = 0.003
    distance_ppm: float = 2.0
    instrument_centring: float = 0.0
    target_centring: float = 0.0
    assumed: bool = False
    """True where the user has not stated the precision."""

    def of_distance(self, distance: float) -> float:
        """σ² = (a + b·D)² + ci² + ct²"""
        measuring = self.distance + self.distance_ppm * 1e-6 * distance
        return math.hypot(measuring, self.instrument_centring, self.target_centring)

    def of_angle(self, angle: float, back: float, forward: float) -> float:
        """σ² = 2σd² + (ci·d/(d1·d2))² + ct²·(1/d1² + 1/d2²), d being the distance between the two targets.

        A leg of unknown length is given as infinite.
        """
        both = 1 / back**2 + 1 / forward**2
        instrument = self.instrument_centring**2 * (both - 2 * math.cos(angle) / (back * forward))
        return math.sqrt(2 * self.direction**2 + instrument + self.target_centring**2 * both)

    @property
    def direction_noise(self) -> float:
        """How far chance takes two readings of one direction apart, once the instrument's errors are removed."""
        return _SPREAD_IN_SIGMAS * self.direction

    @property
    def direction_tolerance(self) -> float:
        """How far two values of one direction may differ before the user is told."""
        return max(self.direction_noise, _LEAST_DIRECTION_SPREAD)

    def distance_tolerance(self, distance: float) -> float:
        """How far two values of one distance may differ before the user is told."""
        return max(_SPREAD_IN_SIGMAS * self.of_distance(distance), _LEAST_DISTANCE_SPREAD)

    def for_screening(self) -> "Precision":
        """The precision that blunders are judged against: nobody is accused on the strength of an assumption."""
        return _TAPE_AND_THEODOLITE if self.assumed else self


_TAPE_AND_THEODOLITE = Precision(direction=0.003 * GON, distance=0.02, distance_ppm=100.0)
