"""Read a STAR*NET .dat file. What its project file would say comes from the options."""

from contextlib import suppress
from functools import cached_property

from traverses.formats.cells import ReadOptions
from traverses.formats.field_file import FieldFile
from traverses.formats.instruments import reasons
from traverses.formats.instruments.book import Book
from traverses.formats.instruments.starnet import fields
from traverses.formats.instruments.starnet.fields import SEXAGESIMAL, STATION_COUNTS, UNMEASURED, Line
from traverses.formats.instruments.starnet.levelling import Levelling
from traverses.formats.instruments.starnet.measures import Leg, Measures
from traverses.formats.instruments.starnet.settings import Settings
from traverses.formats.instruments.starnet.traverse import Traverse
from traverses.formats.instruments.values import Damaged
from traverses.formats.instruments.walking import text_lines, walk_lines

_UNREAD = {"G": reasons.GNSS, **dict.fromkeys(("P", "PH", "CH", "EH"), reasons.OTHER_KIND)}


def read(file: str, data: bytes, options: ReadOptions) -> FieldFile:
    book = Book(file, "STAR*NET", options)
    reader = _Reader(book, text_lines(book, data))
    walk_lines(book, reader.text, reader.line, reader.recover)
    reader.traverse.break_off()
    reader.levelling.weigh()
    if reader.measures.sexagesimal and not book.scales.angle:
        book.scales.angle = "dms"
    return book.finish()


class _Reader:
    def __init__(self, book: Book, text: list[str]) -> None:
        self.book, self.report, self.text = book, book.report, text
        self.settings, self.measures = Settings(book), Measures(book)
        self.traverse, self.levelling = Traverse(self.measures), Levelling(self.measures)
        self.arrived = False
        """Whether the line got as far as naming a station of the traverse."""

    def recover(self, text: str) -> None:
        code, _ = fields.code_and_words(text)
        if code == "DB" or code not in STATION_COUNTS:
            self.book.lose_station()
        if code in ("TB", "TE") or (code == "T" and not self.arrived) or code not in STATION_COUNTS:
            self.traverse.break_off()

    def line(self, text: str) -> str | None:
        self.arrived = False
        data, description = fields.without_remarks(text)
        if self.settings.ended:
            return reasons.DELETED
        if data.startswith("."):
            return self.settings.take(text.partition("#")[0])
        code, words = fields.code_and_words(data)
        if not code:
            return reasons.COMMENT
        if self.settings.masked:
            return reasons.DELETED
        if code in _UNREAD:
            self.report.collect("kinds_unread", code)
            return _UNREAD[code]
        if code not in STATION_COUNTS:
            raise Damaged("record_unknown", text)
        return self._data(fields.cut(code, words, description, self.settings.separator))

    def _data(self, line: Line) -> str | None:
        match line.code:
            case "DM" | "DN":
                (text, error), leg = self._values(line, has_distance=line.code == "DM")
                direction = self.measures.direction(text, error)
                return self.measures.pointing(line.stations[0], direction, leg, line.description)
            case "DB":
                self.book.occupy(line.stations[0], None)
                line.split(0)
            case "DE":
                self.book.lose_station()
            case "C" | "E":
                self.measures.point(line, 1 if line.code == "E" else self._coordinate_count(line))
            case "TB":
                self.traverse.begin(line)
            case "T":
                self.traverse.arrive(line.stations[0])
                self.arrived = True
                angle, leg = self._values(line, has_distance=True)
                self.traverse.leave(self.measures.direction(*angle), leg)
            case "TE":
                self.traverse.end(line)
            case _:
                self._observation(line)
        return None

    def _observation(self, line: Line) -> None:
        measures, at = self.measures, tuple(line.stations)
        if line.code == "L":
            self.levelling.section(line)
        elif line.code in ("D", "V", "DV"):
            measures.leg(at[0], at[1], self._lone_leg(line), line.description)
        elif line.code in ("B", "BM"):
            bearing, leg = self._values(line, has_distance=line.code == "BM")
            measures.observe("azimuth", at, measures.bearing(*bearing))
            measures.leg(at[0], at[1], leg, line.description)
        else:
            if self.settings.station_first is None:
                self.report.once("starnet_station_first")
            at = (at[1], at[0], at[2]) if self.settings.station_first is False else at
            angle, leg = self._values(line, has_distance=line.code != "A")
            measures.observe("angle", at, measures.direction(*angle))
            measures.leg(at[0], at[2], leg, line.description)

    def _values(self, line: Line, *, has_distance: bool) -> tuple[tuple[str, str], Leg]:
        """Return the line's first value with its standard error, and the leg that follows it."""
        count = self._dimensions() if has_distance else 1
        given, errors = line.split(count)
        pairs = list(zip(given, errors, strict=True))
        if count == 3:
            return pairs[0], self._spatial(line, pairs[1], pairs[2])
        return pairs[0], Leg(self.measures.distance(*pairs[1])) if has_distance else Leg()

    def _lone_leg(self, line: Line) -> Leg:
        pairs = list(zip(*line.split(len(line.code)), strict=True))
        if line.code == "D" and self._dimensions() == 2:
            return Leg(self.measures.distance(*pairs[0]))
        return self._spatial(line, pairs[0] if "D" in line.code else None, pairs[-1] if "V" in line.code else None)

    def _spatial(self, line: Line, distance: tuple[str, str] | None, vertical: tuple[str, str] | None) -> Leg:
        measures, is_slope = self.measures, not self.settings.delta
        if self.settings.delta is None and not (vertical and SEXAGESIMAL.fullmatch(vertical[0])):
            self.report.once("starnet_slope_assumed")
        read_vertical = measures.zenith if is_slope else measures.length
        return Leg(
            measures.distance(*distance) if distance else None,
            read_vertical(*vertical) if vertical and vertical[0] != UNMEASURED else None,
            is_slope,
            measures.heights(line.heights),
        )

    def _coordinate_count(self, line: Line) -> int:
        if len(line.words) < 3 or line.words[2] in fields.FLAGS:
            return 2
        return fields.dimensions_shown(line) or self._dimensions()

    def _dimensions(self) -> int:
        if self.settings.dimensions:
            return self.settings.dimensions
        self.report.leave_open("dimensions")
        if not (found := self.book.options.dimensions or self._dimensions_shown):
            self.report.ask("file_dimensions_needed")
        return found or 2

    @cached_property
    def _dimensions_shown(self) -> int | None:
        """What the lines that can be read in only one way agree on, up to the first option that says it."""
        shown = set()
        for text in self.text:
            code, words = fields.code_and_words(fields.without_remarks(text)[0])
            if code.startswith((".2", ".3")):
                break
            if code in STATION_COUNTS and code != "C":
                with suppress(Damaged):
                    shown.add(fields.dimensions_shown(fields.cut(code, words, "", self.settings.separator)))
        shown.discard(None)
        return shown.pop() if len(shown) == 1 else None
