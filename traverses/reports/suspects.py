"""Where to look for a blunder, in a sentence."""

import math

from traverses.engine.classical.working import traverse_name
from traverses.engine.geometry import GON
from traverses.engine.result import Result, Suspect
from traverses.engine.survey import ANGULAR_KINDS
from traverses.engine.units import METRES
from traverses.formats.formatting import Formatter, number
from traverses.reports import names

_EXPLANATIONS = {
    "swap": "{recorded} may be {likely} with two digits swapped",
    "digit": "{recorded} may be {likely} with one wrong digit",
    "repeat": "the reading {recorded} contradicts the other, {likely}, which closes the traverse",
    "": "{likely} in place of {recorded} closes the traverse",
}


def sentence(suspect: Suspect, result: Result, show: Formatter) -> str:
    return _in_traverse(suspect, show) if suspect.observation is None else _in_network(suspect, result, show)


def _in_network(suspect: Suspect, result: Result, show: Formatter) -> str:
    error = abs(suspect.error or 0.0)
    if suspect.kind not in ANGULAR_KINDS:
        size = show.with_unit(show.length(error), show.length_unit)
    elif error < 0.1 * GON:
        size = show.with_unit(show.small_angle(error, sign=False), show.small_angle_unit)
    else:
        size = show.with_unit(show.angle(error), show.angle_unit)
    finding = (
        f"{names.KINDS[suspect.kind]} {names.where(suspect.at)} is about {size} "
        f"too {'large' if error == suspect.error else 'small'} (w = {number(suspect.normalized, 1, sign=True)})."
    )
    alike = [result.observations[index] for index in suspect.alike]
    others = [f"{names.KINDS[one.kind].lower()} {names.where(one.at)}" for one in alike[:4]]
    more = f" or {len(alike) - 4} more" if len(alike) > 4 else ""
    return f"{finding} An error in {', '.join(others)}{more} would look the same." if alike else finding


def _in_traverse(suspect: Suspect, show: Formatter) -> str:
    if suspect.kind == "traverse":
        return f"The traverse {traverse_name(suspect.at)} disagrees with the others."
    error = suspect.error or 0.0
    if suspect.kind == "orientation":
        station, target = suspect.at
        return (
            f"Or the orientation at {station} is wrong by as much: check that the target was {target}, "
            "and its coordinates or bearing."
        )
    if suspect.kind == "distance":
        seen = suspect.recorded_value - suspect.closing_value if suspect.recorded_value and suspect.closing_value else 0
        size = show.with_unit(show.length(abs(seen), _decimals(seen / METRES[show.units.length])), show.length_unit)
        finding = f"Side {'–'.join(suspect.at)} is about {size} too {'long' if error > 0 else 'short'}"
        recorded = show.recorded_length(suspect.recorded_value, 2)
        likely = (
            show.recorded_length(suspect.likely_value, 2) if suspect.explanation else show.length(suspect.likely_value)
        )
    else:
        size = show.with_unit(show.angle(abs(error)), show.angle_unit)
        finding = f"The angle at {suspect.at[0]} is about {size} too {'large' if error > 0 else 'small'}"
        recorded, likely = show.angle(suspect.recorded_value), show.angle(suspect.likely_value)
    return f"{finding}: {_EXPLANATIONS[suspect.explanation].format(recorded=recorded, likely=likely)}."


def _decimals(value: float) -> int:
    """Three significant digits: the error is known no better."""
    return min(3, max(0, 2 - math.floor(math.log10(abs(value))))) if value else 3
