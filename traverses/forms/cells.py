"""The columns of the editable tables: how a stored value is shown, and how a typed one is read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from traverses.engine.problems import Problem, Refusal, problem, refusal
from traverses.engine.units import Units
from traverses.formats.cells import EMPTY, clean_name
from traverses.formats.columns import ANGLE_FIELDS, LENGTH_FIELDS
from traverses.formats.formatting import Formatter
from traverses.formats.parsing import Unreadable, parse_angle, parse_length
from traverses.formats.records import SightRecord, check_value, sight_faults
from traverses.models import ObservationSet, Station

TITLES = {
    "slope_distance": "Slope distance",
    "instrument_height": "Instr. height",
    "target_height": "Target height",
    "name": "Point",
    "x": "x",
    "y": "y",
}
_NAMES = ("name", "station", "target")


@dataclass(frozen=True)
class Column:
    field: str
    show: Formatter

    @property
    def title(self) -> str:
        if self.field in ("east", "north"):
            return self.show.axis_names[self.field == "north"]
        return TITLES.get(self.field, self.field.capitalize())

    @property
    def unit(self) -> str:
        if self.field in ANGLE_FIELDS:
            return self.show.angle_unit
        return self.show.length_unit if self.field in LENGTH_FIELDS else ""

    @property
    def choices(self) -> Sequence[str]:
        return Station.Kind.values if self.field == "kind" else ()

    def text(self, value: Any) -> str:
        if self.field in ANGLE_FIELDS:
            return self.show.recorded_angle(value)
        if self.field in LENGTH_FIELDS:
            return self.show.recorded_length(self._on_axis(value))
        return value or ""

    def read(self, text: str) -> Any:
        """Raises Refusal."""
        text = text.strip()
        try:
            return self._number(text) if self.unit else self._words(text)
        except Unreadable as fault:
            raise refusal(fault.code, text=text[:40], column=self.title) from None

    def _on_axis(self, value: float | None) -> float | None:
        return self.show.on_axes(value, value)[self.field == "north"] if self.field in ("east", "north") else value

    def _number(self, text: str) -> float | None:
        if text in EMPTY:
            return None
        if self.field in ANGLE_FIELDS:
            return check_value(self.field, parse_angle(text, self.show.units.angle))
        return self._on_axis(check_value(self.field, parse_length(text, self.show.units.length)))

    def _words(self, text: str) -> str:
        if self.field == "description":
            return " ".join(text.replace("\0", "").split())
        if self.field in _NAMES and not text:
            raise refusal("name_missing", column=self.title.lower())
        if self.choices and text not in self.choices:
            raise Unreadable("not_a_choice")
        return clean_name(text)


def station_columns(units: Units) -> list[Column]:
    return [Column(field, Formatter(units)) for field in ("name", "east", "north", "height", "kind", "description")]


def set_columns(observation_set: ObservationSet) -> list[Column]:
    """In the units that the set was recorded in, on the project's axes."""
    own = observation_set.units
    show = Formatter(Units(own.angle, own.length, observation_set.project.axes))
    sheet = ("station", "angle", "distance", "bearing", "east", "north", "height")
    fields = sheet if observation_set.kind == ObservationSet.Kind.SHEET else SightRecord._fields[:-1]
    return [Column(field, show) for field in fields]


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
        if fault := next(sight_faults([SightRecord(**values)]), None):
            faults["target"] = fault
    elif (values["east"] is None) != (values["north"] is None):
        lacking = next(c for c in columns if c.field in ("east", "north") and values[c.field] is None)
        faults[lacking.field] = problem("half_a_point", point=values[columns[0].field], column=lacking.title.lower())
    return values, faults
