"""Put a Problem into words: where, what is wrong, and what to do."""

import re
import string
from collections.abc import Mapping
from typing import Any

from traverses.engine.problems import Origin, Problem, Value
from traverses.engine.units import Units
from traverses.formats.columns import FIELDS
from traverses.formats.formatting import Formatter, with_decimal_mark
from traverses.formats.grids import DATE_CELL
from traverses.language import gettext as _
from traverses.language import gettext_noop, pgettext
from traverses.reports import names
from traverses.reports.messages import (
    archives,
    classical,
    exports,
    field_files,
    networks,
    office,
    reading,
    reductions,
    remarks,
)

MESSAGES = {
    code: text
    for subject in (reading, field_files, classical, networks, reductions, exports, office, archives, remarks)
    for code, text in subject.MESSAGES.items()
}

ON_THE_COMMAND_LINE = {
    "angles": "--angles gon, deg, dms or mil",
    "axes": "--axes (ne for x north and y east, en for x east and y north, sw, …)",
    "columns": "--columns",
    "decimal": "--decimal point or comma",
    "encoding": "--encoding",
    "lengths": "--lengths m, ft or usft",
    "order": "--order ne or en",
    "station_code": "--station-code",
    "dimensions": "--dimensions 2 or 3",
    "route": "--route",
    "precision": "--sd-direction and --sd-distance",
}
ON_A_PAGE = {
    "angles": gettext_noop("the Angles list"),
    "axes": gettext_noop("the Axes list"),
    "columns": gettext_noop("the lists above the columns"),
    "decimal": gettext_noop("the Decimal mark list"),
    "encoding": gettext_noop("the Encoding list"),
    "lengths": gettext_noop("the Lengths list"),
    "order": gettext_noop("the Coordinate order list"),
    "station_code": gettext_noop("the Station code field"),
    "dimensions": gettext_noop("the Dimensions list"),
    "route": gettext_noop("the route"),
    "precision": gettext_noop("the project's settings"),
}

_LONGEST_LIST = 12
# In any other problem, a column is a heading from the user's file.
_NAMING_A_FIELD = frozenset({"name_missing", "column_twice", "column_missing", "half_a_point"})
_QUOTING_A_NUMBER = frozenset({"refraction_implausible", "factor_implausible", "mean_height_implausible", "job_time"})


class _Values(string.Formatter):
    def __init__(self, units: Units) -> None:
        self.show = Formatter(units)

    def format_field(self, value: Any, format_spec: str) -> str:
        show = self.show
        match format_spec:
            case "length":
                return show.with_unit(show.length(value), show.length_unit)
            case "angle":
                return show.with_unit(show.angle(value), show.angle_unit)
            case "list":
                shown, more = ", ".join(value[:_LONGEST_LIST]), len(value) - _LONGEST_LIST
                return _("{names} and {count} more").format(names=shown, count=more) if more > 0 else shown
            case "route":
                return "–".join(value if len(value) <= _LONGEST_LIST else (*value[:5], "…", *value[-5:]))
            case "kind":
                return _(names.KINDS_IN_A_SENTENCE[value])
            case "kinds":
                return ", ".join(_(names.KINDS_IN_A_SENTENCE[kind]) for kind in value)
            case "at":
                return names.where(value)
            case "typed":
                return ",".join(value)
        written = format(value, format_spec)
        return with_decimal_mark(written) if isinstance(value, float) else written


def place_of(origin: Origin) -> str:
    return _("{file}, line {line}").format(file=origin.file, line=origin.line) if origin.line else origin.file


def _translated(code: str, name: str, value: Value) -> Value:
    """Problems are stored, so the few words of ours among their values are English. Users' text stays as it is."""
    if not isinstance(value, str):
        return value
    if code in _QUOTING_A_NUMBER:
        return with_decimal_mark(value)
    if name == "column" and code in _NAMING_A_FIELD and value in FIELDS:
        return _(value)
    if name == "role":
        return names.given_role(value)
    if name == "unit":
        return {"deg": pgettext("unit", "deg"), "dms": pgettext("unit", "dms")}.get(value, value)
    if name == "other" and (place := re.fullmatch(r"(.*), line (\d+)", value)):
        return place_of(Origin(place[1], int(place[2])))
    if name == "text" and (moment := value.removeprefix(DATE_CELL.format(value=""))) != value:
        return _(DATE_CELL).format(value=moment)
    return value


def sentence(problem: Problem, units: Units, controls: Mapping[str, str]) -> str:
    """`controls` names the means that the reader has at hand: options, or the fields of a page."""
    means = {name: _(words) for name, words in controls.items()}
    values = {name: _translated(problem.code, name, value) for name, value in problem.values.items()}
    return _Values(units).format(_(MESSAGES[problem.code]), control=means, **values)


def describe(problem: Problem, units: Units, controls: Mapping[str, str] = ON_THE_COMMAND_LINE) -> str:
    place, text = place_of(problem.origin), sentence(problem, units, controls)
    return f"{place}: {text}" if place else text
