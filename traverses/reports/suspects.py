"""Where to look for a blunder, in a sentence."""

import math

from traverses.engine.classical.working import traverse_name
from traverses.engine.geometry import GON
from traverses.engine.result import Result, Suspect
from traverses.engine.survey import ANGULAR_KINDS
from traverses.engine.units import METRES
from traverses.formats.formatting import Formatter, number
from traverses.language import gettext as _
from traverses.language import gettext_noop
from traverses.reports import names

_EXPLANATIONS = {
    "swap": gettext_noop("{recorded} may be {likely} with two digits swapped"),
    "digit": gettext_noop("{recorded} may be {likely} with one wrong digit"),
    "repeat": gettext_noop("the reading {recorded} contradicts the other, {likely}, which closes the traverse"),
    "": gettext_noop("{likely} in place of {recorded} closes the traverse"),
}
_MOST_ALIKE = 4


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
    if error == suspect.error:
        wording = _("{observation} is about {size} too large (w = {w}).")
    else:
        wording = _("{observation} is about {size} too small (w = {w}).")
    name = names.observation(suspect.kind, suspect.at)
    finding = wording.format(observation=name, size=size, w=number(suspect.normalized, 1, sign=True))
    return f"{finding} {_look_alikes(suspect, result)}" if suspect.alike else finding


def _look_alikes(suspect: Suspect, result: Result) -> str:
    named = (result.observations[index] for index in suspect.alike[:_MOST_ALIKE])
    others = ", ".join(f"{_(names.KINDS_IN_A_SENTENCE[one.kind])} {names.where(one.at)}" for one in named)
    if (more := len(suspect.alike) - _MOST_ALIKE) > 0:
        return _("An error in {others} or {count} more would look the same.").format(others=others, count=more)
    return _("An error in {others} would look the same.").format(others=others)


def _in_traverse(suspect: Suspect, show: Formatter) -> str:
    if suspect.kind == "traverse":
        return _("The traverse {traverse} disagrees with the others.").format(traverse=traverse_name(suspect.at))
    if suspect.kind == "orientation":
        return _(
            "Or the orientation at {station} is wrong by as much: check that the target was {target}, "
            "and its coordinates or bearing."
        ).format(station=suspect.at[0], target=suspect.at[1])
    return _wrong_side(suspect, show) if suspect.kind == "distance" else _wrong_angle(suspect, show)


def _wrong_side(suspect: Suspect, show: Formatter) -> str:
    seen = suspect.recorded_value - suspect.closing_value if suspect.recorded_value and suspect.closing_value else 0
    size = show.with_unit(show.length(abs(seen), _decimals(seen / METRES[show.units.length])), show.length_unit)
    recorded = show.recorded_length(suspect.recorded_value, 2)
    likely = show.recorded_length(suspect.likely_value, 2) if suspect.explanation else show.length(suspect.likely_value)
    explanation = _(_EXPLANATIONS[suspect.explanation]).format(recorded=recorded, likely=likely)
    if (suspect.error or 0) > 0:
        wording = _("Side {side} is about {size} too long: {explanation}.")
    else:
        wording = _("Side {side} is about {size} too short: {explanation}.")
    return wording.format(side="–".join(suspect.at), size=size, explanation=explanation)


def _wrong_angle(suspect: Suspect, show: Formatter) -> str:
    error = suspect.error or 0.0
    size = show.with_unit(show.angle(abs(error)), show.angle_unit)
    recorded, likely = show.angle(suspect.recorded_value), show.angle(suspect.likely_value)
    explanation = _(_EXPLANATIONS[suspect.explanation]).format(recorded=recorded, likely=likely)
    if error > 0:
        wording = _("The angle at {station} is about {size} too large: {explanation}.")
    else:
        wording = _("The angle at {station} is about {size} too small: {explanation}.")
    return wording.format(station=suspect.at[0], size=size, explanation=explanation)


def _decimals(value: float) -> int:
    """Three significant digits: the error is known no better."""
    return min(3, max(0, 2 - math.floor(math.log10(abs(value))))) if value else 3
