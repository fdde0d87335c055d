"""Carlson and TDS RW5: comma-separated records whose fields begin with a two-letter tag."""

import math
import re

from traverses.engine.units import AngleUnit
from traverses.formats.cells import ReadOptions
from traverses.formats.field_file import FieldFile
from traverses.formats.instruments import reasons, values
from traverses.formats.instruments.book import Book
from traverses.formats.instruments.values import Damaged
from traverses.formats.instruments.walking import doubt_last_line, text_lines, walk_lines

Fields = dict[str, str]

_ANGLES: dict[str, AngleUnit] = {"0": "dms", "1": "gon"}
_SIGHTS = frozenset({"SS", "TR", "OB", "BD", "BR", "FD", "FR"})
_TAGS_OF_A_SIGHT = {"OP", "FP", "AR", "AL", "DR", "DL", "AZ", "BR", "ZE", "VA", "CE", "SD", "HD", "HI", "HR"}
_PASSED_OVER = {
    **dict.fromkeys(("JB", "CS", "ES", "EQ", "DT", "TM"), reasons.SETTINGS),
    **dict.fromkeys(("GPS", "BP", "GT", "EP", "AH", "BL", "CV", "G0", "G1", "G2", "G3", "G4"), reasons.GNSS),
    # TDS's coordinate systems, calibrations and receivers.
    **dict.fromkeys(("CG", "DG", "HA", "PE", "PJ", "ST", "VA"), reasons.SETTINGS),
    **dict.fromkeys(("CT", "EE", "GK", "GO", "GP", "GR", "RP", "RX"), reasons.GNSS),
    **dict.fromkeys(("OF", "OE"), reasons.OFFSET),
    "FC": reasons.FEATURE_CODE,
}
_UNREAD = frozenset(
    {"RB", "RF", "RD", "RE", "RS", "MD", "SK", "SD", "SL", "SR", "CF", "DE", "DL", "DP", "AP", "AT", "SU"}
)
_TURNS = {"AL": (0.0, -1), "DR": (math.pi, 1), "DL": (math.pi, -1)}
_QUADRANT = re.compile(r"\s*([NS])([\d. ]+)([EW])\s*")


def read(file: str, data: bytes, options: ReadOptions) -> FieldFile:
    book = Book(file, "Carlson RW5", options)
    reader, text = _Reader(book), text_lines(book, data)
    walk_lines(book, text, reader.line, reader.recover)
    if ",--" not in text[-1]:
        doubt_last_line(book, text)
    return book.finish()


def _split(line: str) -> tuple[str, Fields, str]:
    record, _, description = line.partition(",--")
    kind, *parts = record.rstrip(",").split(",")
    fields = {part[:2]: part[2:] for part in (map(str.lstrip, parts) if ", " in record else parts)}
    if len(fields) < len(parts) and kind not in _PASSED_OVER:
        raise Damaged("record_layout", line)
    return kind, fields, description


