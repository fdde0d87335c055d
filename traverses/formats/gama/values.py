"""The attributes of Gama's elements as names, numbers and angles."""

import re
from xml.etree.ElementTree import Element

from traverses.engine.geometry import ARC_SECOND, GON
from traverses.formats.cells import clean_name
from traverses.formats.parsing import Unreadable, parse_angle, plain_number

MILLIMETRE = 0.001
CC = GON / 10_000

_SEXAGESIMAL = re.compile(r"\s*[+-]?\d{1,4}-\d\d?-\d\d?(\.\d*)?\s*", re.ASCII)


class Fault(Exception):
    """An attribute cannot be used. `code` names the reason."""

    def __init__(self, code: str, element: Element, attribute: str, text: str | None = None) -> None:
        super().__init__(code)
        self.code, self.element, self.attribute = code, element, attribute
        self.text = (element.get(attribute, "") if text is None else text).strip()[:40]


def name(element: Element, attribute: str, default: str = "") -> str:
    try:
        found = clean_name(element.get(attribute) or default)
    except Unreadable as fault:
        raise Fault(fault.code, element, attribute) from None
    if not found:
        raise Fault("gama_attribute_missing", element, attribute)
    return found


def optional(element: Element, attribute: str) -> float | None:
    text = element.get(attribute)
    if not text or text.isspace():
        return None
    try:
        return plain_number(text)
    except Unreadable as fault:
        raise Fault(fault.code, element, attribute) from None


def number(element: Element, attribute: str) -> float:
    if (value := optional(element, attribute)) is None:
        raise Fault("gama_attribute_missing", element, attribute)
    return value


def numbers(element: Element, attribute: str, text: str) -> list[float]:
    found = []
    for word in text.split():
        try:
            found.append(plain_number(word))
        except Unreadable as fault:
            raise Fault(fault.code, element, attribute, word) from None
    return found


def choice(element: Element, attribute: str, choices: tuple[str, ...], default: str) -> str:
    if (found := element.get(attribute, default).strip()) not in choices:
        raise Fault("gama_value_unknown", element, attribute)
    return found


def angle(element: Element) -> tuple[float, float]:
    """Return radians, and the unit of the standard deviation: cc beside gon, and arc seconds beside D-M-S."""
    text = element.get("val", "")
    if "-" not in text or not _SEXAGESIMAL.fullmatch(text):
        return number(element, "val") * GON, CC
    degrees, minutes, seconds = text.strip().rsplit("-", 2)
    # Programs that round the seconds write 59-60.00.
    carry = 60 if float(seconds) == 60 else 0
    try:
        value = parse_angle(f"{degrees}-{minutes}-{'0' if carry else seconds}", "dms")
    except Unreadable as fault:
        raise Fault(fault.code, element, "val") from None
    return value + carry * (-ARC_SECOND if degrees.startswith("-") else ARC_SECOND), ARC_SECOND
