"""The observations of Gama's groups: obs, height-differences, coordinates and vectors."""

import math
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from traverses.engine.geometry import ARC_SECOND
from traverses.engine.survey import Kind, Observation
from traverses.formats.gama import values
from traverses.formats.gama.values import MILLIMETRE, Fault, name, number, optional
from traverses.formats.safe_xml import Document

KINDS: dict[str, Kind] = {
    "direction": "direction",
    "angle": "angle",
    "azimuth": "azimuth",
    "z-angle": "zenith",
    "distance": "distance",
    "s-distance": "slope_distance",
    "dh": "height_difference",
}
_DEFAULTS: dict[Kind, str] = {
    "direction": "direction-stdev",
    "angle": "angle-stdev",
    "azimuth": "azimuth-stdev",
    "zenith": "zenith-angle-stdev",
}
_AXES: dict[str, tuple[Kind, Kind, int]] = {
    "n": ("north", "vector_north", 1),
    "s": ("north", "vector_north", -1),
    "e": ("east", "vector_east", 1),
    "w": ("east", "vector_east", -1),
    "u": ("height", "vector_up", 1),
}

Measured = tuple[Observation, float]
"""With the unit of its standard deviation, which is negative where the value's sign was reversed."""


class Groups:
    def __init__(self, document: Document, axes: str, clockwise: bool, sigma: float) -> None:
        self.document = document
        self.axes = axes
        self.sense = 1 if clockwise else -1
        self.sigma = sigma
        self.defaults: dict[Kind, float] = {}
        self.distance_terms: list[float] = []
        self.setups: dict[tuple[Element, str], int] = {}
        self.sexagesimal = False

    def take_defaults(self, section: Element) -> None:
        for kind, attribute in _DEFAULTS.items():
            if (sd := optional(section, attribute)) is not None:
                self.defaults[kind] = sd
        if terms := values.numbers(section, "distance-stdev", section.get("distance-stdev", "")):
            if len(terms) > 3 or abs(terms[-1] if len(terms) == 3 else 1) > 10:
                raise Fault("gama_value_unknown", section, "distance-stdev")
            self.distance_terms = terms + [0.0, 0.0, 1.0][len(terms) :]

    def single(self, group: Element, element: Element, *, needs_sd: bool) -> Measured:
        kind = KINDS[element.tag]
        station = name(element, "from", group.get("from", ""))
        at: tuple[str, ...]
        at = (station, name(element, "bs"), name(element, "fs")) if kind == "angle" else (station, name(element, "to"))
        if station in at[1:]:
            raise Fault("gama_same_point", element, "from", station)
        value, unit = self._value(element, kind)
        sd = self._sd(element, kind, value) * abs(unit) if needs_sd else None
        setup = self.setups.setdefault((group, station), len(self.setups))
        instrument = optional(element if "from_dh" in element.attrib else group, "from_dh") or 0.0
        target = optional(element, "to_dh") or 0.0
        return Observation(kind, at, value, self.document.origin(element), setup, sd, instrument, target), unit

    def coordinates(self, element: Element) -> Iterator[Measured]:
        at, origin = (name(element, "id"),), self.document.origin(element)
        for attribute, axis in zip("xyz", self.axes + "u", strict=True):
            if (value := optional(element, attribute)) is not None:
                kind, _, sign = _AXES[axis]
                yield Observation(kind, at, sign * value, origin), sign * MILLIMETRE

    def vector(self, element: Element) -> Iterator[Measured]:
        at, origin = (name(element, "from"), name(element, "to")), self.document.origin(element)
        if at[0] == at[1]:
            raise Fault("gama_same_point", element, "from")
        heights = optional(element, "from_dh") or 0.0, optional(element, "to_dh") or 0.0
        for attribute, axis in zip(("dx", "dy", "dz"), self.axes + "u", strict=True):
            _, kind, sign = _AXES[axis]
            yield Observation(kind, at, sign * number(element, attribute), origin, 0, None, *heights), sign * MILLIMETRE

    def _value(self, element: Element, kind: Kind) -> tuple[float, float]:
        if kind not in _DEFAULTS:
            length = number(element, "val")
            if length < 1e-9 and kind != "height_difference":
                raise Fault("gama_not_positive", element, "val")
            return length, MILLIMETRE
        angle, unit = values.angle(element)
        self.sexagesimal |= unit == ARC_SECOND
        if kind != "zenith":
            return self.sense * angle % math.tau, self.sense * unit
        if not 0 <= angle <= math.tau:
            raise Fault("negative_zenith" if angle < 0 else "beyond_full_circle", element, "val")
        return (angle, unit) if angle <= math.pi else (math.tau - angle, -unit)

    def _sd(self, element: Element, kind: Kind, value: float) -> float:
        sd = optional(element, "stdev")
        if sd is None:
            sd = self._default_sd(element, kind, value)
        if sd is None:
            raise Fault("gama_sd_missing", element, "stdev")
        if sd < 1e-12:
            raise Fault("gama_not_positive", element, "stdev", f"{sd:g}")
        return sd

    def _default_sd(self, element: Element, kind: Kind, value: float) -> float | None:
        if kind == "height_difference":
            kilometres = optional(element, "dist")
            if kilometres is not None and kilometres <= 0:
                raise Fault("gama_not_positive", element, "dist")
            return None if kilometres is None else self.sigma * math.sqrt(kilometres)
        if kind in _DEFAULTS or not self.distance_terms:
            return self.defaults.get(kind)
        constant, factor, power = self.distance_terms
        return constant + factor * math.pow(value / 1000, power)
