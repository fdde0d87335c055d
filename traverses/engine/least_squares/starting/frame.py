"""Points placed in one coordinate frame, which grows outwards by the surest means that is left."""

import cmath
import heapq
import math
from collections import deque
from collections.abc import Container, Iterator
from itertools import islice

from traverses.engine.geometry import signed
from traverses.engine.least_squares.network import NONE
from traverses.engine.least_squares.starting.loci import (
    MOST_LOCI,
    Arc,
    Inscribed,
    Locus,
    Ray,
    best_crossing,
    is_clearly_better,
)
from traverses.engine.least_squares.starting.sightings import Sightings
from traverses.engine.least_squares.starting.similarity import Similarity, fit


class Frame:
    """Orientations pass from circle to circle along mutual sights: taken from places, their errors would snowball."""

    def __init__(self, sightings: Sightings, doubted: Container[int], *, scaled: bool = True) -> None:
        self.sightings, self.doubted, self.scaled = sightings, doubted, scaled
        self.places: dict[int, complex] = {}
        self.orientations: dict[int, float] = {}
        self.parents: dict[int, int] = {}
        """The point that each was placed from, in the order of placing."""
        self.two_solutions: dict[int, tuple[complex, ...]] = {}
        self.mirrored: set[int] = set()
        """The points of parts that fit this frame either way round."""
        self.may_be_mirrored = False
        """Whether the frame itself does."""
        self.unreported: list[int] = []
        self._news: deque[int] = deque()
        """Points, and circles as their complements, whose consequences are still to be drawn."""
        self._orientable: dict[int, None] = {}
        self._seen: dict[int, int] = {}
        self._free_stations: list[tuple[int, int]] = []
        self._crossable: dict[int, None] = {}
        self._put_off: list[int] = []

    def place(self, point: int, place: complex, parent: int = NONE) -> None:
        self.places[point], self.parents[point] = place, parent
        self.unreported.append(point)
        self._news.append(point)

    def orient(self, circle: int, orientation: float) -> None:
        self.orientations[circle] = orientation
        self._news.append(~circle)

    def absorb(self, other: "Frame", similarity: Similarity) -> None:
        for point, place in other.places.items():
            if point not in self.places:
                parent = other.parents[point]
                self.place(point, similarity(place), parent if parent in self.places else NONE)
        for circle, orientation in other.orientations.items():
            if circle not in self.orientations:
                self.orient(circle, orientation + cmath.phase(similarity.factor))

    def take_scale(self, stretch: float) -> None:
        self.places, self.scaled = {point: stretch * place for point, place in self.places.items()}, True
        self.two_solutions.clear()
        self._news += [*self.places, *(~circle for circle in self.orientations)]

    def grow(self, *, by_crossing: bool = True, most: int = -1) -> bool:
        """Take one step, of at most so many polar points. Tell whether there was one to take."""
        if self._news:
            while self._news and most:
                news, most = self._news.popleft(), most - 1
                self._follow_point(news) if news >= 0 else self._follow_circle(~news)
            return True
        return self._orient_on_places() or self._set_free_station() or (by_crossing and self._cross())

    def last_resort(self) -> bool:
        """Choose between two solutions by what follows from them, or go on through the doubted points."""
        for point, places in self.two_solutions.items():
            if point not in self.places and (place := self._better_of(point, places)) is not None:
                self.place(point, place)
                return True
        if not self._put_off:
            return False
        self.doubted, self._put_off = (), []
        self._news += [*self.places, *(~circle for circle in self.orientations)]
        return True

    def _follow_circle(self, circle: int) -> None:
        sightings, orientations = self.sightings, self.orientations
        station, orientation, directions = sightings.stations[circle], orientations[circle], sightings.directions
        if station in self.doubted:
            self._put_off.append(station)
            return
        others = [other for other in sightings.circles_at[station] if other not in orientations]
        for target, direction in directions[circle].items():
            bearing = orientation + direction
            for other in sightings.circles_at[target]:
                if other not in orientations and station in directions[other]:
                    self.orient(other, bearing + math.pi - directions[other][station])
            for other in others:
                if other not in orientations and target in directions[other]:
                    self.orient(other, bearing - directions[other][target])
            self._shoot(station, target, bearing)

    def _follow_point(self, point: int) -> None:
        sightings, orientations = self.sightings, self.orientations
        if point in self.doubted:
            self._put_off.append(point)
            return
        for circle in sightings.circles_at[point]:
            if circle not in orientations:
                self._orientable[circle] = None
                continue
            for target, direction in sightings.directions[circle].items():
                if target not in self.places:
                    self._shoot(point, target, orientations[circle] + direction)
        for circle in sightings.circles_seeing[point]:
            station = sightings.stations[circle]
            if station in self.places:
                if circle not in orientations:
                    self._orientable[circle] = None
            elif circle in orientations:
                self._shoot(station, point, orientations[circle] + sightings.directions[circle][point])
            else:
                self._note_free_station(circle, station, point)
        for other in sightings.distances[point]:
            if other not in self.places:
                self._crossable[other] = None

    def _shoot(self, station: int, target: int, bearing: float) -> None:
        """Place either end of a sight from the other."""
        places = self.places
        if (station in places) == (target in places):
            return
        known, new, way = (station, target, 1) if station in places else (target, station, -1)
        if new in self.doubted or known in self.doubted:
            self._put_off.append(new)
            self._crossable[new] = None
        elif self.scaled and (distance := self.sightings.distances[station].get(target)) is not None:
            self.place(new, places[known] + cmath.rect(way * distance, bearing), known)
        else:
            self._crossable[new] = None

    def _note_free_station(self, circle: int, station: int, point: int) -> None:
        self._crossable[station] = None
        if self.scaled and point in self.sightings.distances[station]:
            self._seen[circle] = seen = self._seen.get(circle, 0) + 1
            if seen >= 2:
                heapq.heappush(self._free_stations, (-seen, circle))

    def _orient_on_places(self) -> bool:
        circles, self._orientable = self._orientable, {}
        for circle in circles:
            station = self.sightings.stations[circle]
            if circle in self.orientations or station in self.doubted:
                continue
            legs = [(self.places[t] - self.places[station], d) for t, d in self._placed_targets(circle)]
            zeros = [
                cmath.phase(leg) - direction for leg, direction in sorted(legs, key=lambda leg: -abs(leg[0])) if leg
            ]
            if zeros := zeros[:5]:
                self.orient(circle, min(zeros, key=lambda zero: sum(abs(signed(zero - other)) for other in zeros)))
        return bool(self._news)

    def _placed_targets(self, circle: int) -> Iterator[tuple[int, float]]:
        for target, direction in self.sightings.directions[circle].items():
            if target in self.places and target not in self.doubted:
                yield target, direction

    def _set_free_station(self) -> bool:
        while self._free_stations:
            circle = heapq.heappop(self._free_stations)[1]
            station = self.sightings.stations[circle]
            if station in self.places:
                continue
            distances = self.sightings.distances[station]
            targets = [(target, direction) for target, direction in self._placed_targets(circle) if target in distances]
            pairs = [(cmath.rect(distances[target], direction), self.places[target]) for target, direction in targets]
            if len(pairs) >= 2 and (similarity := fit(pairs, rigid=True)):
                self.place(station, similarity.shift, targets[0][0])
                if circle not in self.orientations:
                    self.orient(circle, cmath.phase(similarity.factor))
                return True
        return False

    def _cross(self) -> bool:
        """Place the points that three loci check; only if there are none, one that two loci give."""
        unchecked = None
        for point in list(self._crossable):
            loci = [] if point in self.places else list(islice(self._loci(point), 2 * MOST_LOCI))
            if len(loci) == 2 and (unchecked or self._news):
                continue
            crossing = best_crossing(loci) if len(loci) >= 2 else None
            if crossing and len(crossing.places) == 1 and len(loci) == 2:
                unchecked = point, crossing.places[0]
                continue
            del self._crossable[point]
            if crossing and len(crossing.places) == 1:
                self.place(point, crossing.places[0])
            elif crossing:
                self.two_solutions[point] = crossing.places
        if unchecked and not self._news:
            self.place(*unchecked)
        return bool(self._news)

    def _loci(self, point: int) -> Iterator[Locus]:
        sightings, places = self.sightings, self.places
        rays = {}
        for circle in sightings.circles_seeing[point]:
            if circle in self.orientations and (station := sightings.stations[circle]) in places:
                rays[station] = self.orientations[circle] + sightings.directions[circle][point]
        angles = {}
        for circle in sightings.circles_at[point]:
            targets = list(self._placed_targets(circle))
            if circle in self.orientations:
                rays |= {target: self.orientations[circle] + direction + math.pi for target, direction in targets}
                continue
            # All pairs of three or four targets, so that two circles cross well and a wrong target is outvoted.
            for index, (first, start) in enumerate(targets[:MOST_LOCI]):
                for second, end in targets[index + 1 : index + (4 if len(targets) > 3 else 2)]:
                    angles[first, second] = end - start
        yield from (Ray(places[origin], bearing) for origin, bearing in rays.items() if origin not in self.doubted)
        if self.scaled:
            yield from (Arc(places[other], far) for other, far in sightings.distances[point].items() if other in places)
        yield from (
            Inscribed(places[a], places[b], angle) for (a, b), angle in angles.items() if places[a] != places[b]
        )

    def _better_of(self, point: int, places: tuple[complex, ...]) -> complex | None:
        """Try both solutions, and see from which the neighbours fit."""
        sightings = self.sightings
        near = {*sightings.distances[point], *(sightings.stations[c] for c in sightings.circles_seeing[point])}
        misfits = []
        for place in places:
            self.places[point] = place
            crossings = [
                best_crossing(list(islice(self._loci(other), MOST_LOCI))) for other in near - self.places.keys()
            ]
            misfits.append(sum(crossing.misfit for crossing in crossings if crossing))
            del self.places[point]
        better = misfits.index(min(misfits))
        return places[better] if is_clearly_better(misfits[better], max(misfits)) else None
