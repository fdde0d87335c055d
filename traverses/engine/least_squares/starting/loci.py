"""Place one point where its lines of position cross: intersection, resection, arc section, and any mixture."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from traverses.engine.geometry import signed

MOST_LOCI = 8
_WRONG = 0.05
_SAME_CIRCLE = 1e-3


class Ray(NamedTuple):
    origin: complex
    bearing: float

    def misfit(self, place: complex) -> float:
        return abs(signed(cmath.phase(place - self.origin) - self.bearing))

    @property
    def anchors(self) -> tuple[complex, ...]:
        return (self.origin,)


class Arc(NamedTuple):
    centre: complex
    radius: float

    def misfit(self, place: complex) -> float:
        return abs(abs(place - self.centre) / self.radius - 1)

    @property
    def anchors(self) -> tuple[complex, ...]:
        return (self.centre,)


class Inscribed(NamedTuple):
    """The places from which two points are seen at an angle."""

    first: complex
    second: complex
    angle: float

    def misfit(self, place: complex) -> float:
        return abs(signed(cmath.phase((self.second - place) / (self.first - place)) - self.angle))

    @property
    def anchors(self) -> tuple[complex, ...]:
        return self.first, self.second

    @property
    def circle(self) -> Arc:
        sine = math.copysign(max(abs(math.sin(self.angle)), 1e-6), math.sin(self.angle))
        centre = (self.first + self.second) / 2 + 0.5j * (self.second - self.first) * math.cos(self.angle) / sine
        return Arc(centre, abs(self.first - centre))


Locus = Ray | Arc | Inscribed


class Crossing(NamedTuple):
    misfit: float
    places: tuple[complex, ...]
    """Two where the observations fit both equally well."""


def best_crossing(loci: Sequence[Locus]) -> Crossing | None:
    """Return the crossing that most of the loci agree with, so that a wrong one is outvoted."""
    anchors = [anchor for locus in loci for anchor in locus.anchors]
    near = 1e-5 * max((abs(anchor - anchors[0]) for anchor in anchors), default=0)
    best: list[tuple[float, complex]] = []
    for pair in combinations(loci[:MOST_LOCI], 2):
        places = [place for place in _crossings(*pair) if all(abs(place - anchor) > near for anchor in anchors)]
        places = [place for place in places if all(locus.misfit(place) < _WRONG for locus in pair)]
        scored = sorted(((sum(min(one.misfit(p), _WRONG) for one in loci), p) for p in places), key=lambda s: s[0])
        if scored and (not best or scored[0][0] < best[0][0]):
            best = scored
    if not best:
        return None
    (misfit, place), (other_misfit, other) = best[0], best[-1]
    is_apart = abs(other - place) > 1e-3 * min(abs(place - anchor) for anchor in anchors)
    fits_too = other_misfit <= (max(5 * misfit, 1e-4) if misfit < _WRONG else misfit + 1e-4)
    return Crossing(misfit, (place, other) if is_apart and fits_too else (place,))


def is_clearly_better(misfit: float, other: float) -> bool:
    return other > max(10 * misfit, 1e-3)


def _crossings(first: Locus, second: Locus) -> Iterator[complex]:
    one, other = (locus.circle if isinstance(locus, Inscribed) else locus for locus in (first, second))
    if isinstance(one, Ray) and isinstance(other, Ray):
        sine = math.sin(one.bearing - other.bearing)
        if abs(sine) > 1e-5:
            across = ((other.origin - one.origin) * cmath.rect(1, -other.bearing)).imag
            yield one.origin + cmath.rect(across / sine, one.bearing)
    elif isinstance(one, Arc) and isinstance(other, Arc):
        yield from _arc_section(one, other)
    else:
        ray, arc = (one, other) if isinstance(one, Ray) else (other, one)
        assert isinstance(ray, Ray) and isinstance(arc, Arc)
        centre = (arc.centre - ray.origin) * cmath.rect(1, -ray.bearing)
        half_chord = math.sqrt(max(arc.radius**2 - centre.imag**2, 0))
        yield from (ray.origin + cmath.rect(centre.real + side * half_chord, ray.bearing) for side in (1, -1))


def _arc_section(one: Arc, other: Arc) -> Iterator[complex]:
    """Two circles that are one, as on the danger circle, have no crossing."""
    base = other.centre - one.centre
    if abs(base) > _SAME_CIRCLE * min(one.radius, other.radius):
        along = (one.radius**2 - other.radius**2 + abs(base) ** 2) / (2 * abs(base))
        # Circles that just miss each other are made to cross, since a place on their base line would be stuck there.
        across = math.sqrt(max(one.radius**2 - along**2, (1e-4 * min(one.radius, other.radius)) ** 2))
        yield from (one.centre + base / abs(base) * complex(along, side * across) for side in (1, -1))
