"""Leica GSI-8 and GSI-16: lines of fixed-width words, each with its own unit."""

import re

from traverses.engine.problems import Origin, refusal
from traverses.engine.units import METRES, RADIANS, AngleUnit
from traverses.formats.cells import ReadOptions
from traverses.formats.field_file import FieldFile
from traverses.formats.instruments import reasons, values
from traverses.formats.instruments.book import Book
from traverses.formats.instruments.values import Damaged
from traverses.formats.instruments.walking import text_lines, walk_lines

Words = dict[str, str]
"""By the word index with its third place, such as "21." or "331": the unit digit, the sign and the data."""

_WORDS = {width: re.compile(rf"(\d\d[\d.])..([\d.][+-].{{{width - 8}}})(?: |$)", re.ASCII) for width in (16, 24)}
_AFTER_SHORT_WORD = re.compile(r" \d\d[\d.]...[+-]|$")
_LENGTHS = {"0": (1e3, False), "6": (1e4, False), "8": (1e5, False), "1": (1e3, True), "7": (1e4, True)}
_ANGLES: dict[str, tuple[float, AngleUnit]] = {"2": (1e5, "gon"), "3": (1e5, "deg"), "4": (1, "dms"), "5": (1e4, "mil")}
_READINGS = frozenset({"21.", "22.", "31.", "32."})
_TARGET_PLACE, _STATION_PLACE = ("81.", "82.", "83."), ("84.", "85.", "86.")
_LEVELLING = frozenset({*map(str, range(330, 337)), *map(str, range(570, 580))})
_STATION_CODES, _TARGET_HEIGHT_CODE = ("21", "2"), "3"
_CORRECTIONS = re.compile(r".([+-]\d+)([+-]\d+)", re.ASCII)
_PLAINLY_A_SIGHT = re.compile(r"\*?11.{13,22} 21\.(?!.*(?:\*|8[456]\.|[14]1[\d.]{4}[+-].{8,16} (?:42|21)\.))")


def read(file: str, data: bytes, options: ReadOptions) -> FieldFile:
    book = Book(file, "Leica GSI", options)
    reader = _Reader(book)
    walk_lines(book, text_lines(book, data), reader.line, reader.recover)
    if reasons.LEVELLING in book.report.skipped and not book.sights:
        raise refusal("level_file", Origin(file))
    return book.finish()


def _words(line: str) -> Words:
    body = line.removeprefix("*")
    # Long words can come without their star.
    width = 16 if len(body) == len(line) and _AFTER_SHORT_WORD.match(body, 15) else 24
    found = _WORDS[width].findall(body)
    if len(found) * width == len(body) + 1:
        if body.startswith(("11", "41")):
            found[0] = body[:2] + ".", found[0][1]  # The block's number stands where others have a third place.
        if len(words := dict(found)) == len(found):
            return words
    raise Damaged("record_layout" if body[:2].isdigit() else "record_unknown", line)


def _text(word: str | None) -> str:
    """Text is filled with zeros from the left, and with dashes where there is none."""
    if not word or word.endswith("--"):
        return ""
    return word[2:].strip().lstrip("0") or "0"


def _integer(word: str) -> int:
    if not word[2:].isdecimal():
        raise Damaged("record_number", word[1:])
    return int(word[1:])


def _bare_height(word: str | None) -> float | None:
    """A code block's number has no unit: it is in thousandths, unless it has a decimal point."""
    if not word or not _text(word):
        return None
    return values.number(word[1:]) if "." in word[2:] else _integer(word) / 1000


