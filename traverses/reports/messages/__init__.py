"""Put a Problem into words: where, what is wrong, and what to do."""

import string
from collections.abc import Mapping
from typing import Any

from traverses.engine.problems import Origin, Problem
from traverses.engine.units import Units
from traverses.formats.formatting import Formatter
from traverses.reports import names
from traverses.reports.messages import archives, classical, exports, field_files, networks, office, reading, reductions

MESSAGES = {
    code: text
    for subject in (reading, field_files, classical, networks, reductions, exports, office, archives)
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
    "angles": "the Angles list",
    "axes": "the Axes list",
    "columns": "the lists above the columns",
    "decimal": "the Decimal mark list",
    "encoding": "the Encoding list",
    "lengths": "the Lengths list",
    "order": "the Coordinate order list",
    "station_code": "the Station code field",
    "dimensions": "the Dimensions list",
    "route": "the route",
    "precision": "the project's settings",
}

_LONGEST_LIST = 12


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
                more = len(value) - _LONGEST_LIST
                return ", ".join(value[:_LONGEST_LIST]) + (f" and {more} more" if more > 0 else "")
            case "route":
                return "–".join(value if len(value) <= _LONGEST_LIST else (*value[:5], "…", *value[-5:]))
            case "kind":
                return names.KINDS[value].lower()
            case "kinds":
                return ", ".join(names.KINDS[kind].lower() for kind in value)
            case "at":
                return names.where(value)
            case "typed":
                return ",".join(value)
        return format(value, format_spec)


def place_of(origin: Origin) -> str:
    return f"{origin.file}, line {origin.line}" if origin.line else origin.file


def sentence(problem: Problem, units: Units, controls: Mapping[str, str]) -> str:
    """`controls` names the means that the reader has at hand: options, or the fields of a page."""
    return _Values(units).format(MESSAGES[problem.code], control=controls, **problem.values)


def describe(problem: Problem, units: Units, controls: Mapping[str, str] = ON_THE_COMMAND_LINE) -> str:
    place, text = place_of(problem.origin), sentence(problem, units, controls)
    return f"{place}: {text}" if place else text
