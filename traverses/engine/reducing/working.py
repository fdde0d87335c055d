"""The steps of the reductions, as a result shows them.

Runs store these classes field by field: add fields at the end, with defaults, and never rename or reorder them.
"""

from typing import NamedTuple

from traverses.engine.problems import Origin
from traverses.engine.survey import Kind


class DoubtfulReading(NamedTuple):
    kind: Kind
    origin: Origin
    gap: float
    """The reading minus what the others give."""


class MeanSight(NamedTuple):
    """All readings to one target during one stay at a station. Spreads are free of collimation and index error."""

    station: str
    target: str
    origin: Origin
    readings: int
    sets: int
    direction: float | None
    collimation: float | None
    """Half of face I minus face II, times sin z."""
    direction_spread: float | None
    zenith: float | None
    index_error: float | None
    zenith_spread: float | None
    distance: float | None
    distance_spread: float | None
    is_slope: bool
    doubtful: tuple[DoubtfulReading, ...] = ()


class ReducedSight(NamedTuple):
    """One sight, or one value of a traverse sheet. A step that was not taken is None."""

    at: tuple[str, ...]
    origin: Origin
    recorded: float | None
    """The distance: a slope distance where there is a zenith angle beside it."""
    zenith: float | None
    """In face I, and the mean of both faces where the set has them."""
    unscaling: float | None
    """Takes out the scale that the instrument has applied. Like all corrections, it is added."""
    to_horizontal: float | None
    curvature: float | None
    """With refraction."""
    horizontal: float | None
    height: float | None
    """Of the middle of the line, above the ellipsoid."""
    to_ellipsoid: float | None
    grid_factor: float | None
    to_grid: float | None
    reduced: float | None
    arc_to_chord: float | None
    """Added to the direction or the angle. It includes the small correction for the height of the target."""
