"""The columns of the editable tables: how a stored value is shown, and how a typed one is read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _

from traverses.engine.problems import Problem, Refusal, problem, refusal
from traverses.engine.survey import ANGULAR_KINDS
from traverses.engine.units import Units
from traverses.formats.cells import EMPTY, clean_name
from traverses.formats.formatting import Formatter
from traverses.formats.parsing import Unreadable, parse_angle, parse_length
from traverses.formats.records import check_value
from traverses.models import NetworkRow, ObservationSet, Project
from traverses.reports import names
from traverses.reports.amendments import FIELD_NAMES
from traverses.workflow.stored_words import STATION_KINDS

_NAMES = ("name", "station", "target")
_WORDS = (*_NAMES, "backsight", "set", "code", "kind", "height_kind", "description")
_ANGLES = ANGULAR_KINDS | {"sd_direction", "sd_zenith"}
_MEASURED = ("direction", "distance", "slope_distance", "zenith", "height_difference")
_FIELD_BOOK = ("station", "target", *_MEASURED[:4], "instrument_height", "target_height", "set")
_WHERE_FILLED = ("height_difference", "sd_direction", "sd_distance", "sd_zenith")
_SHEET = ("station", "angle", "distance", "bearing", "east", "north", "height")
_NETWORK = ("kind", "station", "backsight", "target", "value", "sd")


@dataclass(frozen=True)
class Column:
    field: str
    show: Formatter
    choices: tuple[tuple[str, str], ...] = ()
    observed: str = ""
    """In a list of single observations, the kind of the row's."""

    def of(self, row: object) -> "Column":
        return replace(self, observed=row.kind) if isinstance(row, NetworkRow) else self

    @property
    def quantity(self) -> str:
        return self.observed if self.observed and self.field in ("value", "sd") else self.field

    @property
    def is_fixed(self) -> bool:
        """What a single observation is, and between which points, is changed in its file."""
        return bool(self.observed) and self.field not in ("value", "sd")

    @property
    def title(self) -> str:
        if self.field in ("east", "north"):
            return self.show.axis_names[self.field == "north"]
        return _(FIELD_NAMES[self.field])

    @property
    def unit(self) -> str:
        if self.quantity in ("value", "sd"):
            return f"{self.show.angle_unit}, {self.show.length_unit}"
        if self.field in _WORDS:
            return ""
        return self.show.angle_unit if self.quantity in _ANGLES else self.show.length_unit

    def text(self, value: Any) -> str:
        if self.field in _WORDS:
            return _(names.KINDS[value]) if self.observed and self.field == "kind" else value or ""
        if self.quantity in _ANGLES:
            return self.show.recorded_angle(value)
        return self.show.recorded_length(self._on_axis(value))

    def read(self, text: str) -> Any:
        """Raises Refusal."""
        text = text.strip()
        try:
            return self._words(text) if self.field in _WORDS else self._number(text)
        except Unreadable as fault:
            raise refusal(fault.code, text=text[:40], column=self.title) from None

    def _on_axis(self, value: float | None) -> float | None:
        return self.show.on_axes(value, value)[self.field == "north"] if self.field in ("east", "north") else value

    def _number(self, text: str) -> float | None:
        if text in EMPTY and self.field != "value":
            return None
        units = self.show.units
        value = parse_angle(text, units.angle) if self.quantity in _ANGLES else parse_length(text, units.length)
        if not self.field.startswith("sd"):
            return self._on_axis(check_value(self.quantity, value))
        if value <= 0:
            raise Unreadable("precision_zero")
        return value

    def _words(self, text: str) -> str:
        if self.field in ("description", "code"):
            return " ".join(text.replace("\0", "").split())
        if self.field in _NAMES and not text:
            raise refusal("name_missing", column="point" if self.field == "name" else self.field)
        if self.choices and text not in dict(self.choices):
            raise Unreadable("not_a_choice")
        return clean_name(text)


def station_columns(project: Project) -> list[Column]:
    show, kinds = Formatter(project.units), tuple((kind, str(title)) for kind, title in STATION_KINDS.items())
    columns = [*(Column(field, show) for field in ("name", "east", "north", "height")), Column("kind", show, kinds)]
    if project.stations.exclude(height=None).exists():
        columns.append(Column("height_kind", show, (("", _("the same")), *kinds)))
    return [*columns, Column("description", show)]


def set_columns(held: ObservationSet) -> list[Column]:
    """In the units that the set was recorded in, on the project's axes."""
    show = Formatter(Units(held.units.angle, held.units.length, held.project.axes))
    fields = {"sheet": _SHEET, "network": _NETWORK}.get(held.kind) or (*_FIELD_BOOK, *_further_fields(held))
    return [Column(field, show) for field in fields]


def _further_fields(held: ObservationSet) -> list[str]:
    """Those that only some files have. The first rows tell."""
    rows = held.rows.values_list(*_WHERE_FILLED, "code")[:1000] if held.source_id else ()
    filled = (any(value not in (None, "") for value in column) for column in zip(*rows, strict=True))
    return [field for field, is_filled in zip((*_WHERE_FILLED, "code"), filled, strict=False) if is_filled]


def read_row(columns: Sequence[Column], typed: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Problem]]:
    """Return the values of a new row, and its faults by field."""
    values, faults = {}, {}
    for column in columns:
        try:
            values[column.field] = column.read(typed.get(column.field, ""))
        except Refusal as refused:
            faults[column.field] = refused.problems[0]
    if faults:
        return values, faults
    if "target" in values:
        if values["station"] == values["target"]:
            faults["target"] = problem("sight_to_itself", point=values["station"])
        elif all(values.get(field) is None for field in _MEASURED):
            faults["target"] = problem("sight_empty", station=values["station"], target=values["target"])
    elif (values["east"] is None) != (values["north"] is None):
        lacking = next(c for c in columns if c.field in ("east", "north") and values[c.field] is None)
        axis = lacking.title if lacking.show.units.axes else lacking.field
        faults[lacking.field] = problem("half_a_point", point=values[columns[0].field], column=axis)
    return values, faults
