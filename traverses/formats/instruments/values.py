"""The names, numbers and angles in the fields of a record."""

import math

from traverses.engine.geometry import ARC_SECOND
from traverses.engine.units import RADIANS, AngleUnit
from traverses.formats.cells import clean_name
from traverses.formats.limits import LONGEST_NAME
from traverses.formats.parsing import Unreadable, plain_number

_FULL_CIRCLE = math.tau + 1e-9


class Damaged(Exception):
    """A record cannot be used. `code` names the reason, and `text` is the part at fault."""

    def __init__(self, code: str, text: str) -> None:
        super().__init__(code)
        self.code, self.text = code, "".join(c if c.isprintable() else "?" for c in text.strip()[:40])


def name(text: str) -> str:
    if not (found := optional_name(text)):
        raise Damaged("record_nameless", text)
    return found


def optional_name(text: str) -> str:
    if (plain := text.strip()).isascii() and plain.isalnum() and len(plain) <= LONGEST_NAME:
        return plain
    try:
        return clean_name(text)
    except Unreadable as fault:
        raise Damaged("name_too_long" if fault.code == "name_too_long" else "record_name", text) from None


def remark(text: str) -> str:
    text = text.strip()[:200]
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def number(text: str) -> float:
    try:
        return plain_number(text)
    except Unreadable:
        raise Damaged("record_number", text) from None


def optional(text: str | None) -> float | None:
    return number(text) if text and not text.isspace() else None


def radians(text: str, unit: AngleUnit) -> float:
    value = number(text)
    if unit != "dms":
        return value * RADIANS[unit]
    # In whole numbers: fractions would turn 30′00″ into 29′100″.
    degrees, rest = divmod(round(abs(value) * 1e9), 10**9)
    minutes, rest = divmod(rest, 10**7)
    return math.copysign(sexagesimal(degrees, minutes, rest / 1e5, text), value)


def sexagesimal(degrees: int, minutes: int, seconds: float, text: str) -> float:
    """Programs that round the seconds write 60 of them."""
    if minutes >= 60 or seconds > 60:
        raise Damaged("record_sixty", text)
    return (degrees * 3600 + minutes * 60 + seconds) * ARC_SECOND


def checked_direction(angle: float, text: str) -> float:
    if abs(angle) > _FULL_CIRCLE:
        raise Damaged("record_direction", text)
    return angle % math.tau


def checked_zenith(angle: float, text: str) -> float:
    if not 0 <= angle <= _FULL_CIRCLE:
        raise Damaged("record_zenith", text)
    return angle


def checked_distance(metres: float | None, text: str) -> float | None:
    """Instruments write 0 for a distance that was not measured."""
    if metres is not None and metres < 0:
        raise Damaged("record_distance", text)
    return metres if metres and metres >= 0.0001 else None


def zenith_of_elevation(angle: float, text: str) -> float:
    """An angle from the horizon, signed or running round the circle."""
    return (math.pi / 2 - checked_direction(angle, text)) % math.tau


def quadrant_bearing(pole: str, angle: float, side: str, text: str) -> float:
    if not 0 <= angle <= math.pi / 2 + 1e-9:
        raise Damaged("record_direction", text)
    eastward = angle if pole == "N" else math.pi - angle
    return (eastward if side == "E" else -eastward) % math.tau
