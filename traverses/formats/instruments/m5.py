"""Trimble and Zeiss M5: lines of three tagged values between bars."""

import math
from typing import NamedTuple

from traverses.engine.problems import Origin, refusal
from traverses.engine.units import METRES, AngleUnit
from traverses.formats.cells import ReadOptions
from traverses.formats.field_file import FieldFile
from traverses.formats.instruments import reasons, values
from traverses.formats.instruments.book import Book
from traverses.formats.instruments.values import Damaged
from traverses.formats.instruments.walking import text_lines, walk_lines

Blocks = dict[str, str]
"""By tag: the value and its unit, as they stand."""

_ANGLES: dict[str, AngleUnit] = {"gon": "gon", "grad": "gon", "grd": "gon", "deg": "deg", "dms": "dms", "mil": "mil"}
_READINGS = frozenset({"Hz", "SD", "HD", "V1", "V3"})
_UNCONFIRMED = {"D": "SD", "E": "HD", "V2": "V3"}
_TAGS_OF_A_SIGHT = _READINGS | {"h", "th", "ih", "V4", "Z", "z", ""}
_OFFSETS = frozenset({"Tv", "Th", "Tl", "Tr", "Ts"})
_LEVELLING = frozenset({"Rb", "Rf", "Rz", "R", "Lr", "Lv", "Lz"})


class _Pointing(NamedTuple):
    target: str
    direction: float | None
    zenith: float | None
    slope_distance: float | None
    distance: float | None
    rise: float | None
    code: str
    target_height: float | None
    origin: Origin


def read(file: str, data: bytes, options: ReadOptions) -> FieldFile:
    book = Book(file, "Trimble/Zeiss M5", options)
    reader = _Reader(book)
    walk_lines(book, text_lines(book, data), reader.line, reader.recover)
    reader.settle()
    if reasons.LEVELLING in book.report.skipped and not book.sights:
        raise refusal("level_file", Origin(file))
    return book.finish()


