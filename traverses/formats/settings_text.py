"""Routes and instrument precisions as they are typed in an option or a form."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar, cast, get_args

from traverses.engine.options import Exclusion
from traverses.engine.precision import Precision
from traverses.engine.problems import refusal
from traverses.engine.survey import Kind
from traverses.formats.parsing import Unreadable, parse_distance_precision, parse_small_angle, parse_small_length

T = TypeVar("T")

_FINEST = 1e-10
"""A finer precision counts as zero: its weight would overflow."""


def parse_route(text: str) -> tuple[str, ...]:
    """Names are separated by commas. A name with a comma in it stands in quotes."""
    names = next(csv.reader([" ".join(unicodedata.normalize("NFC", text).splitlines())], skipinitialspace=True), [])
    return tuple(name.strip() for name in names if name.strip())


def route_text(route: Sequence[str]) -> str:
    output = io.StringIO()
    csv.writer(output, lineterminator="").writerow(route)
    return output.getvalue()


def direction_precision(text: str) -> float:
    if (value := parse_small_angle(text)) < _FINEST:
        raise Unreadable("precision_zero")
    return value


def distance_precision(text: str) -> tuple[float, float]:
    if max(values := parse_distance_precision(text)) < _FINEST:
        raise Unreadable("precision_zero")
    return values


def centring_precision(text: str) -> tuple[float, float]:
    """Instrument and target; a single value serves both."""
    instrument, target, *_ = re.split(r"(?<=[a-z])\s*[,;]", text.lower(), maxsplit=1) * 2
    return parse_small_length(instrument), parse_small_length(target)


def parse_precision(direction: str | None, distance: str | None, centring: str | None) -> Precision:
    precision = Precision(assumed=direction is None or distance is None)
    if direction is not None:
        precision = replace(precision, direction=read_option(direction_precision, direction, "--sd-direction"))
    if distance is not None:
        constant, ppm = read_option(distance_precision, distance, "--sd-distance")
        precision = replace(precision, distance=constant, distance_ppm=ppm)
    if centring:
        instrument, target = read_option(centring_precision, centring, "--sd-centring")
        precision = replace(precision, instrument_centring=instrument, target_centring=target)
    return precision


def control_precision(text: str) -> float:
    if (value := parse_small_length(text)) < _FINEST:
        raise Unreadable("precision_zero")
    return value


def parse_exclusion(text: str) -> Exclusion:
    """KIND:A,B=REASON, or KIND:A,B@LINE=REASON for one of several repetitions."""
    found = re.fullmatch(r"\s*(\w+):(.[^=]*?)(?:@([0-9]{1,9}))?=\s*(\S.*)", text, re.DOTALL)
    if not found or found[1] not in get_args(Kind):
        raise refusal("exclusion_unreadable", text=text[:80])
    return Exclusion(cast(Kind, found[1]), parse_route(found[2]), found[4], line=int(found[3]) if found[3] else None)


def read_option(parse: Callable[[str], T], text: str, option: str) -> T:
    try:
        return parse(text)
    except Unreadable as fault:
        raise refusal(fault.code, text=text, column=option) from None


def parse_same(texts: Sequence[str]) -> dict[str, str]:
    """OLD=NEW, with quotes around a name that holds an equals sign."""
    new_names: dict[str, str] = {}
    for text in texts:
        line = " ".join(unicodedata.normalize("NFC", text).splitlines())
        names = [name.strip() for name in next(csv.reader([line], delimiter="=", skipinitialspace=True), [])]
        if len(names) != 2 or not all(names):
            raise refusal("same_unreadable", text=text[:80])
        if new_names.setdefault(names[0], names[1]) != names[1]:
            raise refusal("same_twice", point=names[0])
    return new_names
