"""What the height of each line and the map projection do to it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from traverses.engine.geometry import Floats
from traverses.engine.map_grid import GridLines, MapGrid
from traverses.engine.options import Reduction
from traverses.engine.problems import Origin, Problem, problem, refusal
from traverses.engine.reducing.working import ReducedSight
from traverses.engine.reductions import EARTH_RADIUS

Ends = tuple[str, str]

# The zones in use distort by a thousandth at most.
_USUAL_DISTORTION = 0.002


class Line(NamedTuple):
    """A step that is not taken is None."""

    height: float | None = None
    ellipsoid_factor: float | None = None
    grid_factor: float | None = None
    arc_to_chord: float | None = None

    @property
    def factor(self) -> float:
        return (self.ellipsoid_factor or 1.0) * (self.grid_factor or 1.0)


UNREDUCED = Line()


@dataclass(frozen=True)
class Lines:
    """The difference between the values as recorded and as they are adjusted."""

    by_ends: Mapping[tuple[str, ...], Line] = field(default_factory=dict)
    """Both ways."""
    applied_factor: float = 1.0
    steps: Sequence[ReducedSight] = ()

    @cached_property
    def _slopes(self) -> dict[tuple[tuple[str, ...], Origin], float]:
        return {
            (one.at, one.origin): one.recorded / self.applied_factor / one.horizontal
            for one in self.steps
            if one.to_horizontal is not None and one.recorded and one.horizontal
        }

    def slope(self, at: tuple[str, ...], origin: Origin) -> float | None:
        """A recorded slope distance over its horizontal one. None where the horizontal one was recorded."""
        return self._slopes.get((at, origin))

    def scale(self, at: tuple[str, ...]) -> float:
        """A reduced distance over the recorded horizontal one."""
        return self.by_ends.get(at, UNREDUCED).factor / self.applied_factor

    def turn(self, at: tuple[str, ...]) -> float:
        """A reduced direction or angle minus the recorded one."""
        forward = self.by_ends.get((at[0], at[-1]), UNREDUCED).arc_to_chord or 0.0
        return forward - (self.turn(at[:2]) if len(at) > 2 else 0.0)


AS_RECORDED = Lines()


def reduce_lines(
    ends: Sequence[Ends],
    heights: Floats | None,
    grid: MapGrid | None,
    places: Mapping[str, complex],
    reduction: Reduction,
) -> Lines:
    """`ends` names each line once, `heights` are above the ellipsoid, and `grid` is given where `places` lie on it."""
    count = len(ends)
    unused = [None] * 2 * count
    scales, turns, radii = np.full(count, reduction.grid_factor or 1.0), None, np.full(count, EARTH_RADIUS)
    if grid:
        projected = _projected(ends, grid, places)
        scales, radii = scales if reduction.grid_factor else projected.scale[:count], projected.radius[:count]
        turns = projected.arc_to_chord + (0.0 if heights is None else projected.skew * np.tile(heights, 2))
    columns = (
        unused if heights is None else heights.tolist() * 2,
        unused if heights is None else (radii / (radii + heights)).tolist() * 2,
        scales.tolist() * 2 if reduction.needs_grid else unused,
        turns.tolist() if reduction.needs_grid and turns is not None else unused,
    )
    both_ways = [*ends, *(pair[::-1] for pair in ends)]
    return Lines(dict(zip(both_ways, map(Line, *columns), strict=True)), reduction.applied_factor)


def _projected(ends: Sequence[Ends], grid: MapGrid, places: Mapping[str, complex]) -> GridLines:
    """Forwards, then backwards. A line to a target without a place has the scale of its other end, and no turn."""
    centre = sum(places.values()) / len(places)
    starts = np.array([places.get(start, places.get(end, centre)) for start, end in ends])
    stops = np.array([places.get(end, places.get(start, centre)) for start, end in ends])
    both_ways = grid.lines(np.concatenate((starts, stops)), np.concatenate((stops, starts)))
    if not np.isfinite(both_ways).all():
        raise refusal("beyond_projection", system=grid.name)
    return both_ways


def distortions(lines: Lines, grid: MapGrid) -> Iterator[Problem]:
    worst = max((line.grid_factor or 1.0 for line in lines.by_ends.values()), key=lambda factor: abs(factor - 1))
    if abs(worst - 1) > _USUAL_DISTORTION:
        yield problem("grid_distorts", system=grid.name, ppm=round((worst - 1) * 1e6))
