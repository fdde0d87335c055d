"""Words that are stored, as in the history, are stored in English and translated for whoever reads them."""

import re
import string
from collections.abc import Iterator
from contextlib import contextmanager

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, pgettext_lazy

from traverses.engine.problems import Origin
from traverses.engine.rules import RULES
from traverses.engine.units import AXES
from traverses.formats.formatting import axes_name
from traverses.reports import names, settings

TYPED_STATIONS = gettext_noop("the project's stations")
SETTINGS = gettext_noop("Settings")
OF_A_RUN = gettext_noop("{name}, Run {number}")
OF_A_ROW = gettext_noop("{name}, line {number}: {row}")
OF_A_TOKEN = gettext_noop("API token: {label}")
SUGGESTED = gettext_noop("Suggested by the blunder search")
FOREIGN_APPROVAL = gettext_noop("Imported: this approval was not given here.")
APPROVED_ELSEWHERE = gettext_noop("The archive says that {person} approved it. The approval was not given here.")
FROM_AN_ARCHIVE = gettext_noop(
    "From an archive that {office} made on {date}. All that is listed before happened there."
)
STATION_KINDS = {
    "control": pgettext_lazy("kind of point", "control"),
    "new": pgettext_lazy("kind of point", "new"),
    "weighted": pgettext_lazy("kind of point", "weighted"),
    "free": pgettext_lazy("kind of point", "free"),
    "check": pgettext_lazy("kind of point", "check"),
    "listed": pgettext_lazy("kind of point", "listed"),
    "unused": pgettext_lazy("kind of point", "unused"),
}
# A point named 1.10 must not get a decimal comma.
_AS_TYPED = {
    *("Name", "Client", "Description", "Title", "Source", "Observations", "Client accounts", "Route"),
    *("Split of the ring", "Point", "Station", "Backsight", "Target", "Set", "Code"),
}


@contextmanager
def in_english() -> Iterator[None]:
    """Also a decorator, which unlike Django's `override` serves several threads at once."""
    with translation.override("en"):
        yield


def reworded(stored: str, *templates: str) -> str:
    """Translate a text that was made from one of the templates. Its values, and any other text, stay as they are."""
    for template in templates:
        parts = string.Formatter().parse(template)
        pattern = "".join(re.escape(words) + _placeholder(name) for words, name, *_rest in parts)
        if found := re.fullmatch(pattern, stored, re.DOTALL):
            return _(template).format(**found.groupdict())
    return stored


def _placeholder(name: str | None) -> str:
    return f"(?P<{name}>{'[0-9]+' if name in ('number', 'revision') else '.{0,1000}'})" if name else ""


def value_in_words(what: str, stored: str) -> str:
    """`what` is the English name of the setting or the field."""
    if what in _AS_TYPED or not stored:
        return stored
    if what in ("Kind", "Kind in height"):
        return str(STATION_KINDS.get(stored) or _(names.KINDS.get(stored, stored)))
    if what.startswith(settings.ROLE_OF.format(point="")) and stored in STATION_KINDS:
        return str(STATION_KINDS[stored])
    if what == "Tolerance rule":
        return _(stored) if any(stored == rule.title for rule in RULES.values()) else stored
    if what == "Axes":
        with in_english():
            axes = {axes_name(one): one for one in ("", *AXES)}
        return axes_name(axes[stored]) if stored in axes else stored
    return _(stored) if what in ("Role", "Angles", "Lengths") else settings.localized(stored)


def origin_in_words(origin: Origin) -> Origin:
    """Typed stations have no file. What stands for one is part of a run's input, and so is English."""
    return origin._replace(file=_(TYPED_STATIONS)) if origin.file == TYPED_STATIONS else origin
