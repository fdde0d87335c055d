"""The sheet of faces and sets: means, the instrument's errors, and the readings that disagree."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import fmean, median
from typing import NamedTuple

from traverses.engine.classical.circles import join_means
from traverses.engine.faces import reduce_to_face_one
from traverses.engine.geometry import GON, mean_angle, on_circle, signed
from traverses.engine.precision import Precision
from traverses.engine.problems import Problem, problem
from traverses.engine.reducing.working import DoubtfulReading, MeanSight
from traverses.engine.reductions import BEND
from traverses.engine.survey import Kind, Sight

# No instrument in use is further out of adjustment.
_LARGEST_FACE_ERROR = 0.05 * GON
_POINTING = 0.001
_MOST_WARNINGS = 20


class _Value(NamedTuple):
    value: float
    face: int
    """1 in face I, −1 in face II."""
    sight: Sight


@dataclass
class _Series:
    """The readings to one target at one height, in face I."""

    sights: list[Sight]
    direction: float | None
    directions: list[_Value]
    """Counted from that mean."""
    zeniths: list[_Value]

    def __post_init__(self) -> None:
        self.sine = max(math.sin(self.zeniths[0].value), 0.01) if self.zeniths else 1.0
        half = _half_difference(self.directions)
        self.collimation = None if half is None else half * self.sine
        self.index_error = _half_difference(self.zeniths)


def mean_sights(sights: Sequence[Sight], precision: Precision) -> list[MeanSight]:
    """Return a row for each target that was read more than once during a stay at a station."""
    if len({sight[:2] for sight in sights}) == len(sights):
        return []
    in_face_one, second_face, _ = reduce_to_face_one(sights)
    faced = zip(in_face_one, (-1 if turned else 1 for turned in second_face), strict=True)
    stays = [list(_series(list(stay))) for _, stay in groupby(faced, key=lambda entry: entry[0].station)]
    by_file: dict[str, list[_Series]] = defaultdict(list)
    for stay in stays:
        by_file[stay[0].sights[0].origin.file] += stay
    usual = {file: _face_errors(series, (0.0, 0.0), 1) for file, series in by_file.items()}
    rows = []
    for stay in stays:
        errors = _face_errors(stay, usual[stay[0].sights[0].origin.file], 3)
        rows += [_mean_sight(series, *errors, precision.for_screening()) for series in stay if len(series.sights) > 1]
    return rows


def _series(stay: Sequence[tuple[Sight, int]]) -> Iterator[_Series]:
    oriented = _oriented(sight for sight, _ in stay)
    found = defaultdict(list)
    for sight, face in stay:
        circle = oriented[sight.setup][0] if sight.setup in oriented else 0
        found[circle, sight.target, sight.instrument_height, sight.target_height].append((sight, face))
    for readings in found.values():
        mean, directions = None, []
        for sight, face in readings:
            if sight.direction is not None:
                _, zero, means = oriented[sight.setup]
                mean = means[sight.target]
                directions.append(_Value(signed(sight.direction + zero - mean), face, sight))
        zeniths = [_Value(sight.zenith, face, sight) for sight, face in readings if sight.zenith is not None]
        yield _Series([sight for sight, _ in readings], mean, directions, zeniths)


def _oriented(sights: Iterable[Sight]) -> dict[int, tuple[int, float, dict[str, float]]]:
    """Return each set's circle, its zero on that circle, and the circle's directions."""
    readings: dict[int, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for sight in sights:
        if sight.direction is not None:
            readings[sight.setup][sight.target].append(sight.direction)
    setups = list(readings)
    sets = [{target: mean_angle(values) for target, values in one.items()} for one in readings.values()]
    oriented = {}
    for circle, (members, directions) in enumerate(join_means(sets)):
        for member in members:
            # The median, so that one wrong reading does not turn the others of its set.
            zeros = [directions[target] - value for target, value in sets[member].items()]
            zero = zeros[0] + median([signed(other - zeros[0]) for other in zeros])
            oriented[setups[member]] = circle, zero, directions
    return oriented


def _half_difference(values: Sequence[_Value]) -> float | None:
    first, second = ([one.value for one in values if one.face == face] for face in (1, -1))
    return (fmean(first) - fmean(second)) / 2 if first and second else None


def _face_errors(series: Sequence[_Series], otherwise: tuple[float, float], least: int) -> tuple[float, float]:
    """The instrument's collimation and index error, where at least so many targets show them."""

    def usual(values: Iterable[float | None], fallback: float) -> float:
        sound = [value for value in values if value is not None and abs(value) < _LARGEST_FACE_ERROR]
        return median(sound) if len(sound) >= least else fallback

    return usual((s.collimation for s in series), otherwise[0]), usual((s.index_error for s in series), otherwise[1])