class _Reader:
    def __init__(self, book: Book) -> None:
        self.book, self.report, self.scales = book, book.report, book.scales
        said = book.options.station_code
        self.station_codes = (said.strip().lstrip("0"),) if said else _STATION_CODES
        self.codes_in_use: set[str] = set()
        self.bare_heights: dict[str, float | None] = {}
        """From code blocks, until a sight shows the unit of length."""
        self.riding: tuple[str | None, ...] | None = None
        """What the last sight said about its station."""
        self.corrections: set[str | None] = {None}

    def recover(self, line: str) -> None:
        if not _PLAINLY_A_SIGHT.match(line):
            self._occupy("", None)
        self.book.target_height = None

    def line(self, line: str) -> str | None:
        words = _words(line)
        if "41." in words and "11." not in words:
            return self._code_block(words)
        if "21." not in words and not _LEVELLING.isdisjoint(words):
            return reasons.LEVELLING
        if "87." in words:
            self.book.target_height = self._length(words["87."])
            self.bare_heights.pop("target_height", None)
        if not _READINGS.isdisjoint(words):
            return self._sight(words)
        if "84." in words or "16." in words or ("88." in words and "81." not in words):
            self._station(words)
            return None
        if any(index in words for index in _TARGET_PLACE):
            return self.book.point(values.name(_text(words.get("11."))), *self._place(words, _TARGET_PLACE))
        if "25." in words:
            self.book.new_set()
        elif "42." in words or "43." in words or "85." in words:
            raise Damaged("record_layout", line)
        self._note_corrections(words)
        return None if "25." in words or "87." in words else reasons.SETTINGS

    def _occupy(self, station: str, height: float | None) -> None:
        self.book.occupy(station, height)
        self.bare_heights.pop("instrument_height", None)
        self.riding = None

    def _station(self, words: Words) -> None:
        station = values.optional_name(_text(words.get("16.") or words.get("11.")))
        self._occupy(station, self._length(words.get("88.")))
        if station:
            self.book.station_point(station, *self._place(words, _STATION_PLACE))

    def _code_block(self, words: Words) -> str | None:
        code, first = _text(words["41."]), _text(words.get("42."))
        if code.startswith("?"):
            return reasons.LEVELLING
        self.report.leave_open("station_code")
        if first in ("", "0"):
            if code in self.station_codes and self._has_lost_its_name(words):
                raise Damaged("record_nameless", code)
            return reasons.FEATURE_CODE
        if code in self.station_codes:
            self.codes_in_use.add(words["41."])
            self._occupy(values.name(first), None)
            self.bare_heights["instrument_height"] = _bare_height(words.get("43."))
            if height := _bare_height(words.get("44.")):
                self.bare_heights["target_height"] = height
        elif code == _TARGET_HEIGHT_CODE and _STATION_CODES[1] in self.station_codes:
            self.bare_heights["target_height"] = _bare_height(words["42."])
        else:
            if _text(words.get("43.")) not in ("", "0") and not self.book.options.station_code:
                self._doubt(code, words["41."])
            return reasons.FEATURE_CODE
        return None

    def _doubt(self, code: str, word: str) -> None:
        """The block is built like a station's. One character away from the code in use, it may be a garbled one."""
        self.report.collect("station_code_doubt", code)
        if any(sum(map(str.__ne__, word, known)) == 1 for known in self.codes_in_use):
            self._occupy("", None)

    def _has_lost_its_name(self, words: Words) -> bool:
        """Tell a station's block without a name from a feature code that happens to have the same number."""
        has_height = _text(words.get("43.")) not in ("", "0")
        return has_height or ("42." not in words and words["41."] in self.codes_in_use)

    def _sight(self, words: Words) -> str | None:
        book, get = self.book, words.get
        target = values.name(_text(get("11.")))
        direction, zenith = self._angle(get("21.")), self._angle(get("22."))
        direction = direction and values.checked_direction(direction, words["21."][1:])
        zenith = zenith and values.checked_zenith(zenith, words["22."][1:])
        slope = values.checked_distance(self._length(get("31.")), get("31.", "")[1:])
        level = values.checked_distance(self._length(words["32."]), words["32."][1:]) if "32." in words else None
        place = self._place(words, _TARGET_PLACE) if "81." in words else None
        while self.bare_heights:
            which, height = self.bare_heights.popitem()
            setattr(book, which, height and height * METRES[self.scales.length or "m"])
        self._follow_station(words)
        self._note_corrections(words)
        rise = book.unsure_rise(self._length(get("33."))) if zenith is None else None
        if place and (slope or level or "31." not in words):
            book.point(target, *place)
        code = _text(get("71."))
        return book.sight(target, direction, zenith, slope, level, rise, "" if code == "0" else code)

    def _follow_station(self, words: Words) -> None:
        """Some instruments repeat the station's words on every sight. A change in them is all that shows a move."""
        riding = words.get("16."), words.get("84."), words.get("85."), words.get("88.")
        if riding == self.riding or not any(riding):
            return
        book, height = self.book, self._length(riding[3])
        station = values.optional_name(_text(riding[0]))
        moved = self.riding and any(a and b and a != b for a, b in zip(riding, self.riding, strict=True))
        if moved or (station and station != book.station):
            book.occupy(station, None)
        book.instrument_height = book.instrument_height if height is None else height
        self.riding = riding
        if riding[1]:
            book.station = book.station or book.unnamed_station()
            book.station_point(book.station, *self._place(words, _STATION_PLACE))

    def _note_corrections(self, words: Words) -> None:
        if (word := words.get("51.")) not in self.corrections:
            self.corrections.add(word)
            if found := _CORRECTIONS.fullmatch(word or ""):
                self.report.setting("ppm_applied", str(int(found[1])), 0)
                self.report.setting("prism_applied", f"{int(found[2])} mm" if int(found[2]) else "", 0)
        # Both have four decimals, the first of a metre.
        if "58." in words and _text(words["58."]) and (constant := _integer(words["58."])):
            self.report.collect("prism_applied", f"{constant / 10:g} mm")
        if "59." in words and _text(words["59."]):
            self.report.setting("ppm_applied", f"{_integer(words['59.']) / 1e4:g}", 0)

    def _place(self, words: Words, indices: tuple[str, str, str]) -> tuple[float | None, float | None, float | None]:
        east, north, height = (self._length(words.get(index)) for index in indices)
        return east, north, height

    def _length(self, word: str | None) -> float | None:
        if not word or word[-1] == "-":
            return None
        value = _integer(word)
        if word[0] not in _LENGTHS:
            raise self.report.unknown_unit(word[0])
        divisor, in_feet = _LENGTHS[word[0]]
        unit = self.scales.length = self.scales.foot() if in_feet else "m"
        if abs(value) > 1e9 * divisor:
            raise Damaged("record_number", word[1:])
        return value / divisor * METRES[unit]

    def _angle(self, word: str | None) -> float | None:
        if not word or word[-1] == "-":
            return None
        value = _integer(word)
        if word[0] not in _ANGLES:
            raise self.report.unknown_unit(word[0])
        divisor, unit = _ANGLES[word[0]]
        self.scales.angle = unit
        if unit == "dms":
            return values.radians(f"{word[1:-5]}.{word[-5:]}", unit)
        return value / divisor * RADIANS[unit]
