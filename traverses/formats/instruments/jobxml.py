"""Trimble JobXML: records in degrees and metres that refer to each other by ID. Its distances are uncorrected."""

from typing import NamedTuple
from xml.etree.ElementTree import Element

from traverses.formats.cells import ReadOptions
from traverses.formats.field_file import FieldFile
from traverses.formats.instruments import reasons, values
from traverses.formats.instruments.book import Book
from traverses.formats.instruments.values import Damaged
from traverses.formats.instruments.walking import walk_elements, xml_document

_BESIDE_THE_POINT = ("Offset", "CircularObject", "RemoteObject")


class _Station(NamedTuple):
    name: str
    height: float | None
    atmosphere: str


def read(file: str, data: bytes, options: ReadOptions) -> FieldFile:
    book = Book(file, "Trimble JobXML", options)
    book.scales.angle, book.scales.length = "deg", "m"
    document, reader = xml_document(book, data), _Reader(book)
    records = [record for part in document.root.findall("FieldBook") for record in part]
    walk_elements(book, document, document.root.findall("Reductions/Point"), reader.grid_point)
    reader.reduced = {point.name for point in book.points}
    walk_elements(book, document, (record for record in records if record.tag != "PointRecord"), reader.setting)
    walk_elements(book, document, (record for record in records if record.tag == "PointRecord"), reader.point_record)
    return book.finish()


def _word(element: Element, child: str) -> str:
    return element.findtext(child, "").strip()


class _Reader:
    def __init__(self, book: Book) -> None:
        self.book, self.report, self.scales = book, book.report, book.scales
        self.reduced: set[str] = set()
        self.stations: dict[str, _Station] = {}
        self.ppm: dict[str, float] = {"": 0.0}
        self.targets: dict[str, tuple[float | None, float]] = {"": (None, 0.0)}
        """The height and the prism constant."""
        self.backsights: dict[str, tuple[str, float | None]] = {}
        self.latest: tuple[tuple[str, str], _Station] | None = None

    def setting(self, record: Element) -> str | None:
        key = record.get("ID", "").strip() or "?"
        match record.tag:
            case "StationRecord":
                height = values.optional(record.findtext("TheodoliteHeight"))
                name = values.name(_word(record, "StationName"))
                self.stations[key] = _Station(name, height, _word(record, "AtmosphereID"))
                self.report.setting("scale_set", _word(record, "ScaleFactor"), 1)
            case "AtmosphereRecord":
                is_due = _word(record, "ApplyPPMToRawDistances") not in ("false", "0")
                ppm = values.optional(record.findtext("PPM")) or 0.0
                self.ppm[key] = ppm if is_due else 0.0
                self.report.setting("ppm_added" if is_due else "ppm_applied", f"{ppm:.1f}", 0)
            case "TargetRecord":
                constant = values.optional(record.findtext("PrismConstant")) or 0.0
                self.targets[key] = values.optional(record.findtext("TargetHeight")), constant
                self.report.setting("prism_added", f"{constant * 1000:g} mm" if constant else "", 0)
            case "BackBearingRecord":
                reading = self.scales.direction(record.findtext("Face1HorizontalCircle"))
                self.backsights[key] = values.optional_name(_word(record, "BackSight")), reading
            case _:
                return reasons.COMMENT if record.tag == "NoteRecord" else reasons.SETTINGS
        return None

    def grid_point(self, record: Element) -> str | None:
        if (grid := record.find("Grid")) is None:
            is_satellite = any(child.tag.startswith(("ECEF", "WGS84")) for child in record)
            return reasons.GNSS if is_satellite else reasons.NO_READING
        if (name := values.name(_word(record, "Name"))) in self.reduced:
            return reasons.DERIVED
        east, north, height = (values.optional(grid.findtext(tag)) for tag in ("East", "North", "Elevation"))
        return self.book.point(name, east, north, height)

    def point_record(self, record: Element) -> str | None:
        text, circle = record.findtext, record.find("Circle")
        method = text("Method", "").strip()
        if text("Deleted", "").strip() in ("true", "1"):
            return reasons.DELETED
        if method == "MeanTurnedAngle" or (circle is None and record.find("MTA") is not None):
            return reasons.DERIVED
        if circle is None:
            return self.grid_point(record)
        scales, target = self.scales, values.name(text("Name", ""))
        direction = scales.direction(circle.findtext("HorizontalCircle"))
        zenith, slope = (
            scales.zenith(circle.findtext("VerticalCircle")),
            scales.distance(circle.findtext("EDMDistance")),
        )
        station, prism = self._occupy(record), text("TargetID", "").strip()
        if slope and (station.atmosphere not in self.ppm or prism not in self.targets):
            raise Damaged("record_reference", station.atmosphere if prism in self.targets else prism)
        self.book.target_height, constant = self.targets.get(prism, (None, 0.0))
        if slope:
            slope = values.checked_distance(slope * (1 + self.ppm[station.atmosphere] / 1e6) + constant, target)
        if method.endswith(_BESIDE_THE_POINT):
            target = self.book.offset_target(target)
        return self.book.sight(target, direction, zenith, slope, code=text("Code", ""))

    def _occupy(self, record: Element) -> _Station:
        references = record.findtext("StationID", ""), record.findtext("BackBearingID", "")
        if self.latest and references == self.latest[0]:
            return self.latest[1]
        key, orientation = references[0].strip(), references[1].strip()
        if not key:
            raise Damaged("record_reference", "StationID")
        if key not in self.stations:
            self.stations[key] = _Station(self.book.unnamed_station(), None, "")
        station = self.stations[key]
        self.book.occupy(station.name, station.height, (key, orientation))
        if backsight := self.backsights.pop(orientation, None):
            self.book.orient(*backsight)
        self.latest = references, station
        return station
