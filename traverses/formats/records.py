"""The rows of the three tables as values, and the Survey that they make."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from traverses.engine.problems import NOWHERE, Origin, Problem, problem
from traverses.engine.survey import Observation, Sight, Survey
from traverses.formats.parsing import Unreadable

LONGEST_NAME = 100


class SightRecord(NamedTuple):
    station: str
    target: str
    direction: float | None = None
    distance: float | None = None
    slope_distance: float | None = None
    zenith: float | None = None
    instrument_height: float | None = None
    target_height: float | None = None
    set: str = ""
    origin: Origin = NOWHERE


class SheetRecord(NamedTuple):
    station: str
    angle: float | None = None
    distance: float | None = None
    bearing: float | None = None
    origin: Origin = NOWHERE


class PointRecord(NamedTuple):
    name: str
    east: float | None
    north: float | None
    height: float | None = None
    description: str = ""
    origin: Origin = NOWHERE


def check_value(field: str, value: float) -> float:
    """Return the value if the field can hold it."""
    if field in ("distance", "slope_distance") and value < 0.0001:
        raise Unreadable("distance_not_positive")
    if field in ("direction", "angle", "bearing", "zenith") and abs(value) > math.tau + 1e-12:
        raise Unreadable("beyond_full_circle")
    if field == "zenith" and value < 0:
        raise Unreadable("negative_zenith")
    return value


def sight_faults(records: Iterable[SightRecord]) -> Iterator[Problem]:
    for record in records:
        if not record.station or not record.target:
            yield problem("name_missing", record.origin, column="target" if record.station else "station")
        elif record.station == record.target:
            yield problem("sight_to_itself", record.origin, point=record.station)
        elif record[2:6] == (None, None, None, None):
            yield problem("sight_empty", record.origin, station=record.station, target=record.target)


def field_book_survey(records: Iterable[SightRecord]) -> Survey:
    """Consecutive rows of one station are one set, unless their set differs."""
    sights = []
    setup, current = -1, None
    for record in records:
        if (record.station, record.set) != current:
            setup, current = setup + 1, (record.station, record.set)
        sights.append(Sight(record.station, record.target, setup, *record[2:8], record.origin))
    return Survey(sights=tuple(sights))


def sheet_faults(records: Sequence[SheetRecord]) -> Iterator[Problem]:
    """Yield the gaps of a sheet. Its first and last row may be orientation targets, which have no side."""
    names, last = [record.station for record in records], len(records) - 1
    if last < 1:
        yield problem("sheet_too_short", records[0].origin if records else NOWHERE)
        return
    for index, record in enumerate(records):
        before, after = _neighbours(names, index)
        if not record.station:
            yield problem("name_missing", record.origin, column="station")
        elif index and record.station == names[index - 1]:
            yield problem("sight_to_itself", record.origin, point=record.station)
        elif record.angle is not None and (before is None or after is None):
            yield problem("angle_without_neighbour", record.origin, station=record.station)
        elif index == last and (record.distance is not None or record.bearing is not None):
            if after is None:
                yield problem("side_without_end", record.origin, station=record.station)
        elif 0 < index < last:
            if record.angle is None:
                legs = {"backsight": before or "", "foresight": after or ""}
                yield problem("gap_angle", record.origin, station=record.station, **legs)
            if record.distance is None and index < last - 1:
                yield problem("gap_distance", record.origin, start=record.station, end=after or "")


def _neighbours(names: Sequence[str], index: int) -> tuple[str | None, str | None]:
    """The previous and the next station. A ring's repeated first station has both."""
    is_ring = len(names) > 3 and names[0] == names[-1]
    before = names[index - 1] if index else names[-2] if is_ring else None
    after = names[index + 1] if index + 1 < len(names) else names[1] if is_ring else None
    return before, after


def sheet_survey(records: Sequence[SheetRecord]) -> Survey:
    names = [record.station for record in records]
    observations = []
    for index, record in enumerate(records):
        before, after = _neighbours(names, index)
        if record.angle is not None and before and after:
            observations.append(Observation("angle", (record.station, before, after), record.angle, record.origin))
        if record.distance is not None and after:
            observations.append(Observation("distance", (record.station, after), record.distance, record.origin))
        if record.bearing is not None and after:
            observations.append(Observation("bearing", (record.station, after), record.bearing, record.origin))
    return Survey(observations=tuple(observations), routes=(tuple(names),))
