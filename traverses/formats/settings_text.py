"""Routes and instrument precisions as they are typed in an option or a form."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from traverses.engine.precision import Precision
from traverses.engine.problems import refusal
from traverses.formats.parsing import Unreadable, parse_distance_precision, parse_small_angle, parse_small_length

T = TypeVar("T")


def parse_route(text: str) -> tuple[str, ...]:
    """Names are separated by commas. A name with a comma in it stands in quotes."""
    names = next(csv.reader([" ".join(unicodedata.normalize("NFC", text).splitlines())], skipinitialspace=True), [])
    return tuple(name.strip() for name in names if name.strip())


def route_text(route: Sequence[str]) -> str:
    output = io.StringIO()
    csv.writer(output, lineterminator="").writerow(route)
    return output.getvalue()


def direction_precision(text: str) -> float:
    if not (value := parse_small_angle(text)):
        raise Unreadable("precision_zero")
    return value


def distance_precision(text: str) -> tuple[float, float]:
    if not any(values := parse_distance_precision(text)):
        raise Unreadable("precision_zero")
    return values


def centring_precision(text: str) -> tuple[float, float]:
    """Instrument and target; a single value serves both."""
    instrument, target, *_ = re.split(r"(?<=[a-z])\s*[,;]", text.lower(), maxsplit=1) * 2
    return parse_small_length(instrument), parse_small_length(target)


def parse_precision(direction: str | None, distance: str | None, centring: str | None) -> Precision:
    precision = Precision(assumed=direction is None or distance is None)
    if direction is not None:
        precision = replace(precision, direction=_read(direction_precision, direction, "--sd-direction"))
    if distance is not None:
        constant, ppm = _read(distance_precision, distance, "--sd-distance")
        precision = replace(precision, distance=constant, distance_ppm=ppm)
    if centring:
        instrument, target = _read(centring_precision, centring, "--sd-centring")
        precision = replace(precision, instrument_centring=instrument, target_centring=target)
    return precision


def _read(parse: Callable[[str], T], text: str, option: str) -> T:
    try:
        return parse(text)
    except Unreadable as fault:
        raise refusal(fault.code, text=text, column=option) from None
