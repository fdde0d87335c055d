"""Topcon GTS-7, as South writes it too: a keyword and its values. A pointing takes two lines."""

import re

from traverses.engine.units import AngleUnit
from traverses.formats.cells import ReadOptions
from traverses.formats.field_file import FieldFile
from traverses.formats.instruments import reasons, values
from traverses.formats.instruments.book import Book
from traverses.formats.instruments.values import Damaged
from traverses.formats.instruments.walking import doubt_last_line, text_lines, walk_lines

_ANGLES: dict[str, AngleUnit] = {"D": "dms", "G": "gon"}
_TARGETS = frozenset({"BS", "FS", "SS"})
_READINGS = {"SD": 3, "HD": 3, "HV": 2}
_PASSED_OVER = {
    **dict.fromkeys(("JOB", "DATE", "NAME", "INST", "ATMOS", "TEMP", "GTS-700"), reasons.SETTINGS),
    **dict.fromkeys(("MLM", "PTL_OFF"), reasons.DERIVED),
    "NOTE": reasons.COMMENT,
    "CTL": reasons.FEATURE_CODE,
}
_STATION_WITHIN = re.compile(r".STN {5}")


def read(file: str, data: bytes, options: ReadOptions) -> FieldFile:
    book = Book(file, "Topcon GTS-7", options)
    reader, text = _Reader(book), text_lines(book, data)
    walk_lines(book, text, reader.line, reader.recover)
    doubt_last_line(book, text)
    return book.finish()


class _Reader:
    def __init__(self, book: Book) -> None:
        self.book, self.report, self.scales = book, book.report, book.scales
        self.target = self.code = ""
        """Of the pointing whose readings come next."""
        self.named = ""
        """The point of the last record, which coordinates may follow."""
        self.in_resection = False

    def recover(self, line: str) -> None:
        self.target = self.named = ""
        if line.split()[0] not in (*_TARGETS, *_READINGS, "XYZ", "BKB", "OFFSET") or _STATION_WITHIN.search(line):
            self.book.lose_station()

    def line(self, line: str) -> str | None:
        keyword, *rest = line.split(None, 1)
        fields = rest[0].split(",") if rest else []
        if _STATION_WITHIN.search(line):
            raise Damaged("record_layout", line)
        if keyword in _READINGS:
            return self._readings(keyword, fields, line)
        if keyword in _PASSED_OVER:
            return _PASSED_OVER[keyword]
        first, second, third = (*fields, "", "", "")[:3]
        self.target = ""
        if keyword in _TARGETS:
            self.book.target_height = self.scales.metres(second)
            self.target = self.named = values.name(first)
            self.code = third
        elif keyword == "STN":
            self.named, self.in_resection = values.name(first), False
            self.book.occupy(self.named, self.scales.metres(second))
        elif keyword == "BKB":
            self.book.new_set()
            self.named = values.optional_name(first)
            self.book.orient(self.named, self.scales.direction(third))
        else:
            return self._rarer(keyword, fields, line)
        return None

    def _rarer(self, keyword: str, fields: list[str], line: str) -> str | None:
        match keyword:
            case "UNITS":
                self._units([field.strip().upper() for field in fields])
            case "XYZ":
                return self._coordinates(fields, line)
            case "SCALE":
                for factor in fields[:2]:
                    self.report.setting("scale_set", factor, 1)
                return reasons.SETTINGS
            case "OFFSET":
                if self.named and any(map(values.optional, fields)) and self.book.sights:
                    self._mark_offset()
                return reasons.OFFSET
            case "RES_OBS":
                self.book.lose_station()
                self.in_resection = True
                self.report.once("resection_unread")
                return reasons.OTHER_KIND
            case _:
                raise Damaged("record_unknown", line)
        return None

    def _units(self, letters: list[str]) -> None:
        if len(letters) < 2 or letters[0] not in ("M", "F") or letters[1] not in _ANGLES:
            raise self.report.unknown_unit(",".join(letters))
        self.scales.length = "m" if letters[0] == "M" else self.scales.foot()
        self.scales.angle = _ANGLES[letters[1]]

    def _mark_offset(self) -> None:
        if (last := self.book.sights[-1]).target == self.named:
            self.book.sights[-1] = last._replace(target=self.book.offset_target(last.target))

    def _coordinates(self, fields: list[str], line: str) -> str | None:
        if len(fields) < 2 or any(field.strip() for field in fields[3:]):
            raise Damaged("record_layout", line)
        if not self.named:
            return reasons.NO_READING
        first, second, height = map(self.scales.metres, (*fields, "")[:3])
        self.report.leave_open("order")
        self.scales.order = self.book.options.order or "en"
        if not self.book.options.order:
            self.report.once("east_first_assumed")
        self.book.station_point(self.named, *self.scales.east_north(first, second), height)
        return None

    def _readings(self, keyword: str, fields: list[str], line: str) -> str | None:
        target, self.target, scales = self.target, "", self.scales
        if not target:
            if self.in_resection:
                return reasons.OTHER_KIND
            raise Damaged("record_without_target", line)
        if len(fields) < _READINGS[keyword] or any(field.strip() for field in fields[_READINGS[keyword] :]):
            raise Damaged("record_layout", line)
        direction = scales.direction(fields[0])
        if keyword == "HD":
            level, rise = scales.distance(fields[1]), scales.metres(fields[2])
            return self.book.sight(target, direction, distance=level, rise=rise, code=self.code)
        slope = scales.distance(fields[2]) if keyword == "SD" else None
        return self.book.sight(target, direction, scales.zenith(fields[1]), slope, code=self.code)
