"""Schmid 1961 and 1965: one run of angles changes by −u and the other by +u; the sides change by one factor m."""

import math

import numpy as np

from traverses.engine.classical.closure import Closure, Distribution
from traverses.engine.classical.traverse import Traverse
from traverses.engine.classical.turn_and_stretch import turn_and_stretch, turning_of_sides
from traverses.engine.classical.working import SchmidWorking
from traverses.engine.geometry import GON, Floats, Positions, bearing_of
from traverses.engine.options import Options
from traverses.engine.problems import refusal

_SQUARE = math.sin(1 * GON)


def distribute(traverse: Traverse, closure: Closure, misclosure: complex, options: Options) -> Distribution:
    if traverse.route.is_ring:
        return _ring(traverse, closure, misclosure, options.schmid_split)
    if options.schmid_split is not None:
        raise refusal("split_needs_ring", point=options.schmid_split)
    return _between_two_points(traverse, closure, misclosure)


def _between_two_points(traverse: Traverse, closure: Closure, misclosure: complex) -> Distribution:
    changing = (
        np.flatnonzero(traverse.checked_angles) if closure.angular is not None else np.arange(len(closure.angles))
    )
    half = len(changing) // 2
    signs = np.zeros(len(closure.angles))
    signs[changing[:half]], signs[changing[len(changing) - half :]] = -1, 1
    if half == 0 and traverse.anchors:
        raise refusal("schmid_one_angle", route=traverse.route.stations)
    turning, stretching = turning_of_sides(traverse, signs), np.ones(len(traverse.sides))
    by_station = np.zeros(len(traverse.route.stations))
    by_station[1 - traverse.first_side :][: len(signs)] = signs
    across = 1j * complex(closure.differences.sum())
    return _solve(traverse, closure, misclosure, (by_station, turning, stretching), across, None)


def _ring(traverse: Traverse, closure: Closure, misclosure: complex, split: str | None) -> Distribution:
    stations = traverse.route.stations[:-1]
    if split is not None and split not in stations:
        raise refusal("split_not_in_ring", point=split, route=stations)
    half = len(stations) // 2
    runs = np.array([-1.0] * half + [1.0] * half + [0.0] * (len(stations) % 2))
    # The closing side keeps its bearing, so each side turns by the changes up to its first station.
    vectors = [1j * complex(closure.differences @ np.cumsum(np.roll(runs, start))) for start in range(len(stations))]
    # Rounding makes the first of two equally long vectors win on every machine.
    start = stations.index(split) if split is not None else int(np.argmax(np.round(np.abs(vectors), 6)))
    signs, across = np.roll(runs, start), vectors[start]
    if abs(across) < 1e-6 * traverse.lengths.sum():
        raise refusal("cannot_close", route=traverse.route.stations)
    stretching = _side_signs(closure.differences, across / 1j)
    return _solve(traverse, closure, misclosure, (signs, np.cumsum(signs), stretching), across, stations[start])


def _side_signs(differences: Positions, along: complex) -> Floats:
    """The sign of each side's projection; a side within 1 gon of square takes that of the side before it."""
    cosines = np.cos(np.angle(differences / along))
    clear = np.flatnonzero(np.abs(cosines) > _SQUARE)
    if not clear.size:
        return np.ones(len(cosines))
    latest_clear = clear[np.searchsorted(clear, np.arange(len(cosines)), side="right") - 1]
    signs: Floats = np.sign(cosines[latest_clear])
    return signs


def _solve(
    traverse: Traverse,
    closure: Closure,
    misclosure: complex,
    pattern: tuple[Floats, Floats, Floats],
    across: complex,
    split: str | None,
) -> Distribution:
    angle_signs, turning, stretching = pattern
    angle_change, side_factor, differences = turn_and_stretch(traverse, closure.differences, turning, stretching)
    components = misclosure * abs(across) / (across / 1j)
    working = SchmidWorking(
        angle_change=abs(angle_change),
        side_factor=abs(side_factor),
        angle_signs=tuple(int(sign) for sign in angle_signs * math.copysign(1, angle_change)),
        side_signs=tuple(int(sign) for sign in stretching * math.copysign(1, side_factor)),
        lateral_direction=bearing_of(across),
        lateral_vector=abs(complex(closure.differences @ turning)),
        lateral_error=components.imag,
        longitudinal_error=components.real,
        split=split,
    )
    return Distribution(differences, schmid=working)
