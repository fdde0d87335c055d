"""Translation for the code that must run without Django. English, until the web application plugs Django's in."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Translator:
    gettext: Callable[[str], str] = str
    ngettext: Callable[[str, str, int], str] = lambda one, many, count: one if count == 1 else many
    pgettext: Callable[[str, str], str] = lambda context, text: text
    decimal_mark: Callable[[], str] = lambda: "."


translator = Translator()


def gettext(text: str) -> str:
    return translator.gettext(text)


def ngettext(one: str, many: str, count: int) -> str:
    return translator.ngettext(one, many, count)


def pgettext(context: str, text: str) -> str:
    return translator.pgettext(context, text)


def gettext_noop(text: str) -> str:
    """Mark a constant for the catalogue; it is translated where it is used."""
    return text
