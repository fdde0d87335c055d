"""LandXML 1.0 to 1.2: the points, and the raw and reduced observations of its surveys."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple
from xml.etree.ElementTree import Element

from traverses.engine.survey import Kind, Observation
from traverses.engine.units import METRES, AngleUnit, LengthUnit
from traverses.formats.cells import ReadOptions
from traverses.formats.field_file import FieldFile
from traverses.formats.instruments import reasons, values
from traverses.formats.instruments.book import Book
from traverses.formats.instruments.values import Damaged
from traverses.formats.instruments.walking import walk_elements, xml_document

_ANGLES: dict[str, AngleUnit | None] = {
    "radians": None,
    "grads": "gon",
    "decimal degrees": "deg",
    "decimal dd.mm.ss": "dms",
}
_LENGTHS: dict[str, tuple[LengthUnit, float]] = {
    "meter": ("m", 1),
    "millimeter": ("m", 0.001),
    "centimeter": ("m", 0.01),
    "kilometer": ("m", 1000),
    "foot": ("ft", 1),
    "feet": ("ft", 1),
    "USSurveyFoot": ("usft", 1),
    "inch": ("ft", 1 / 12),
}
_RECORDS = frozenset({"Backsight", "RawObservation", "ReducedObservation", "ReducedArcObservation"})


class _Context(NamedTuple):
    """What an observation takes from the elements around it."""

    setup: str = ""
    backsight: Element | None = None
    target: Element | None = None
    has_raw: bool = False


def read(file: str, data: bytes, options: ReadOptions) -> FieldFile:
    book = Book(file, "LandXML", options)
    document, reader = xml_document(book, data), _Reader(book)
    root = document.root
    for units in root.findall("Units/Metric") + root.findall("Units/Imperial"):
        book.report.origin = document.origin(units)
        reader.take_units(units)
    walk_elements(book, document, root.iter("CgPoint"), reader.point)
    walk_elements(book, document, root.iter("InstrumentSetup"), reader.setup)
    walk_elements(book, document, reader.records(root, _Context()), reader.record)
    return book.finish()


def _name_of(point: Element | None) -> str:
    if point is None:
        return ""
    return values.optional_name(point.get("pntRef") or point.get("name") or point.get("desc") or "")


class _Reader:
    def __init__(self, book: Book) -> None:
        self.book, self.report = book, book.report
        self.angle_unit: AngleUnit | None = None
        self.azimuth_unit: AngleUnit | None = None
        self.factor, self.height_factor = 0.0, 0.0
        self.stations: dict[str, tuple[str, float | None]] = {}
        self.context = _Context()

    def take_units(self, units: Element) -> None:
        angles = [units.get(attribute, "radians") for attribute in ("angularUnit", "directionUnit")]
        length = units.get("linearUnit", "")
        lengths = [length, units.get("elevationUnit", length)]
        if unknown := [w for w in angles if w not in _ANGLES] + [w for w in lengths if w and w not in _LENGTHS]:
            raise self.report.unknown_unit(unknown[0])
        self.angle_unit, self.azimuth_unit = _ANGLES[angles[0]], _ANGLES[angles[1]]
        self.book.scales.angle = self.angle_unit or "deg"
        if length:
            self.book.scales.length = _LENGTHS[length][0]
            # The schema has one kind of foot for elevations.
            lengths[1] = length if (length, lengths[1]) == ("USSurveyFoot", "feet") else lengths[1] or length
            self.factor, self.height_factor = (METRES[_LENGTHS[word][0]] * _LENGTHS[word][1] for word in lengths)

    def _metres(self, text: str | None) -> float | None:
        if (value := values.optional(text)) is None:
            return None
        self.factor = self.factor or METRES[self.book.scales.length_unit()]
        return value * self.factor

    def _distance(self, text: str | None) -> float | None:
        return values.checked_distance(self._metres(text), text) if text else None

    def _radians(self, text: str, unit: AngleUnit | None) -> float:
        return values.radians(text, unit) if unit else values.number(text)

    def _direction(self, text: str | None, unit: AngleUnit | None) -> float | None:
        if not text:
            return None
        if (angle := self._radians(text, unit)) < 0:
            self.report.once("negative_direction", text=values.remark(text)[:40])
        return values.checked_direction(angle, text)

    def _place(self, element: Element) -> tuple[float | None, float | None, float | None]:
        words = (element.text or "").split()
        if len(words) not in (0, 2, 3):
            raise Damaged("record_layout", element.text or "")
        north, east, height = map(self._metres, (*words, "", "", "")[:3])
        return east, north, height and height * (self.height_factor or self.factor) / self.factor

    def point(self, element: Element) -> str | None:
        if not (name := values.optional_name(element.get("name") or element.get("oID") or "")):
            return reasons.NO_READING
        return self.book.point(name, *self._place(element))

    def setup(self, element: Element) -> str | None:
        point = element.find("InstrumentPoint")
        referred = point.get("pntRef") if point is not None else None
        name = values.name(referred or element.get("stationName") or _name_of(point))
        self.stations[element.get("id", "")] = name, self._metres(element.get("instrumentHeight"))
        if point is not None:
            self.book.station_point(name, *self._place(point))
        return None

    def records(self, parent: Element, context: _Context) -> Iterator[Element]:
        """Yield the observations in file order, with `self.context` set for each."""
        if parent.tag == "InstrumentSetup":
            context = _Context(parent.get("id", ""), parent.find("Backsight"))
        elif parent.tag == "ObservationGroup":
            backsight = parent.find("Backsight")
            setup = parent.get("setupID") or (backsight.get("setupID") if backsight is not None else "")
            has_raw = parent.find("RawObservation") is not None
            backsight = context.backsight if backsight is None else backsight
            context = _Context(setup or context.setup, backsight, parent.find("TargetPoint"), has_raw)
        for child in parent:
            if child.tag == "Backsight":
                context = context._replace(backsight=child)
            if child.tag in _RECORDS:
                self.context = context
                yield child
            elif child.tag in ("Survey", "InstrumentSetup", "ObservationGroup"):
                yield from self.records(child, context)

    def record(self, element: Element) -> str | None:
        if element.get("status") == "deleted" or element.get("unused") in ("true", "1"):
            return reasons.DELETED
        if element.tag == "RawObservation":
            return self._raw(element)
        if element.tag == "ReducedObservation":
            return self._reduced(element)
        if element.tag == "Backsight":
            self._direction(element.get("circle"), self.angle_unit)
            return None
        self.report.collect("kinds_unread", element.tag)
        return reasons.OTHER_KIND

    def _station(self, key: str) -> tuple[str, float | None]:
        if not key:
            raise Damaged("record_reference", "setupID")
        if key not in self.stations:
            self.stations[key] = self.book.unnamed_station(), None
        return self.stations[key]

    def _target(self, element: Element) -> str:
        point = element.find("TargetPoint")
        if point is None and (key := element.get("targetSetupID")):
            if key not in self.stations:
                raise Damaged("record_reference", key)
            return self.stations[key][0]
        point = self.context.target if point is None else point
        name = values.name(_name_of(point))
        if point is not None and point.text:
            self.book.station_point(name, *self._place(point))
        return name

    def _raw(self, element: Element) -> str | None:
        book, get = self.book, element.get
        is_azimuth = not get("horizAngle") and bool(get("azimuth"))
        unit = self.azimuth_unit if is_azimuth else self.angle_unit
        direction = self._direction(get("azimuth" if is_azimuth else "horizAngle"), unit)
        text = get("zenithAngle")
        zenith = values.checked_zenith(self._radians(text, self.angle_unit), text) if text else None
        slope, level = self._distance(get("slopeDistance")), self._distance(get("horizDistance"))
        target = self._target(element)
        self._occupy(element, is_azimuth)
        book.target_height = self._metres(get("targetHeight"))
        rise = book.unsure_rise(self._metres(get("vertDistance"))) if zenith is None else None
        if element.find("OffsetVals") is not None:
            target = book.offset_target(target)
        return book.sight(target, direction, zenith, slope, level, rise, get("desc", ""))

    def _occupy(self, element: Element, is_azimuth: bool) -> None:
        key, backsight = element.get("setupID") or self.context.setup, self.context.backsight
        if backsight is not None and (backsight.get("setupID") or self.context.setup or key) != key:
            backsight = None
        self.book.occupy(*self._station(key), (key, backsight, element.get("setID"), is_azimuth))
        # Each numbered set may have a zero of its own.
        if backsight is not None and not element.get("setID") and not self.book.is_oriented:
            attribute, unit = ("azimuth", self.azimuth_unit) if is_azimuth else ("circle", self.angle_unit)
            with suppress(Damaged):
                reading = self._direction(backsight.get(attribute), unit)
                self.book.orient(_name_of(backsight.find("BacksightPoint")), reading)

    def _reduced(self, element: Element) -> str | None:
        """The bearings and distances of a plan."""
        if self.context.has_raw:
            return reasons.DERIVED
        at = self._station(element.get("setupID") or self.context.setup)[0], self._target(element)
        if at[0] == at[1]:
            raise Damaged("record_same_point", at[0])
        given: dict[Kind, float | None] = {
            "azimuth": self._direction(element.get("azimuth"), self.azimuth_unit),
            "distance": self._distance(element.get("horizDistance")),
        }
        found = [Observation(kind, at, value, self.report.origin) for kind, value in given.items() if value is not None]
        self.book.observations += found
        return None if found else reasons.NO_READING
