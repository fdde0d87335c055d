"""The columns of the three tables, and how they are found from their headings."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from traverses.formats.parsing import ANGLE_UNITS, LENGTH_UNITS, tidy
from traverses.language import gettext_noop

TableKind = Literal["coordinates", "field-book", "sheet"]

TABLE_NAMES: dict[TableKind, str] = {
    "coordinates": gettext_noop("coordinate list"),
    "field-book": gettext_noop("field book"),
    "sheet": gettext_noop("traverse sheet"),
}

# A message may name a field. Its translation should be a heading of that field.
_HEADINGS = {
    gettext_noop("point"): (
        "point pointname pointid pointno pointnumber pt name id punkt punktnummer punktnr punktname pkt pktnr"
    ),
    gettext_noop("station"): "station stn from occupied standpunkt stdpkt von",
    gettext_noop("target"): "target to zielpunkt ziel zielpkt nach",
    gettext_noop("direction"): "direction hz horizontaldirection richtung horizontalrichtung",
    gettext_noop("distance"): (
        "distance dist hd horizontaldistance side strecke horizontalstrecke seite entfernung distanz"
    ),
    gettext_noop("slope_distance"): "slopedistance schrägstrecke schraegstrecke schrägdistanz schrägentfernung",
    gettext_noop("zenith"): "zenith zenithangle zenit zenitwinkel zenitdistanz",
    gettext_noop("instrument_height"): "instrumentheight hi ih instrumentenhöhe instrumentenhoehe",
    gettext_noop("target_height"): "targetheight th ht zielhöhe zielhoehe reflektorhöhe tafelhöhe prismenhöhe",
    gettext_noop("subtense_angle"): "subtenseangle parallacticangle parallaktischerwinkel lattenwinkel",
    gettext_noop("bar_length"): "barlength lattenlänge lattenlaenge basislatte",
    gettext_noop("sd_subtense_angle"): "sdsubtenseangle",
    gettext_noop("set"): "set satz",
    gettext_noop("angle"): "angle winkel brechungswinkel brechwinkel",
    gettext_noop("bearing"): "bearing azimuth richtungswinkel azimut",
    gettext_noop("east"): "east easting e rechts rechtswert ost ostwert",
    gettext_noop("north"): "north northing n hoch hochwert nord nordwert",
    "x": "x",
    "y": "y",
    gettext_noop("height"): "height elevation elev z h höhe hoehe",
    gettext_noop("description"): "description desc code beschreibung bemerkung",
}
FIELDS = tuple(_HEADINGS)
_FIELD_OF = {word.casefold(): field for field, words in _HEADINGS.items() for word in words.split()}

_PLACE = ("east", "north", "x", "y", "height")
ANGLE_FIELDS = frozenset({"direction", "zenith", "angle", "bearing", "subtense_angle"})
LENGTH_FIELDS = frozenset({"distance", "slope_distance", "instrument_height", "target_height", "bar_length", *_PLACE})
FIELDS_OF: dict[TableKind, tuple[str, ...]] = {
    "coordinates": ("point", *_PLACE, "description"),
    "field-book": (
        *("station", "target", "direction", "distance", "slope_distance", "zenith"),
        *("instrument_height", "target_height", "set", "subtense_angle", "bar_length", "sd_subtense_angle"),
    ),
    "sheet": ("station", "angle", "distance", "bearing", *_PLACE),
}
_REQUIRED: dict[TableKind, tuple[str, ...]] = {
    "coordinates": ("point",),
    "field-book": ("station", "target"),
    "sheet": ("station", "distance"),
}

_BRACKETS = re.compile(r"(.*?)\s*[\[(]\s*(.*?)\s*[\])]\s*:?")
_LAST_WORD = re.compile(r"(.*?)(?:\s+in\s+|[\s_/]+)([^\s_/]+)")


class Column(NamedTuple):
    heading: str
    field: str | None
    """None for a column that is not read."""
    unit: str = ""


def unit_word(text: str) -> str:
    """Return a unit as the parser's tables spell it."""
    return re.sub(r"[\s\[\]()_]", "", tidy(text)).lower()


def is_unit(text: str) -> bool:
    return unit_word(text) in ANGLE_UNITS or unit_word(text) in LENGTH_UNITS


@lru_cache(maxsize=1024)
def recognise(heading: str) -> Column:
    text = unicodedata.normalize("NFKC", tidy(heading))
    if match := _BRACKETS.fullmatch(text):
        name, inside = match.groups()
        if _field(name) in ("x", "y") and _field(inside) in ("east", "north"):
            return Column(heading, _field(inside))
        if _field(name) in ("east", "north") and _field(inside) in ("x", "y"):
            return Column(heading, _field(name))
        return Column(heading, _field(name), unit_word(inside))
    if not _field(text) and (match := _LAST_WORD.fullmatch(text)) and is_unit(match[2]):
        return Column(heading, _field(match[1]), unit_word(match[2]))
    return Column(heading, _field(text))


def _field(name: str) -> str | None:
    return _FIELD_OF.get(re.sub(r"[\W_]", "", name).casefold())


def kind_of(fields: Iterable[str | None]) -> TableKind | None:
    found = set(fields)
    named = bool(found & {"point", "station"})
    if "target" in found or "direction" in found:
        return "field-book" if named else None
    if named and found & {"angle", "bearing", "distance"}:
        return "sheet"
    return "coordinates" if named and found & set(_PLACE) else None


def for_kind(columns: Sequence[Column], kind: TableKind) -> list[Column]:
    """Let "point" and "station" stand for each other, and leave out the columns that the table does not have."""
    fields = {column.field for column in columns}
    wanted, other = ("point", "station") if kind == "coordinates" else ("station", "point")
    renamed: dict[str | None, str] = {} if wanted in fields else {other: wanted}
    if kind == "field-book" and "station" in fields and "target" not in fields:
        renamed = {"point": "target"}
    columns = [column._replace(field=renamed.get(column.field, column.field)) for column in columns]
    return [column if column.field in FIELDS_OF[kind] else column._replace(field=None) for column in columns]


def missing_fields(columns: Sequence[Column], kind: TableKind) -> list[str]:
    fields = {column.field for column in columns}
    missing = [name for name in _REQUIRED[kind] if name not in fields]
    for first, second in (("east", "north"), ("x", "y")):
        if len(fields & {first, second}) == 1:
            missing.append(second if first in fields else first)
    if kind == "field-book" and not fields & {"direction", "distance", "slope_distance", "zenith", "subtense_angle"}:
        missing.append("direction")
    return missing
