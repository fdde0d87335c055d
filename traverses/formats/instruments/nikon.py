"""Nikon RAW, as Trimble M3, Spectra and Ruide write it too: comma-separated fields in fixed positions."""

import math
import re
from typing import Literal, TypeVar

from traverses.engine.geometry import GON, signed
from traverses.engine.units import AngleUnit, LengthUnit
from traverses.formats.cells import ReadOptions
from traverses.formats.field_file import FieldFile
from traverses.formats.instruments import reasons, values
from traverses.formats.instruments.book import Book
from traverses.formats.instruments.values import Damaged
from traverses.formats.instruments.walking import doubt_last_line, text_lines, walk_lines

Meaning = TypeVar("Meaning")

_ANGLES: dict[str, AngleUnit] = {
    **dict.fromkeys(("dddmmss", "dms"), "dms"),
    **dict.fromkeys(("gons", "gon", "grads"), "gon"),
    **dict.fromkeys(("decdegrees", "decimaldegrees", "decdeg"), "deg"),
    **dict.fromkeys(("mils", "mil", "mil6400", "mils6400"), "mil"),
}
_LENGTHS: dict[str, LengthUnit] = {
    **dict.fromkeys(("metres", "meters", "metre", "meter"), "m"),
    **dict.fromkeys(("feetus", "usfeet", "usft", "ussurveyfeet"), "usft"),
    **dict.fromkeys(("feetint", "intfeet", "ift", "feetinternational", "internationalfeet"), "ft"),
}
_ORDERS: dict[str, Literal["ne", "en"]] = {"nez": "ne", "neh": "ne", "enz": "en", "enh": "en"}
_FROM_HORIZON = {"zenith": False, "compass": True, "horizon": True, "horizontal": True}
_POINTS = frozenset({"UP", "MP", "CC", "RE", "MC"})
_FIRST_READING = {"SS": 2, "F1": 2, "F2": 2, "CP": 3, "SO": 3}
_STATION_WITHIN = re.compile(r".ST(?:,[^,]*){4}(?:,[\d. -]*){3}$")
_PRISM = re.compile(r"Prism: *(-?[\d.]+)")


def read(file: str, data: bytes, options: ReadOptions) -> FieldFile:
    book = Book(file, "Nikon RAW", options)
    reader, text = _Reader(book), text_lines(book, data)
    walk_lines(book, text, reader.line, reader.recover)
    if ":" not in text[-1]:
        doubt_last_line(book, text)
    return book.finish()


class _Reader:
    def __init__(self, book: Book) -> None:
        self.book, self.report, self.scales = book, book.report, book.scales
        self.zero_on_backsight = False
        self.backsight = ""
        self.reading: float | None = None
        self.shift: float | None = 0.0
        """What brings the pointings that were made before the circle was set onto it. None until the first."""

    def recover(self, line: str) -> None:
        if line[:2] not in (*_FIRST_READING, *_POINTS) or _STATION_WITHIN.search(line):
            self._leave()

    def _leave(self) -> None:
        self.book.lose_station()
        self.backsight, self.shift = "", 0.0

    def line(self, line: str) -> str | None:
        if "ST," in line and _STATION_WITHIN.search(line) and not line.startswith("ST,"):
            raise Damaged("record_layout", line)
        fields = line.split(",")
        kind = fields[0].rstrip()
        if kind in _FIRST_READING:
            return self._sight(kind, fields, line)
        if kind == "CO":
            return self._comment(line.partition(",")[2])
        if kind == "ST":
            return self._station(fields, line)
        if kind in _POINTS:
            if len(fields) < 6 or (len(fields) > 7 and all(field.isdigit() for field in fields[4:8:2])):
                raise Damaged("record_layout", line)
            first, second, height = map(self.scales.metres, fields[3:6])
            return self.book.point(values.name(fields[1]), *self.scales.east_north(first, second), height)
        if kind[:1] == "*" and kind[1:] in (*_FIRST_READING, *_POINTS):
            return reasons.DELETED
        raise Damaged("record_unknown", line)

    def _comment(self, text: str) -> str | None:
        label, _, value = (part.strip() for part in text.partition(":"))
        match label.lower():
            case "dist units":
                is_foot = value.lower() in ("feet", "ft")
                self.scales.length = self.scales.foot() if is_foot else self._meaning(value, _LENGTHS)
            case "angle units":
                self.scales.angle = self._meaning(value, _ANGLES)
            case "zero va" | "va":
                self.scales.from_horizon = self._meaning(value, _FROM_HORIZON)
            case "coord order":
                self.scales.order = _ORDERS.get(value.lower())
            case "ha raw data":
                self.zero_on_backsight = "zero" in value.lower()
            case _:
                return self._note(label, value, text)
        return None

    def _note(self, label: str, value: str, text: str) -> str:
        if "start of resection" in label.lower():
            self._leave()  # Its pointings come before the record of their station.
        elif value.upper() == "ON" and "tilt" not in label.lower():
            self.report.collect("correction_on", text)
        elif label.lower().startswith("scale"):
            self.report.setting("scale_set", value, 1)
        elif (prism := _PRISM.search(text)) and prism[1].strip("-0."):
            self.report.collect("prism_applied", f"{prism[1]} mm")
        return reasons.COMMENT

    def _meaning(self, value: str, meanings: dict[str, Meaning]) -> Meaning:
        word = re.sub(r"[\W_]", "", value.lower())
        if word not in meanings:
            raise self.report.unknown_unit(value)
        return meanings[word]

    def _station(self, fields: list[str], line: str) -> str | None:
        if len(fields) < 8 or any(field.strip() for field in fields[8:]):
            raise Damaged("record_layout", line)
        azimuth, reading = self.scales.direction(fields[6]), self.scales.direction(fields[7])
        self.book.occupy(values.name(fields[1]), self.scales.metres(fields[5]))
        self.backsight, self.reading = values.optional_name(fields[3]), 0.0 if self.zero_on_backsight else reading
        self.book.orient(self.backsight, self.reading)
        self.shift = None
        gap = 0.0 if azimuth is None or reading is None else abs(signed(azimuth - reading))
        if self.backsight and not self.zero_on_backsight and gap > 0.01 * GON:
            self.report.collect("backsight_doubt", self.book.station)
        return None

    def _sight(self, kind: str, fields: list[str], line: str) -> str | None:
        book, scales, start = self.book, self.scales, _FIRST_READING[kind]
        if len(fields) < start + 4:
            raise Damaged("record_layout", line)
        height, slope, horizontal, vertical, *rest = fields[start:]
        if rest and ":" not in rest[0] and rest[0].strip():
            raise Damaged("record_layout", line)  # The time is not in its place, so other fields are not either.
        target = values.optional_name(fields[1]) if kind[0] == "F" else values.name(fields[1])
        direction, zenith, distance = scales.direction(horizontal), scales.zenith(vertical), scales.distance(slope)
        book.target_height = scales.metres(height)
        if kind[0] != "F":
            self.shift = 0.0
        elif direction is not None:
            direction = self._on_set_circle(target, direction, kind == "F2" or (zenith or 0.0) > math.pi)
        return book.sight(target, direction, zenith, distance, code=",".join(rest[1:]).rstrip(","))

    def _on_set_circle(self, target: str, direction: float, in_second_face: bool) -> float:
        if self.shift is None:
            self.shift = 0.0
            if target and target == self.backsight and self.reading is not None:
                self.shift = self.reading - direction + math.pi * in_second_face
        return (direction + self.shift) % math.tau if self.shift else direction