class _Reader:
    def __init__(self, book: Book) -> None:
        self.book, self.report, self.scales = book, book.report, book.scales
        self.code_place, self.name_place = 11, 16
        self.usual_axes = True
        self.setting_up = False
        self.waiting: list[_Pointing] = []
        """Backsights, which come before their station and before the circle is oriented."""
        self.orientation: float | None = None
        self.backsights = range(0)
        """Those that an instrument height may yet follow."""
        self.last_target = self.offset_target = ""

    def recover(self, line: str) -> None:
        is_whole = line.count("|") == 6
        if not (is_whole and "|PI" in line and ("|Hz" in line or f" {self.last_target}|" in line)):
            if not self.setting_up:
                self.settle()
                self.book.lose_station()
            self.book.target_height = None

    def line(self, line: str) -> str | None:
        parts = line.split("|")
        if parts[0] not in ("For M5", "For_M5"):
            raise Damaged("record_unknown", line)
        if len(parts) != 7 or len(parts[2]) != 31 or not len(parts[3]) == len(parts[4]) == len(parts[5]) == 22:
            raise Damaged("record_layout", line)
        if parts[6]:
            return reasons.DELETED
        blocks = {part[:2].rstrip(): part[2:] for part in parts[3:6]}
        kind, information = parts[2][:3], parts[2][4:]
        if not _LEVELLING.isdisjoint(blocks):
            return reasons.LEVELLING
        if kind.startswith(("TI", "TO")):
            return self._text(information, blocks)
        name = values.optional_name(information[self.name_place - 1 : self.name_place + 11])
        code = information[self.code_place - 1 : self.code_place + 4].strip()
        if "Hz" in blocks or not _READINGS.isdisjoint(blocks):
            return self._sight(name, code, blocks, line)
        if not _OFFSETS.isdisjoint(blocks):
            self.offset_target = name
            return reasons.OFFSET
        return self._coordinates(name, code, blocks)

    def _text(self, text: str, blocks: Blocks) -> str | None:
        words = text.split()
        if "STAT" in words and words[0] in ("KN", "UN"):
            self.settle()
            self._begin_setup()
        elif "POLAR" in words:
            self.settle()
        elif blocks.keys().isdisjoint(("Om", "th", "ih", "05", "06", "21", "22")):
            self._corrections(blocks)
            return reasons.SETTINGS
        self._settings(blocks)
        return None

    def _settings(self, blocks: Blocks) -> None:
        book = self.book
        if "Om" in blocks:
            if not self.setting_up:
                self._begin_setup()
            self.orientation = self._angle(blocks["Om"])
        if "th" in blocks:
            book.target_height = self._length(blocks["th"])
        if "ih" in blocks:
            book.instrument_height = self._length(blocks["ih"])
            for index in self.backsights:
                book.sights[index] = book.sights[index]._replace(instrument_height=book.instrument_height)
        if "05" in blocks or "06" in blocks:
            self.usual_axes = all(blocks.get(tag, "1").strip() == "1" for tag in ("05", "06"))
        self.code_place = int(values.optional(blocks.get("21")) or self.code_place)
        self.name_place = int(values.optional(blocks.get("22")) or self.name_place)
        self._corrections(blocks)

    def _corrections(self, blocks: Blocks) -> None:
        if "m" in blocks:
            self.report.setting("scale_set", blocks["m"][:15].strip(), 1)
        if "PC" in blocks and blocks["PC"][:15].strip("-0. "):
            self.report.collect("prism_applied", " ".join(blocks["PC"].split()))

    def _begin_setup(self) -> None:
        self.book.occupy("", self.book.instrument_height)
        self.setting_up, self.orientation, self.backsights = True, None, range(0)

    def settle(self) -> None:
        """Enter the pointings that were waiting for their station."""
        book, start = self.book, len(self.book.sights)
        origin, target_height = self.report.origin, book.target_height
        for pointing in self.waiting:
            direction = pointing.direction
            if self.setting_up and direction is not None:
                direction = (direction + (self.orientation or 0.0)) % math.tau
            self.report.origin, book.target_height = pointing.origin, pointing.target_height
            book.sight(pointing.target, direction, *pointing[2:7])
        self.report.origin, book.target_height = origin, target_height
        if self.setting_up:
            self.backsights = range(start, len(book.sights))
            if self.orientation is None:
                book.new_set()
        self.waiting, self.setting_up = [], False

    def _sight(self, target: str, code: str, blocks: Blocks, line: str) -> str | None:
        if not blocks.keys() <= _TAGS_OF_A_SIGHT:
            blocks = self._translated(blocks, line)
        self.last_target = values.name(target)
        get = blocks.get
        direction, zenith, elevation = self._angle(get("Hz")), self._angle(get("V1")), self._angle(get("V3"))
        direction = direction and values.checked_direction(direction, blocks["Hz"])
        zenith = zenith and values.checked_zenith(zenith, blocks["V1"])
        zenith = zenith if elevation is None else values.zenith_of_elevation(elevation, blocks["V3"])
        slope = values.checked_distance(self._length(get("SD")), get("SD", ""))
        level = values.checked_distance(self._length(get("HD")), get("HD", ""))
        rise = self.book.unsure_rise(self._length(get("h")))
        if target == self.offset_target:
            target, self.offset_target = self.book.offset_target(target), ""
        readings = target, direction, zenith, slope, level, rise, code
        is_set_up = self.book.station and self.orientation is not None
        if code == "A" or (self.setting_up and not is_set_up):
            self.waiting.append(_Pointing(*readings, self.book.target_height, self.report.origin))
            return None
        if self.waiting or self.setting_up:
            self.settle()
        self.backsights = range(0)
        return self.book.sight(*readings)

    def _translated(self, blocks: Blocks, line: str) -> Blocks:
        for tag in sorted(blocks.keys() - _TAGS_OF_A_SIGHT):
            if tag not in _UNCONFIRMED:
                raise Damaged("record_layout", line)
            self.report.collect("tags_assumed", f"{tag} = {_UNCONFIRMED[tag]}")
        return {_UNCONFIRMED.get(tag, tag): block for tag, block in blocks.items()}

    def _coordinates(self, name: str, code: str, blocks: Blocks) -> str | None:
        place = {tag.upper(): self._length(block) for tag, block in blocks.items() if tag and tag in "XYZxyzNEne"}
        if not place:
            self._settings(blocks)
            return reasons.DERIVED
        name, east, north = values.name(name), place.get("Y", place.get("E")), place.get("X", place.get("N"))
        if not self.usual_axes and "X" in place and "Y" in place:
            east, north = self.scales.east_north(*[value for tag, value in place.items() if tag in "XY"])
        reason = self.book.point(name, east, north, place.get("Z"))
        # The coordinates of a shot follow it, whatever its code.
        if code == "S" and (self.setting_up or name != self.last_target):
            if not self.setting_up:
                self._begin_setup()
            self.book.station = name
        return reason

    def _length(self, block: str | None) -> float | None:
        if not block or (value := values.optional(block[:15])) is None:
            return None
        unit = block[15:].strip().lower()
        if unit not in ("m", "ft"):
            raise self.report.unknown_unit(block[15:])
        self.scales.length = "m" if unit == "m" else self.scales.foot()
        return value * METRES[self.scales.length]

    def _angle(self, block: str | None) -> float | None:
        if not block or block[:15].isspace():
            return None
        if not (unit := _ANGLES.get(block[15:].strip().lower())):
            raise self.report.unknown_unit(block[15:])
        self.scales.angle = unit
        return values.radians(block[:15], unit)
