"""Rough places for a survey that has not been computed yet, and the names that seem to mean one point."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from traverses.engine.compute import compute
from traverses.engine.options import Options
from traverses.engine.problems import Refusal
from traverses.engine.survey import Survey

_MOST_SIGHTS = 2000
_SAME_POINT = 0.25


class Twin(NamedTuple):
    """A later name at the place of an earlier one, of which at least one is a station."""

    later: str
    earlier: str
    gap: float
    closes: bool
    """Whether joining them makes a new connection. Otherwise it is a check shot that repeats a sight."""


class Sketch(NamedTuple):
    places: dict[str, complex]
    lines: list[tuple[str, str]]
    stations: set[str]
    twins: list[Twin]
    is_part: bool
    """Whether only the start of a long file is drawn."""


def sketch(survey: Survey) -> Sketch:
    """From the observations where they allow it, since an instrument's own coordinates are often dummies."""
    part = replace(survey, sights=survey.sights[:_MOST_SIGHTS], observations=survey.observations[:_MOST_SIGHTS])
    is_part = max(len(survey.sights), len(survey.observations)) > _MOST_SIGHTS
    ends = [*(s[:2] for s in part.sights), *((o.at[0], other) for o in part.observations for other in o.at[1:])]
    stations = {station for station, _ in ends}
    try:
        # Correlations reach beyond the cut.
        whole = replace(part, observations=tuple(o._replace(correlations=()) for o in part.observations))
        places = compute(whole, Options(method="least-squares")).places
        twins = list(_twins(places, ends, stations)) if part.sights else []
    except Refusal:
        given = survey.points[:_MOST_SIGHTS]
        places = {p.name: complex(p.north, p.east) for p in given if p.east is not None and p.north is not None}
        twins = []
    lines = [pair for pair in dict.fromkeys(ends) if pair[0] in places and pair[1] in places]
    return Sketch(places, lines, stations, twins, is_part)


def _twins(places: Mapping[str, complex], ends: list[tuple[str, str]], stations: set[str]) -> Iterator[Twin]:
    """A closing shot usually gets a new number, though it is aimed at an earlier station."""
    earlier: dict[tuple[int, int], list[str]] = defaultdict(list)
    joined = defaultdict(set)
    for start, end in ends:
        joined[start].add(end)
        joined[end].add(start)
    order = {name: index for index, name in enumerate(joined) if name in places}
    for name in order:
        row, column = (int(value // _SAME_POINT) for value in (places[name].real, places[name].imag))
        around = (other for i, j in product((-1, 0, 1), repeat=2) for other in earlier.get((row + i, column + j), ()))
        possible = (other for other in around if other not in joined[name] and stations & {name, other})
        if near := [other for other in possible if abs(places[name] - places[other]) < _SAME_POINT]:
            twin = min(near, key=order.__getitem__)
            yield Twin(name, twin, abs(places[name] - places[twin]), not joined[name] <= joined[twin])
        else:
            earlier[row, column].append(name)
