"""Starting coordinates in plan: grow from the control, and join on the frames that grow elsewhere."""

import cmath
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping

from traverses.engine.least_squares.starting.frame import Frame
from traverses.engine.least_squares.starting.sightings import Sightings
from traverses.engine.least_squares.starting.similarity import Similarity, fit
from traverses.engine.least_squares.starting.trilateration import right_way_round, trilaterated

_STEPS_BETWEEN_LOOKS = 20


class Plan:
    def __init__(self, sightings: Sightings, doubted: Container[int]) -> None:
        self.sightings, self.doubted = sightings, doubted
        self.main = Frame(sightings, doubted)
        self._shelved: dict[Frame, None] = {}
        self._shelved_with: dict[int, list[Frame]] = defaultdict(list)
        self._common: dict[Frame, dict[Frame, list[int]]] = defaultdict(lambda: defaultdict(list))

    def lay_out(self, control: Mapping[int, complex], approximate: Mapping[int, complex]) -> Frame:
        """Approximate coordinates serve where no traverse or free station leads, since they may be rough or wrong."""
        main = self.main
        for point, place in control.items():
            main.place(point, place)
        for circle, orientation in self.sightings.northward.items():
            main.orient(circle, orientation)
        while approximate and main.grow(by_crossing=False):
            pass
        for point, place in approximate.items():
            if point not in main.places:
                main.place(point, place)
        self._grow(main)
        for frame in self._seeds():
            self._grow(frame)
            self._grow(main)
            # Or each further frame would absorb this one in turn.
            if len(main.places) < 2 and len(frame.places) > len(self.sightings.distances) / 2:
                self._adopt_largest([])
        handless = self._trilaterate() if len(main.places) < len(self.sightings.distances) else []
        if len(main.places) < 2:
            self._adopt_largest(handless)
        while main.last_resort():
            self._grow(main)
        for frame in handless:
            if len(frame.places.keys() & main.places.keys()) >= 2:
                main.mirrored |= frame.places.keys()
        return main

    def _trilaterate(self) -> list[Frame]:
        """Join on the frames of distances, and return those that could be mirror images."""
        handless = []
        for places in trilaterated(self.sightings, self.doubted, self.main.places):
            handed = right_way_round(places, self.sightings, self.main.places)
            frame = Frame(self.sightings, self.doubted)
            for point, place in (handed or places).items():
                frame.place(point, place)
            if handed:
                self._grow(frame)
                self._grow(self.main)
            else:
                handless.append(frame)
        return handless

    def _grow(self, frame: Frame) -> None:
        """A local frame grows until it can be joined to the main one. If it never can, it is shelved."""
        is_main, met = frame is self.main, list[int]()
        while True:
            points, frame.unreported = frame.unreported, []
            met += [] if is_main else [point for point in points if point in self.main.places]
            if self._join(self.main, frame, met):
                return
            if not self._absorb_shelved(frame, points) and not frame.grow(most=-1 if is_main else _STEPS_BETWEEN_LOOKS):
                break
        if not is_main:
            self._shelved[frame] = None
            self._common[self.main][frame] = met
            for point in frame.places:
                self._shelved_with[point].append(frame)

    def _absorb_shelved(self, frame: Frame, new_points: list[int]) -> bool:
        common, touched = self._common[frame], dict[Frame, None]()
        for point in new_points if self._shelved else ():
            for other in self._shelved_with.get(point, ()):
                common[other].append(point)
                touched[other] = None
        joined = [other for other in touched if other in self._shelved and self._join(frame, other, common[other])]
        for other in joined:
            del self._shelved[other]
        return bool(joined)

    def _join(self, frame: Frame, other: Frame, common: list[int]) -> bool:
        pairs = [(other.places[point], frame.places[point]) for point in common]
        if len(pairs) >= 2 and (similarity := fit(pairs, rigid=False)):
            if other.scaled and not frame.scaled:
                stretch = 1 / abs(similarity.factor)
                frame.take_scale(stretch)
                similarity = Similarity(similarity.factor * stretch, similarity.shift * stretch)
            frame.absorb(other, similarity)
            return True
        return False

    def _seeds(self) -> Iterator[Frame]:
        """Yield new frames, each with its first sight due north: those with a distance, then those without."""
        sightings = self.sightings
        for scaled in (True, False):
            for circle, station in enumerate(sightings.stations):
                if circle in self.main.orientations and station in self.main.places:
                    continue
                if any(circle in frame.orientations for frame in self._shelved_with.get(station, ())):
                    continue
                if (target := self._first_target(circle, scaled)) is not None:
                    frame = Frame(sightings, self.doubted, scaled=scaled)
                    frame.place(station, 0j)
                    frame.orient(circle, -sightings.directions[circle][target])
                    frame.place(target, complex(sightings.distances[station][target] if scaled else 1000), station)
                    yield frame

    def _first_target(self, circle: int, scaled: bool) -> int | None:
        sightings, station = self.sightings, self.sightings.stations[circle]
        for target in sightings.directions[circle]:
            sights_back = (station in sightings.directions[other] for other in sightings.circles_at[target])
            if target in sightings.distances[station] if scaled else any(sights_back):
                return target
        return None

    def _adopt_largest(self, handless: list[Frame]) -> None:
        """With one known point or none, the network lies where its largest part with a scale puts it."""
        main = self.main
        # Any angle at all might contradict a frame that is taken either way round.
        candidates = self._shelved if self.sightings.stations else handless
        frames = [frame for frame in candidates if frame.scaled and main.places.keys() <= frame.places.keys()]
        if not frames:
            return
        largest = max(frames, key=lambda frame: len(frame.places))
        self._shelved.pop(largest, None)
        main.may_be_mirrored = largest in handless
        turns = (main.orientations[c] - zero for c, zero in largest.orientations.items() if c in main.orientations)
        turn = cmath.rect(1, next(turns, 0.0))
        shift = next((place - turn * largest.places[point] for point, place in main.places.items()), 0j)
        main.absorb(largest, Similarity(turn, shift))
        self._grow(main)
