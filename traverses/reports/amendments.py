"""Where the data of a run is no longer what was recorded."""

from collections.abc import Iterable
from typing import NamedTuple

from traverses.engine.problems import Origin
from traverses.engine.survey import ANGULAR_KINDS
from traverses.formats.formatting import Formatter
from traverses.reports.messages import place_of
from traverses.reports.table import Row, Table, text

FIELD_NAMES = {
    "name": "Point",
    "station": "Station",
    "backsight": "Backsight",
    "target": "Target",
    "direction": "Direction",
    "angle": "Angle",
    "bearing": "Bearing",
    "zenith": "Zenith",
    "distance": "Distance",
    "slope_distance": "Slope distance",
    "instrument_height": "Instr. height",
    "target_height": "Target height",
    "height_difference": "Height diff.",
    "sd_direction": "σ direction",
    "sd_distance": "σ distance",
    "sd_zenith": "σ zenith",
    "east": "East",
    "north": "North",
    "height": "Height",
    "set": "Set",
    "code": "Code",
    "kind": "Kind",
    "height_kind": "Kind in height",
    "description": "Description",
    "value": "Value",
    "sd": "σ",
    "row": "Row",
    "setup": "Set-up",
}
_ANGULAR = ANGULAR_KINDS | {"sd_direction", "sd_zenith"}


class Amendment(NamedTuple):
    """Runs store it field by field. The values are as they were shown, with their units."""

    origin: Origin
    subject: str
    field: str
    old: str
    new: str
    reason: str = ""


def value_text(quantity: str, value: object, show: Formatter) -> str:
    """`quantity` is a field's name or a kind of observation."""
    if not isinstance(value, float | int):
        return "" if value is None else str(value)
    if quantity in _ANGULAR:
        return show.with_unit(show.recorded_angle(value), show.angle_unit)
    return show.with_unit(show.recorded_length(value), show.length_unit)


def _cells(one: Amendment) -> tuple[str, ...]:
    new = one.new or ("deleted" if one.field == "row" else "empty")
    return place_of(one.origin), one.subject, FIELD_NAMES.get(one.field, one.field), one.old or "empty", new


def sentence(one: Amendment) -> str:
    place, subject, field, old, new = _cells(one)
    return f"{place}: {subject}, {field}: {old} → {new}. {one.reason}".strip()


def amendment_table(amendments: Iterable[Amendment]) -> Table:
    headings = tuple(map(text, ("Where", "Of", "What", "Recorded", "Now", "Reason")))
    rows = [Row((*_cells(one), one.reason or "none given"), origin=one.origin) for one in amendments]
    return Table("Corrected since it was recorded", headings, rows)
