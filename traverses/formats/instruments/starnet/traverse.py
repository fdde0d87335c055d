"""The lines TB, T and TE. A T line's angle and distance lead to the station of the next line."""

from typing import NamedTuple

from traverses.engine.problems import Origin, problem
from traverses.formats.instruments import values
from traverses.formats.instruments.starnet.fields import QUADRANT, SEXAGESIMAL, Line
from traverses.formats.instruments.starnet.measures import Leg, Measures, Value
from traverses.formats.instruments.values import Damaged


class _Waiting(NamedTuple):
    angle: Value
    leg: Leg
    origin: Origin


class Traverse:
    def __init__(self, measures: Measures) -> None:
        self.measures, self.book, self.report = measures, measures.book, measures.report
        self.route: list[str] = []
        self.waiting: _Waiting | None = None
        self.first_bearing: Value | None = None

    def break_off(self) -> None:
        """The lines on either side of a gap must not be joined."""
        if self.waiting:
            self.report.warn(problem("traverse_unfinished", self.waiting.origin, station=self.route[-1]))
        self.route, self.waiting, self.first_bearing = [], None, None

    def begin(self, line: Line) -> None:
        self.break_off()
        if len(line.words) > 1:
            raise Damaged("record_layout", " ".join(line.words))
        if line.words:
            backsight, self.first_bearing = self._orientation(line.words[0])
            self.route = [backsight]

    def arrive(self, station: str) -> None:
        if self.route[-1:] == [station]:
            raise Damaged("record_same_point", station)
        if self.first_bearing:
            self.measures.observe("azimuth", (station, self.route[0]), self.first_bearing)
        if self.waiting:
            here, self.report.origin = self.report.origin, self.waiting.origin
            self._angle(station, self.waiting.angle)
            self.measures.leg(self.route[-1], station, self.waiting.leg)
            self.report.origin = here
        self.route.append(station)
        self.waiting = self.first_bearing = None

    def leave(self, angle: Value, leg: Leg) -> None:
        self.waiting = _Waiting(angle, leg, self.report.origin)

    def end(self, line: Line) -> None:
        self.arrive(line.stations[0])
        if line.words:
            if len(line.words) not in (2, 3):
                raise Damaged("record_layout", " ".join(line.words))
            angle = self.measures.direction(line.words[0], "".join(line.words[2:]))
            target, bearing = self._orientation(line.words[1])
            if target == self.route[-1]:
                raise Damaged("record_same_point", target)
            self._angle(target, angle)
            self.measures.observe("azimuth", (self.route[-1], target), bearing)
            self.route.append(target)
        if len(self.route) > 2:
            self.book.routes.append(tuple(self.route))
        self.route = []

    def _angle(self, foresight: str, angle: Value) -> None:
        if len(self.route) > 1:
            self.measures.observe("angle", (self.route[-1], self.route[-2], foresight), angle)
        else:
            self.report.warn(problem("angle_without_backsight", self.report.origin, station=self.route[-1]))

    def _orientation(self, word: str) -> tuple[str, Value | None]:
        """A fixed bearing may stand for a target, which then needs a name."""
        quadrant = QUADRANT.fullmatch(word)
        if SEXAGESIMAL.fullmatch(word) or (quadrant and not quadrant[2].isdigit()) or _is_decimal(word):
            return self.book.made_up_name(), self.measures.bearing(word, "!")
        return values.name(word), None


def _is_decimal(word: str) -> bool:
    """An azimuth in gon or D.MMSS has four decimals or more; a name such as 12.1 has fewer."""
    whole, _, decimals = word.partition(".")
    return whole.isdecimal() and decimals.isdecimal() and len(decimals) >= 4
