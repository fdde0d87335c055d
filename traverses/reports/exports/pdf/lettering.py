"""The typeface, and how wide words are in it."""

import unicodedata
from collections.abc import Iterator
from importlib.resources import files
from typing import NamedTuple

from reportlab.lib.colors import Color, HexColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from traverses.reports.exports.content import one_line

INK, MUTED, RULE, SHADE, PAPER = map(HexColor, ("#111111", "#555f69", "#b9c0c7", "#f0f2f4", "#ffffff"))
BLUE, GREEN, AMBER, RED = map(HexColor, ("#1f5fa8", "#1d7a46", "#8a5a12", "#b3261e"))

ESCAPE = "[U+"


def _load(weight: str) -> dict[str, float]:
    name = f"SourceSansPro-{weight}"
    font = TTFont(name, str(files("font_source_sans_pro") / "files" / f"{name}.ttf"))
    pdfmetrics.registerFont(font)
    return {chr(code): width / 1000 for code, width in font.face.charWidths.items()}


_WIDTHS = {False: _load("Regular"), True: _load("Semibold")}
_KNOWN = frozenset(_WIDTHS[False].keys() & _WIDTHS[True].keys())


def printable(words: str) -> str:
    """A character that the font lacks is spelled by its code: empty boxes would make different names look alike."""
    if words.isascii() and words.isprintable():
        return words
    composed = unicodedata.normalize("NFC", one_line(words))
    return "".join(c if c in _KNOWN else " " if c.isspace() else f"{ESCAPE}{ord(c):04X}]" for c in composed)


class Style(NamedTuple):
    """Its methods take words that are `printable`."""

    size: float = 9
    bold: bool = False
    colour: Color = INK

    @property
    def font(self) -> str:
        return "SourceSansPro-Semibold" if self.bold else "SourceSansPro-Regular"

    @property
    def leading(self) -> float:
        return 1.32 * self.size

    def width(self, words: str) -> float:
        return self.size * sum(map(_WIDTHS[self.bold].__getitem__, words))

    def wrap(self, words: str, room: float) -> list[str]:
        """Break at spaces, and inside a word only if it is longer than a line."""
        room += 0.01
        if self.width(words) <= room:
            return [words]
        lines: list[str] = []
        for word in words.split(" "):
            if lines and self.width(joined := f"{lines[-1]} {word}") <= room:
                lines[-1] = joined
            else:
                lines += self._pieces(word, room)
        return lines

    def shortened(self, words: str, room: float) -> str:
        return words if self.width(words) <= room else next(self._pieces(words, room - self.width("…"))) + "…"

    def _pieces(self, word: str, room: float) -> Iterator[str]:
        start, used = 0, 0.0
        for index, character in enumerate(word):
            used += self.width(character)
            if used > room and index > start:
                yield word[start:index]
                start, used = index, self.width(character)
        yield word[start:]
