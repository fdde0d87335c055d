"""The one parser of numbers, lengths and angles as people type them."""

import re
import unicodedata
from typing import Literal

from traverses.engine.geometry import ARC_SECOND, DEGREE, GON, on_circle
from traverses.engine.units import METRES, RADIANS, AngleUnit, LengthUnit

DecimalMark = Literal[".", ","]

ANGLE_UNITS: dict[str, AngleUnit] = {
    **dict.fromkeys(("gon", "gons", "g", "grads", "neugrad"), "gon"),
    **dict.fromkeys(("deg", "degree", "degrees", "°", "altgrad", "dd"), "deg"),
    **dict.fromkeys(("dms", "gms", "d.mmss", "dd.mmss", "ddd.mmss", "°'\""), "dms"),
    **dict.fromkeys(("mil", "mils", "strich"), "mil"),
}
LENGTH_UNITS: dict[str, LengthUnit] = {
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters"), "m"),
    **dict.fromkeys(("ft", "ift", "feet", "foot", "intft", "fuß"), "ft"),
    **dict.fromkeys(("usft", "ftus", "sft", "usfeet", "ussurveyfeet", "ussurveyfoot"), "usft"),
}
_SMALL_ANGLES = {"mgon": GON / 1000, "cc": GON / 10_000, "gon": GON, "sec": ARC_SECOND, '"': ARC_SECOND}
_SMALL_LENGTHS = {"mm": 0.001, "cm": 0.01, "m": 1.0, "ft": METRES["ft"]}

_LARGEST = 1e9
_SIGNS = str.maketrans("º˚′’‘´`″”“−–—‐‑", "°°'''''\"\"\"-----")
_PLAIN = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ '.,])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_WITH_UNIT = re.compile(r"(.*?[\d.,])\s*([^\W\d]+(?: ft)?)")
_NUMBER = r"(\d+(?:[.,]\d*)?)"
_MARKED = re.compile(rf"{_NUMBER}\s*[°d](?:\s*{_NUMBER}\s*(?:['m](?:\s*{_NUMBER}\s*[\"s]?)?|\s{_NUMBER}\"?)?)?")
_SEPARATED = re.compile(r"(\d+)(?:\s*[-:]\s*|\s+)(?:(\d\d?)(?:\s*[-:]\s*|\s+))?(\d\d?(?:[.,]\d*)?)")
_QUADRANT = re.compile(r"([NS])\s*(\d.*?)\s*([EOW])", re.IGNORECASE)


class Unreadable(ValueError):
    """The text is no value of the kind asked for. `code` names the reason."""

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.code = code


def tidy(text: str) -> str:
    """Undo what word processors and input methods do to digits, signs and spaces."""
    # Normalizing a long run of accents takes seconds, and no number is that long.
    if not text.isascii() and len(text) <= 1000:
        text = unicodedata.normalize("NFKC", text.translate(_SIGNS))
    return text.replace("''", '"').strip()


def decimal_mark_of(text: str) -> DecimalMark | None:
    """Return the decimal mark that a number proves, or None where it could also group thousands."""
    text = _split_unit(tidy(text))[0]
    last = max(text.rfind("."), text.rfind(","))
    if last < 0 or _EITHER.fullmatch(text) or text.count(text[last]) > 1:
        return None
    return "." if text[last] == "." else ","


def groups_thousands(text: str) -> bool:
    """Tell whether a number certainly groups its thousands with points or commas."""
    text = _split_unit(tidy(text))[0]
    match = _GROUPED.fullmatch(text)
    return bool(match and match[1] in ".," and not _EITHER.fullmatch(text))


class Numbers:
    """How a source writes numbers such as 1,234, which may be either 1.234 or 1234."""

    def __init__(self, decimal_marks: str = ".,", thousands_mark: str = "") -> None:
        self.decimal_marks = decimal_marks
        self.thousands_mark = thousands_mark

    def read(self, text: str) -> float:
        if either := _EITHER.fullmatch(text):
            if either[1] == self.thousands_mark:
                return float(text.replace(either[1], ""))
            if either[1] not in self.decimal_marks:
                raise Unreadable("ambiguous_number")
        elif not _PLAIN.fullmatch(text) and (grouped := _GROUPED.fullmatch(text)):
            text = text.replace(grouped[1], "")
        text = text.replace(",", ".")
        if not _PLAIN.fullmatch(text):
            raise Unreadable("not_a_number")
        if abs(value := float(text)) > _LARGEST:
            raise Unreadable("number_too_large")
        return value


TYPED = Numbers()
"""In a form, a single point or comma is the decimal mark."""


def plain_number(text: str) -> float:
    """Return a number as programs write it: with a decimal point, and nothing else."""
    try:
        value = float(text)
    except ValueError:
        raise Unreadable("not_a_number") from None
    if -_LARGEST <= value <= _LARGEST and "_" not in text:
        return value
    raise Unreadable("number_too_large" if _PLAIN.fullmatch(text.strip()) else "not_a_number")


