"""Frames built from distances alone. They may be mirror images, until angles or three known points tell."""

import cmath
from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from itertools import islice

from traverses.engine.geometry import signed
from traverses.engine.least_squares.starting.frame import Frame
from traverses.engine.least_squares.starting.loci import Arc, best_crossing, is_clearly_better
from traverses.engine.least_squares.starting.sightings import Sightings
from traverses.engine.least_squares.starting.similarity import fit

Places = Mapping[int, complex]

_FLAT = 0.1


def trilaterated(sightings: Sightings, doubted: Container[int], placed: Container[int]) -> Iterator[Places]:
    """Grow a frame from a triangle at each point that is not yet `placed` or in such a frame."""
    nothing: list[list[int]] = [[] for _ in sightings.distances]
    lengths, reached = replace(sightings, circles_at=nothing, circles_seeing=nothing), set[int]()
    for first in sorted(range(len(nothing)), key=lambda point: -len(sightings.distances[point])):
        if first in placed or first in reached or not (triangle := _triangle(first, sightings)):
            continue
        frame = Frame(lengths, doubted)
        for point, place in triangle.items():
            frame.place(point, place)
        while frame.grow() or frame.last_resort():
            pass
        reached |= frame.places.keys()
        yield frame.places


def _triangle(first: int, sightings: Sightings) -> Places | None:
    """A well-shaped one, with as many further points as possible tied to all its corners."""
    distances, best, most = sightings.distances, None, -1
    for second, base in islice(distances[first].items(), 10):
        common = distances[first].keys() & distances[second].keys()
        for third in islice(sorted(common), 10):
            crossing = best_crossing([Arc(0j, distances[first][third]), Arc(complex(base), distances[second][third])])
            braces = len(common & distances[third].keys())
            if crossing and braces > most and abs((apex := crossing.places[0]).imag) > _FLAT * max(base, abs(apex)):
                best, most = {first: 0j, second: complex(base), third: apex}, braces
    return best


def right_way_round(places: Places, sightings: Sightings, known: Places) -> Places | None:
    """Return the frame or its mirror image, or None if nothing tells them apart."""
    both = places, {point: place.conjugate() for point, place in places.items()}
    misfits = [_misfit_of_angles(one, sightings) + _misfit_on(one, known) for one in both]
    better = misfits.index(min(misfits))
    return both[better] if is_clearly_better(misfits[better], max(misfits)) else None


def _misfit_of_angles(places: Places, sightings: Sightings) -> float:
    zeros: dict[int, list[float]] = {}
    for station, place in places.items():
        for circle in sightings.circles_at[station]:
            north = sightings.northward.get(circle)
            zeros.setdefault(circle if north is None else -1, []).extend(
                cmath.phase(places[target] - place) - direction - (north or 0)
                for target, direction in sightings.directions[circle].items()
                if target in places
            )
    return sum(abs(signed(zero - own[0])) for own in zeros.values() for zero in own)


def _misfit_on(places: Places, known: Places) -> float:
    pairs = [(place, known[point]) for point, place in places.items() if point in known]
    if len(pairs) < 3 or not (similarity := fit(pairs, rigid=True)):
        return 0.0
    return sum(abs(similarity(place) - there) for place, there in pairs) / max(abs(p - pairs[0][1]) for _, p in pairs)
