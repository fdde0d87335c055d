"""Sokkia SDR2x and SDR33: records of fixed columns."""

import math
import re
from typing import Literal

from traverses.engine.geometry import DEGREE, signed
from traverses.engine.problems import refusal
from traverses.engine.units import AngleUnit
from traverses.formats.cells import ReadOptions
from traverses.formats.field_file import FieldFile
from traverses.formats.instruments import reasons, values
from traverses.formats.instruments.book import Book
from traverses.formats.instruments.values import Damaged
from traverses.formats.instruments.walking import doubt_last_line, text_lines, walk_lines

_ANGLES: dict[str, AngleUnit] = {"1": "deg", "2": "gon", "3": "mil"}
_ORDERS: dict[str, Literal["ne", "en"]] = {"1": "ne", "2": "en"}
_RECORD = re.compile(r"(?:\d\d|D9)[A-Z][A-Z\d]", re.ASCII)
_END = re.compile(r"(?:\x03|<ETX>)(\d{0,5})", re.ASCII)
_CORRECTION_ON = re.compile(r"(?:crn|correction): *(?:Y|ON)\b", re.IGNORECASE)
_NUMBER_OR_BLANK = re.compile(r" *(?:-?[\d.]+ *)?")
_RAW = ("F1", "F2", "MD")


def read(file: str, data: bytes, options: ReadOptions) -> FieldFile:
    book = Book(file, "Sokkia SDR", options)
    reader, text = _Reader(book, data), text_lines(book, data)
    walk_lines(book, text, reader.line, reader.recover)
    reader.check_order()
    doubt_last_line(book, text)
    return book.finish()