def _split_unit(text: str) -> tuple[str, str]:
    match = _WITH_UNIT.fullmatch(text) if text[-1:].isalpha() else None
    return (match[1], match[2].lower().replace(" ", "")) if match else (text, "")


def parse_length(text: str, unit: LengthUnit, numbers: Numbers = TYPED) -> float:
    """Return metres. The text may name its own unit."""
    text, written = _split_unit(tidy(text))
    if written:
        if written not in LENGTH_UNITS:
            raise Unreadable("not_a_number")
        unit = unit if (unit, written) == ("usft", "ft") else LENGTH_UNITS[written]
    return numbers.read(text) * METRES[unit]


def parse_angle(text: str, unit: AngleUnit | None, numbers: Numbers = TYPED) -> float:
    """Return radians. `unit` is that of plain numbers; 12°30′, 12-30-00, N45E and 50 gon need none."""
    text = tidy(text)
    if not _PLAIN.fullmatch(text):
        if quadrant := _QUADRANT.fullmatch(text):
            return _quadrant_bearing(quadrant[1].upper(), quadrant[2], quadrant[3].upper(), unit)
        sign, digits = (-1, text[1:].lstrip()) if text.startswith("-") else (1, text.removeprefix("+"))
        if parts := _MARKED.fullmatch(digits) or _separated(digits, unit):
            return sign * _sexagesimal([part for part in parts.groups() if part])
        text, written = _split_unit(text)
        if written and written not in ANGLE_UNITS:
            raise Unreadable("not_an_angle")
        unit = ANGLE_UNITS[written] if written else unit
    try:
        # Only mils run into the thousands.
        value = (numbers if unit == "mil" else TYPED).read(text)
    except Unreadable as fault:
        raise Unreadable("not_an_angle" if fault.code == "not_a_number" else fault.code) from None
    if unit is None and value:
        raise Unreadable("angle_unit_needed")
    return _packed(value) if unit == "dms" else value * RADIANS[unit or "gon"]


def _separated(text: str, unit: AngleUnit | None) -> re.Match[str] | None:
    """Among gon, 45-30 is a mistyped 45.30 and 230 50 30 is the old way to write 230.5030: neither is degrees."""
    parts = _SEPARATED.fullmatch(text)
    if parts and unit in ("gon", "mil") and not (parts[2] and re.search("[-:]", text)):
        raise Unreadable("not_an_angle")
    return parts


def _sexagesimal(parts: list[str]) -> float:
    values = [float(part.replace(",", ".")) for part in parts]
    if any(value % 1 for value in values[:-1]):
        raise Unreadable("not_an_angle")
    if any(value >= 60 for value in values[1:]):
        raise Unreadable("sixty_or_more")
    return sum(value / 60**place for place, value in enumerate(values)) * DEGREE


def _packed(value: float) -> float:
    """Cut D.MMSS as text: arithmetic would turn 30′00″ into 29′100″."""
    degrees, fraction = f"{abs(value):.10f}".split(".")
    angle = _sexagesimal([degrees, fraction[:2], f"{fraction[2:4]}.{fraction[4:]}"])
    return -angle if value < 0 else angle


def _quadrant_bearing(pole: str, text: str, side: str, unit: AngleUnit | None) -> float:
    """Quadrant bearings are in degrees; only a plain number with decimals leaves open which kind."""
    if not text.isdigit() and unit in ("gon", "mil") and _PLAIN.fullmatch(text.replace(",", ".")):
        raise Unreadable("ambiguous_quadrant")
    angle = parse_angle(text, "deg" if text.isdigit() or unit in ("gon", "mil") else unit)
    if angle > 90 * DEGREE + 1e-12:
        raise Unreadable("quadrant_too_large")
    eastward = angle if pole == "N" else 180 * DEGREE - angle
    return on_circle(-eastward if side == "W" else eastward)


def parse_small_angle(text: str) -> float:
    """Return radians from 1mgon, 10cc or 3sec."""
    return _small(text, _SMALL_ANGLES, "not_a_small_angle")


def parse_small_length(text: str) -> float:
    """Return metres from 3mm, 0.5cm or 0.01ft."""
    return 0.0 if tidy(text) == "0" else _small(text, _SMALL_LENGTHS, "not_a_small_length")


def parse_distance_precision(text: str) -> tuple[float, float]:
    """Return metres and parts per million from 3mm or 2mm+2ppm."""
    constant, plus, proportional = text.partition("+")
    try:
        return parse_small_length(constant), _small(proportional, {"ppm": 1.0}, "") if plus else 0.0
    except Unreadable:
        raise Unreadable("not_a_distance_precision") from None


def _small(text: str, units: dict[str, float], code: str) -> float:
    match = re.fullmatch(r"(\d{1,9}(?:[.,]\d*)?|[.,]\d+)\s*(\D+)", tidy(text).lower(), re.ASCII)
    if not match or match[2] not in units:
        raise Unreadable(code)
    return float(match[1].replace(",", ".")) * units[match[2]]