def _mean_sight(series: _Series, collimation: float, index_error: float, precision: Precision) -> MeanSight:
    sights = series.sights
    lengths = [_Value(s.slope_distance, 1, s) for s in sights if s.slope_distance is not None]
    is_slope = bool(lengths)
    lengths = lengths or [_Value(s.distance, 1, s) for s in sights if s.distance is not None]
    distance = fmean([one.value for one in lengths]) if lengths else None
    angular = precision.direction_noise + (_POINTING / distance if distance else 0.0)
    tests: tuple[tuple[Kind, list[_Value], float, float], ...] = (
        ("direction", series.directions, collimation / series.sine, angular / series.sine),
        # Refraction may change by its whole usual effect between two sets.
        ("zenith", series.zeniths, index_error, angular + BEND * (distance or 0.0)),
        ("slope_distance" if is_slope else "distance", lengths, 0.0, precision.distance_tolerance(distance or 0.0)),
    )
    spreads, doubtful = zip(*(_compare(*test) for test in tests), strict=True)
    zenith = None
    if series.zeniths:
        zenith = fmean([one.value - one.face * (series.index_error or 0.0) for one in series.zeniths])
    return MeanSight(
        *(sights[0].station, sights[0].target, sights[0].origin, len(sights), len({s.setup for s in sights})),
        direction=series.direction and on_circle(series.direction),
        collimation=series.collimation,
        direction_spread=spreads[0],
        zenith=zenith,
        index_error=series.index_error,
        zenith_spread=spreads[1],
        distance=distance,
        distance_spread=spreads[2],
        is_slope=is_slope,
        doubtful=sum(doubtful, ()),
    )


def _compare(
    kind: Kind, readings: Sequence[_Value], face_error: float, tolerance: float
) -> tuple[float | None, tuple[DoubtfulReading, ...]]:
    """Return the spread, and the readings that stand out. Of two that disagree, either may be wrong."""
    if len(readings) < 2:
        return None, ()
    values = [one.value - one.face * face_error for one in readings]
    if (spread := max(values) - min(values)) <= tolerance:
        return spread, ()
    others = values[::-1] if len(values) == 2 else [median(values)] * len(values)
    gaps = zip(readings, (value - other for value, other in zip(values, others, strict=True)), strict=True)
    return spread, tuple(DoubtfulReading(kind, one.sight.origin, gap) for one, gap in gaps if abs(gap) > tolerance)


def disagreements(rows: Iterable[MeanSight], warned: Iterable[Problem]) -> list[Problem]:
    """Name the worst reading of each row, unless a warning already points to its line."""
    origins = {warning.origin for warning in warned if warning.code in ("directions_disagree", "distances_disagree")}
    found = []
    for row in rows:
        for kind in dict.fromkeys(one.kind for one in row.doubtful):
            readings = [one for one in row.doubtful if one.kind == kind]
            worst = max(reversed(readings), key=lambda one: abs(one.gap))
            if kind == "zenith" or origins.isdisjoint(one.origin for one in readings):
                code = "length_disagrees" if "distance" in kind else "reading_disagrees"
                found.append(problem(code, worst.origin, kind=kind, at=row[:2], gap=abs(worst.gap)))
    if len(found) > _MOST_WARNINGS:
        return [*found[:_MOST_WARNINGS], problem("more_readings_disagree", count=len(found) - _MOST_WARNINGS)]
    return found