class _Reader:
    def __init__(self, book: Book, data: bytes) -> None:
        self.book, self.report, self.scales, self.data = book, book.report, book.scales, data
        self.name_width = self.number_width = 0
        self.in_feet = False
        self.orientation = 0.0
        self.bearings: list[tuple[str, str, float]] = []
        self.pointed: set[str] = set()
        """The targets of this set-up that have raw readings."""
        self.bad_sights = 0

    def recover(self, line: str) -> None:
        if line[:2] not in ("08", "09", "11", "07", "03"):
            self.book.lose_station()
        if line[:2] not in ("08", "09", "11", "07", "02"):
            self.book.target_height = None

    def line(self, line: str) -> str | None:
        if not _RECORD.match(line):
            return self._end(line)
        kind = line[:2]
        if kind == "00":
            self._header(line)
            return None
        if kind == "13":
            return self._note(line)
        if not self.name_width:
            raise refusal("sdr_header_missing", self.report.origin)
        if self.in_feet and not self.scales.length:
            self.scales.length = self.scales.foot()
        match kind:
            case "09" | "D9" | "11":
                return self._observation(line)
            case "02" | "08":
                return self._point(line)
            case "03":
                self.book.target_height = self.scales.metres(self._fields(line, 0, 1)[0])
            case "07":
                self._backsight(line)
            case "12":
                self._set(line)
            case _:
                return self._setting(line)
        return None

    def _fields(self, line: str, names: int, numbers: int) -> list[str]:
        """The last one is the description."""
        short, wide = self.name_width, self.number_width
        start = 4 + names * short
        end = start + numbers * wide
        if len(line) > end + 20:
            raise Damaged("record_layout", line)
        named = [line[at : at + short] for at in range(4, start, short)]
        return [*named, *[line[at : at + wide] for at in range(start, end, wide)], line[end:]]

    def _header(self, line: str) -> None:
        flags = line[40:46] if len(line) <= 46 else line[-6:]
        if line[4:8] not in ("SDR2", "SDR3") or len(flags) < 6:
            raise refusal("sdr_header_missing", self.report.origin)
        if flags[0] not in _ANGLES or flags[1] not in "12" or flags[4] not in _ORDERS or flags[5] != "1":
            raise self.report.unknown_unit(flags)
        self.name_width, self.number_width = (4, 10) if line[7] == "2" else (16, 16)
        self.book.format = "Sokkia SDR2x" if line[7] == "2" else "Sokkia SDR33"
        self.scales.angle, self.scales.order = _ANGLES[flags[0]], _ORDERS[flags[4]]
        self.in_feet = flags[1] == "2"
        self.scales.length = None if self.in_feet else "m"
        self.book.lose_station()

    def _note(self, line: str) -> str | None:
        if line.startswith("13DU3") and self.in_feet:
            self.scales.length = "usft"
            return None
        if _CORRECTION_ON.search(line) and "Tilt" not in line:
            self.report.collect("correction_on", line[4:])
        elif line.startswith("13F1"):
            self.report.once("resection_unread")
        elif line.startswith("13PC") and (constant := re.search(r": *(-?[\d.]+)$", line)):
            self.report.setting("prism_applied", f"{constant[1]} mm" if constant[1].strip("-0.") else "", 0)
        return reasons.COMMENT

    def _setting(self, line: str) -> str | None:
        if line.startswith("01"):
            self.scales.from_horizon = self._vertical_mode(line) == "2"
            return None
        if line.startswith("06"):
            self.report.setting("scale_set", line[4 : 4 + self.number_width], 1)
        if line[:2] in ("04", "05", "06", "10"):
            return reasons.SETTINGS
        self.report.collect("kinds_unread", line[:2])
        return reasons.OTHER_KIND

    def _vertical_mode(self, line: str) -> str:
        """It stands in column 51, unless an instrument's long name has pushed it to the right."""
        for column in range(50, min(len(line), 60)):
            if line[column] in "12" and _NUMBER_OR_BLANK.fullmatch(line[column + 1 : column + 11]):
                return line[column]
        if line[50:51].strip():
            raise self.report.unknown_unit(line[50])
        return "1"

    def _end(self, line: str) -> str:
        if not (end := _END.fullmatch(line)):
            raise Damaged("record_unknown", line)
        framed = self.data.partition(b"\x02")[2].rpartition(b"\x03")[0]
        if framed and int(end[1] or 0) not in (0, sum(framed.translate(None, b"\r\n\x02\x03")) % 65536):
            self.report.once("sdr_checksum")
        return reasons.SETTINGS

    def _point(self, line: str) -> str | None:
        is_station = line.startswith("02")
        name, *numbers, _ = self._fields(line, 1, 4 if is_station else 3)
        name = values.name(name)
        first, second, height, *instrument_height = map(self.scales.metres, numbers)
        place = *self.scales.east_north(first, second), height
        if not is_station:
            return self.book.point(name, *place)
        self._occupy(name, instrument_height[0])
        self.book.station_point(name, *place)
        return None

    def _occupy(self, station: str, height: float | None) -> None:
        self.book.occupy(station, height)
        self.orientation, self.pointed, self.bad_sights = 0.0, set(), 0

    def _at(self, text: str) -> None:
        """Each record names its station, so one that was lost cannot be mistaken for the one before."""
        if (station := values.name(text)) != self.book.station:
            self._occupy(station, None)

    def _backsight(self, line: str) -> None:
        self.book.new_set()
        station, target, azimuth_text, reading_text, _ = self._fields(line, 2, 2)
        self._at(station)
        backsight = values.optional_name(target)
        azimuth, reading = self.scales.direction(azimuth_text), self.scales.direction(reading_text)
        self.book.orient(backsight, reading)
        if azimuth is not None:
            self.orientation = azimuth - (reading or 0.0)
            self.bearings.append((self.book.station, backsight, azimuth))

    def _set(self, line: str) -> None:
        self.book.new_set()
        self._at(line[4 : 4 + self.name_width])
        self.bad_sights = int(values.number(line[20:23])) if self.name_width == 16 and line[26:27] == "2" else 0

    def _observation(self, line: str) -> str | None:
        book, scales = self.book, self.scales
        station, target, first, second, third, code = self._fields(line, 2, 3)
        target = values.name(target)
        if line.startswith("11") and not (second + third).strip():
            self.report.collect("keyed_bearing_unused", f"{station.strip()}–{target} {first.strip()}")
            return reasons.NO_READING
        self._at(station)
        if line.startswith("11") or line[2:4] == "MC":
            return self._reduced(line, target, (first, second, third), code)
        if self.bad_sights > 0 and line[2:4] in _RAW:
            self.bad_sights -= 1
            return reasons.DELETED
        if not third and second and len(second) < self.number_width:
            raise Damaged("record_layout", line)
        self.pointed.add(target)
        return book.sight(target, scales.direction(third), scales.zenith(second), scales.distance(first), code=code)

    def _reduced(self, line: str, target: str, fields: tuple[str, str, str], code: str) -> str | None:
        """These hold an azimuth, and run from mark to mark. Beside raw readings they would count twice."""
        if target in self.pointed:
            return reasons.DERIVED
        book, scales, is_mean = self.book, self.scales, not line.startswith("11")
        azimuth = scales.direction(fields[2] if is_mean else fields[0])
        direction = None if azimuth is None else (azimuth - self.orientation) % math.tau
        zenith, slope = (scales.zenith(fields[1]), scales.distance(fields[0])) if is_mean else (None, None)
        level, rise = (None, None) if is_mean else (scales.distance(fields[1]), scales.metres(fields[2]))
        heights = book.instrument_height, book.target_height
        book.instrument_height = book.target_height = None if is_mean else 0.0
        reason = book.sight(target, direction, zenith, slope, level, rise, code)
        book.instrument_height, book.target_height = heights
        return reason

    def check_order(self) -> None:
        """The manual and the header can disagree about the order of coordinates; the backsights' azimuths decide."""
        book, votes = self.book, 0
        places = {p.name: complex(p.north, p.east) for p in book.points if p.north is not None and p.east is not None}
        for station, backsight, azimuth in self.bearings:
            if station in places and backsight in places and (side := places[backsight] - places[station]):
                votes += abs(signed(math.atan2(side.real, side.imag) - azimuth)) < 0.1 * DEGREE
                votes -= abs(signed(math.atan2(side.imag, side.real) - azimuth)) < 0.1 * DEGREE
        if votes > 0:
            self.report.leave_open("order")
            if not book.options.order:
                self.report.origin = book.points[0].origin
                self.report.once("order_doubt")
            elif book.options.order != self.scales.order:
                book.points = [point._replace(east=point.north, north=point.east) for point in book.points]
