"""Turn the values of a line into points, observations and sights."""

from typing import NamedTuple

from traverses.engine.geometry import ARC_SECOND, GON
from traverses.engine.survey import Kind, Observation, Point, Role
from traverses.formats.instruments import values
from traverses.formats.instruments.book import Book
from traverses.formats.instruments.starnet.fields import FLAGS, QUADRANT, SEXAGESIMAL, UNMEASURED, Line
from traverses.formats.instruments.values import Damaged

_WEIGHTLESS_ZENITH = 0.01
"""A free zenith angle must still reduce its distance and tell the face, so it stays, with this standard deviation."""


class Value(NamedTuple):
    value: float
    sd: float | None
    free: bool


_LEFT_OUT = Value(0.0, None, True)


class Leg(NamedTuple):
    """What was measured along a line, besides its direction."""

    distance: Value | None = None
    vertical: Value | None = None
    is_slope: bool = False
    """If so `vertical` is a zenith angle, and otherwise a height difference."""
    heights: tuple[float, float] = (0.0, 0.0)


class Measures:
    def __init__(self, book: Book) -> None:
        self.book, self.report, self.scales = book, book.report, book.scales
        self.sexagesimal = False

    def length(self, text: str, error: str) -> Value:
        sd = 0.0 if error == "!" else None if error in FLAGS else self.scales.metres(_positive(error))
        return Value(self.scales.metres(text) or 0.0, sd, error == "*")

    def distance(self, text: str, error: str) -> Value:
        if text == UNMEASURED:
            return _LEFT_OUT
        if (found := self.length(text, error)).value < 0.0001:
            raise Damaged("record_distance", text)
        return found

    def direction(self, text: str, error: str) -> Value:
        if text == UNMEASURED:
            return _LEFT_OUT
        return Value(values.checked_direction(self._radians(text), text), self._angular(error), error == "*")

    def zenith(self, text: str, error: str) -> Value:
        return Value(values.checked_zenith(self._radians(text), text), self._angular(error), error == "*")

    def bearing(self, text: str, error: str) -> Value:
        if not (found := QUADRANT.fullmatch(text)):
            return self.direction(text, error)
        angle = values.quadrant_bearing(found[1].upper(), self._radians(found[2]), found[3].upper(), text)
        return Value(angle, self._angular(error), error == "*")

    def heights(self, text: str) -> tuple[float, float]:
        instrument, _, target = text.partition("/")
        return self.scales.metres(instrument) or 0.0, self.scales.metres(target) or 0.0

    def _radians(self, text: str) -> float:
        if not (parts := SEXAGESIMAL.fullmatch(text)):
            values.number(text)  # A word that is no number is no reason to ask for its unit.
            return values.radians(text, self.scales.angle_unit())
        self.sexagesimal = True
        angle = values.sexagesimal(int(parts[2]), int(parts[3]), float(parts[4]), text)
        return -angle if parts[1] == "-" else angle

    def _angular(self, error: str) -> float | None:
        if not error or error in FLAGS:
            return 0.0 if error == "!" else None
        if self.scales.angle == "gon":
            self.report.once("starnet_milligon")
        return values.number(_positive(error)) * (GON / 1000 if self.scales.angle == "gon" else ARC_SECOND)

    def observe(
        self, kind: Kind, at: tuple[str, ...], one: Value | None, heights: tuple[float, float] = (0.0, 0.0)
    ) -> None:
        if one and not one.free:
            kind = "bearing" if kind == "azimuth" and one.sd == 0 else kind
            sd = None if kind == "bearing" else one.sd
            self.book.observations.append(Observation(kind, at, one.value, self.report.origin, 0, sd, *heights))

    def leg(self, start: str, end: str, leg: Leg, code: str = "") -> None:
        """Enter a leg that is no part of a direction set."""
        if leg.is_slope and leg.vertical:
            self.book.occupy(start, None)
            self.pointing(end, None, leg, code)
            self.book.lose_station()
        elif leg.is_slope:
            self.observe("slope_distance", (start, end), leg.distance, leg.heights)
        else:
            self.observe("distance", (start, end), leg.distance)
            self._rise(start, end, leg)

    def pointing(self, target: str, direction: Value | None, leg: Leg, code: str) -> str | None:
        book, zenith = self.book, leg.vertical if leg.is_slope else None
        direction, length = (None if not one or one.free else one for one in (direction, leg.distance))
        book.instrument_height, book.target_height = leg.heights if zenith else (None, None)
        metres = length.value if length else None
        slope, level = (metres, None) if leg.is_slope else (None, metres)
        reason = book.sight(
            target, direction.value if direction else None, zenith.value if zenith else None, slope, level, None, code
        )
        sds = [one.sd if one else None for one in (direction, length, zenith)]
        sds[2] = _WEIGHTLESS_ZENITH if zenith and zenith.free else sds[2]
        if not reason and sds != [None] * 3:
            book.sights[-1] = book.sights[-1]._replace(sd_direction=sds[0], sd_distance=sds[1], sd_zenith=sds[2])
        if not leg.is_slope and book.station:
            self._rise(book.station, target, leg)
        return reason

    def _rise(self, start: str, end: str, leg: Leg) -> None:
        if leg.vertical and start != end:
            between_marks = leg.vertical.value + leg.heights[0] - leg.heights[1]
            self.observe("height_difference", (start, end), leg.vertical._replace(value=between_marks))

    def point(self, line: Line, count: int) -> None:
        """One value is a height; two are a place in plan. Without a flag they are approximate."""
        name, (given, errors) = line.stations[0], line.split(count)
        found = [self.length(text, error) for text, error in zip(given, errors, strict=True)]
        east = north = height = None
        role: Role = "new"
        height_role: Role = "new"
        if count > 1:
            east, north = self.scales.east_north(found[0].value, found[1].value)
            kinds: tuple[Kind, Kind] = ("east", "north") if self.scales.order == "en" else ("north", "east")
            role = self._role(name, kinds, found[:2], errors[:2])
        if count != 2:
            height, height_role = found[-1].value, self._role(name, ("height",), found[-1:], errors[-1:])
        level = None if height_role == role or height is None else height_role
        self.book.points.append(Point(name, east, north, height, self.report.origin, role, level))

    def _role(self, name: str, kinds: tuple[Kind, ...], found: list[Value], errors: list[str]) -> Role:
        if all(one.sd == 0 for one in found):
            return "fixed"
        if set(errors) == {"&"}:
            return "weighted"
        for kind, one in zip(kinds, found, strict=True):
            self.observe(kind, (name,), None if one.sd is None else one)
        return "new"


def _positive(error: str) -> str:
    if error and values.number(error) < 1e-9:
        raise Damaged("record_sd", error)
    return error