class _Reader:
    def __init__(self, book: Book) -> None:
        self.book, self.report, self.scales = book, book.report, book.scales
        self.has_mode = self.from_south = self.reads_azimuths = False
        self.backsight = ""
        self.azimuth: float | None = None
        self.circle: float | None = None

    def recover(self, line: str) -> None:
        if line[:2] not in (*_SIGHTS, "SP", "GS", "--", "LS", "BK"):
            self._occupy("", None)
        if line[:2] not in (*_SIGHTS, "SP", "GS", "--", "OC", "BK"):
            self.book.instrument_height = self.book.target_height = None

    def line(self, line: str) -> str | None:
        if line.startswith("--"):
            return self._comment(line[2:])
        kind, fields, description = _split(line)
        if kind in _SIGHTS:
            if not fields.keys() <= _TAGS_OF_A_SIGHT:
                raise Damaged("record_layout", line)
            return self._sight(fields, description, line)
        match kind:
            case "MO":
                self.has_mode = True
                self._mode(fields)
            case "OC":
                self._occupy(values.name(fields.get("OP", "")), self.book.instrument_height)
                self.book.station_point(self.book.station, *self._place(fields))
            case "BK":
                self._backsight(fields)
            case "LS":
                if not fields.keys() & {"HI", "HR"} or not fields.keys() <= {"HI", "HR"}:
                    raise Damaged("record_layout", line)
                self._heights(fields)
            case "SP" | "GS":
                return self.book.point(values.name(fields.get("PN", "")), *self._place(fields))
            case _:
                return self._other(kind, line)
        return None

    def _other(self, kind: str, line: str) -> str:
        if kind in _UNREAD:
            self.report.collect("kinds_unread", kind)
        elif kind not in _PASSED_OVER:
            raise Damaged("record_unknown", line)
        return _PASSED_OVER.get(kind, reasons.OTHER_KIND)

    def _comment(self, text: str) -> str | None:
        """The field program keeps much that matters in comments."""
        if text.startswith("MO,") and not self.has_mode:
            return self._mode(_split(text)[1])
        if text.startswith("GS,"):
            return self.line(text)
        label, _, value = text.partition(":")
        if label == "P.C. mm Applied" and (words := value.split()) and words[0].strip("-0."):
            self.report.collect("prism_applied", f"{words[0]} mm")
        elif label == "TS Scale":
            self.report.setting("scale_set", value, 1)
        elif label.startswith("Reading ") and value.startswith("FP"):
            self.report.once("resection_unread")
        elif label.startswith("Deleted Point"):
            self.report.collect("deleted_in_comment", value or label)
        return reasons.COMMENT

    def _mode(self, fields: Fields) -> str | None:
        length, angle = fields.get("UN", "").strip(), fields.get("AU", "").strip()
        if length not in ("", "0", "1", "2"):
            raise self.report.unknown_unit(f"UN{length}")
        if angle and angle not in _ANGLES:
            raise self.report.unknown_unit(f"AU{angle}")
        if length:
            self.scales.length = self.scales.foot() if length == "0" else "m" if length == "1" else "usft"
        self.scales.angle = _ANGLES.get(angle, self.scales.angle)
        self.from_south = fields.get("AD", "").strip() == "1"
        self.report.setting("scale_set", fields.get("SF"), 1)
        if fields.get("EO", "").strip("-0. "):
            self.report.collect("correction_on", f"EO{fields['EO']}")
        if fields.get("EC", "").strip() == "1":
            self.report.collect("correction_on", "EC1")
        return None

    def _place(self, fields: Fields) -> tuple[float | None, float | None, float | None]:
        if not all(tag[:1].isalpha() for tag in fields):
            raise Damaged("record_number", ",".join(tag + text for tag, text in fields.items()))
        metres = self.scales.metres
        return metres(fields.get("E ")), metres(fields.get("N ")), metres(fields.get("EL"))

    def _heights(self, fields: Fields) -> None:
        if "HI" in fields:
            self.book.instrument_height = self.scales.metres(fields["HI"])
        if "HR" in fields:
            self.book.target_height = self.scales.metres(fields["HR"])

    def _occupy(self, station: str, height: float | None) -> None:
        self.book.occupy(station, height)
        self.backsight, self.azimuth, self.circle, self.reads_azimuths = "", None, None, False

    def _at(self, fields: Fields) -> None:
        """Each record names its station, so one that was lost cannot be mistaken for the one before."""
        if (station := values.name(fields.get("OP", ""))) != self.book.station:
            self._occupy(station, None if self.book.station else self.book.instrument_height)

    def _backsight(self, fields: Fields) -> None:
        self._occupy(self.book.station, self.book.instrument_height)
        self._at(fields)
        self.azimuth, self.circle = self.scales.direction(fields.get("BS")), self.scales.direction(fields.get("BC"))
        self.backsight = values.optional_name(fields.get("BP", ""))
        self.book.orient(self.backsight, self.circle)

    def _sight(self, fields: Fields, description: str, line: str) -> str | None:
        book, scales, get = self.book, self.scales, fields.get
        target = values.name(get("FP", ""))
        self._at(fields)
        zenith = scales.zenith(get("ZE"))
        if zenith is None and get("VA", "").strip():
            zenith = values.zenith_of_elevation(values.radians(fields["VA"], scales.angle_unit()), fields["VA"])
        slope, level = scales.distance(get("SD")), scales.distance(get("HD"))
        self._heights(fields)
        rise = book.unsure_rise(scales.metres(fields["CE"])) if "CE" in fields else None
        return book.sight(target, self._direction(fields, line), zenith, slope, level, rise, description)

    def _direction(self, fields: Fields, line: str) -> float | None:
        is_azimuth = "AR" not in fields and ("AZ" in fields or "BR" in fields)
        if is_azimuth != self.reads_azimuths:
            # Azimuths are readings of another circle, on which the backsight stands at its azimuth.
            self.reads_azimuths = is_azimuth
            self.book.new_set()
            self.book.orient(self.backsight, self.azimuth if is_azimuth else self.circle)
        if "AR" in fields or "AZ" in fields:
            return self.scales.direction(fields.get("AR", fields.get("AZ")))
        if is_azimuth:
            return self._bearing(fields["BR"])
        for tag, (start, sense) in _TURNS.items():
            if (angle := self.scales.direction(fields.get(tag))) is not None:
                if self.circle:
                    raise Damaged("record_turn", line)
                return (start + sense * angle) % math.tau
        return None

    def _bearing(self, text: str) -> float:
        if not (found := _QUADRANT.fullmatch(text)):
            raise Damaged("record_direction", text)
        bearing = values.quadrant_bearing(found[1], values.radians(found[2], self.scales.angle_unit()), found[3], text)
        return (bearing + math.pi * self.from_south) % math.tau
