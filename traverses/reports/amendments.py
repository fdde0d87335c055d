"""Where the data of a run is no longer what was recorded."""

from collections.abc import Iterable
from typing import NamedTuple

from traverses.engine.problems import Origin
from traverses.engine.survey import ANGULAR_KINDS
from traverses.formats.formatting import Formatter
from traverses.language import gettext as _
from traverses.language import gettext_noop
from traverses.reports import names
from traverses.reports.messages import place_of
from traverses.reports.settings import localized_quantities
from traverses.reports.table import Row, Table, text

FIELD_NAMES = {
    "name": gettext_noop("Point"),
    "station": gettext_noop("Station"),
    "backsight": gettext_noop("Backsight"),
    "target": gettext_noop("Target"),
    "direction": gettext_noop("Direction"),
    "angle": gettext_noop("Angle"),
    "bearing": gettext_noop("Bearing"),
    "zenith": gettext_noop("Zenith"),
    "distance": gettext_noop("Distance"),
    "slope_distance": gettext_noop("Slope distance"),
    "instrument_height": gettext_noop("Instr. height"),
    "target_height": gettext_noop("Target height"),
    "height_difference": gettext_noop("Height diff."),
    "sd_direction": gettext_noop("σ direction"),
    "sd_distance": gettext_noop("σ distance"),
    "sd_zenith": gettext_noop("σ zenith"),
    "east": gettext_noop("East"),
    "north": gettext_noop("North"),
    "height": gettext_noop("Height"),
    "set": gettext_noop("Set"),
    "code": gettext_noop("Code"),
    "kind": gettext_noop("Kind"),
    "height_kind": gettext_noop("Kind in height"),
    "description": gettext_noop("Description"),
    "value": gettext_noop("Value"),
    "sd": "σ",
    "row": gettext_noop("Row"),
    "setup": gettext_noop("Set-up"),
}
_ANGULAR = ANGULAR_KINDS | {"sd_direction", "sd_zenith"}
_TYPED = frozenset({"name", "station", "backsight", "target", "set", "code", "description", "setup"})


class Amendment(NamedTuple):
    """Runs store it field by field. The values are in English, with their units."""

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


def localized_value(field: str, value: str) -> str:
    """A field's value that was stored in English, in the active language."""
    if field in ("kind", "height_kind"):
        return _(value) if value in names.KINDS_IN_A_SENTENCE.values() else names.given_role(value)
    return value if field in _TYPED else localized_quantities(value)


def _cells(one: Amendment) -> tuple[str, ...]:
    old = localized_value(one.field, one.old) or _("empty")
    new = localized_value(one.field, one.new) or (_("deleted") if one.field == "row" else _("empty"))
    return place_of(one.origin), one.subject, _(FIELD_NAMES.get(one.field, one.field)), old, new


def sentence(one: Amendment) -> str:
    place, subject, field, old, new = _cells(one)
    return f"{place}: {subject}, {field}: {old} → {new}. {one.reason}".strip()


def amendment_table(amendments: Iterable[Amendment]) -> Table:
    headings = tuple(map(text, (_("Where"), _("Of"), _("What"), _("Recorded"), _("Now"), _("Reason"))))
    rows = [Row((*_cells(one), one.reason or _("none given")), origin=one.origin) for one in amendments]
    return Table(_("Corrected since it was recorded"), headings, rows)
