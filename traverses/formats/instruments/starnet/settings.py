"""The inline options, which hold from their line on."""

from traverses.engine.problems import refusal
from traverses.engine.units import AngleUnit, LengthUnit
from traverses.formats.instruments import reasons, values
from traverses.formats.instruments.book import Book

_OPTIONS = (
    *("2D", "3D", "3REDUCE", "ALIAS", "CURVE", "DATA", "DELTA", "EDM", "ELEVATION", "END", "INCLUDE", "INSTRUMENT"),
    *("MAPMODE", "MULTIPLIER", "ORDER", "PRISM", "REFRACTION", "SCALE", "SEPARATOR", "UNITS"),
)
_LENGTHS: dict[str, LengthUnit] = {"METERS": "m", "METRES": "m", "FEETUS": "usft", "FEETINT": "ft"}
_ANGLES: dict[str, AngleUnit] = {"DMS": "dms", "GONS": "gon", "GRADS": "gon"}


def _spelled_out(word: str, choices: tuple[str, ...]) -> str:
    """Any beginning that fits only one choice will do."""
    fitting = [choice for choice in choices if choice.startswith(word.upper())]
    return word.upper() if word.upper() in choices or len(fitting) != 1 else fitting[0]


class Settings:
    def __init__(self, book: Book) -> None:
        self.book, self.report, self.scales = book, book.report, book.scales
        self.dimensions: int | None = None
        self.delta: bool | None = None
        """Whether 3D lines hold a horizontal distance and a height difference."""
        self.station_first: bool | None = None
        self.separator = "-"
        self.masked = self.ended = False

    def take(self, text: str) -> str | None:
        option, *words = text[1:].replace(",", " ").split() or [""]
        option, words = _spelled_out(option, _OPTIONS), [word.upper() for word in words]
        if option == "DATA":
            self.masked = not self._switch(words, not self.masked, text)
        elif self.masked:
            return reasons.DELETED
        elif option in ("2D", "3D", "3REDUCE"):
            self.dimensions = int(option[0])
        elif option == "DELTA":
            self.delta = self._switch(words, bool(self.delta), text)
        elif option == "UNITS":
            self._units(words)
        elif option == "ORDER":
            self._order(words, text)
        elif option == "SEPARATOR":
            self.separator = "".join(text.split()[1:2])[:1] or "-"
        elif option == "END":
            self.ended = True
        else:
            return self._unapplied(option, words, text)
        return None

    def _switch(self, words: list[str], state: bool, text: str) -> bool:
        if words and words[0] not in ("ON", "OF", "OFF"):
            raise refusal("starnet_option_refused", self.report.origin, text=values.remark(text)[:40])
        return words[0] == "ON" if words else not state

    def _units(self, words: list[str]) -> None:
        if not words:  # Back to the units of the project file.
            self.scales.length = self.scales.angle = None
        for word in words:
            unit = "METERS" if word in ("M", "ME", "MET") else _spelled_out(word, (*_LENGTHS, *_ANGLES))
            if unit in _LENGTHS:
                self.scales.length = _LENGTHS[unit]
            elif unit in _ANGLES:
                self.scales.angle = _ANGLES[unit]
            elif unit in ("FEET", "FT"):
                self.scales.length = self.scales.foot()
            else:
                raise self.report.unknown_unit(word)

    def _order(self, words: list[str], text: str) -> None:
        if not words:
            self.scales.order = self.station_first = None
        for word in (_spelled_out(word, ("NE", "EN", "ATFROMTO", "FROMATTO")) for word in words):
            if word in ("NE", "EN"):
                self.scales.order = "ne" if word == "NE" else "en"
            elif word in ("ATFROMTO", "FROMATTO"):
                self.station_first = word == "ATFROMTO"
            else:
                raise refusal("starnet_option_refused", self.report.origin, text=values.remark(text)[:40])

    def _unapplied(self, option: str, words: list[str], text: str) -> str:
        is_neutral = not words or words[0].rstrip("0").rstrip(".") == "1"
        if (option == "MULTIPLIER" and not is_neutral) or (option == "MAPMODE" and words[:1] != ["OFF"]):
            # These change what the numbers mean.
            raise refusal("starnet_option_refused", self.report.origin, text=values.remark(text)[:40])
        if option == "INCLUDE":
            self.report.collect("include_unread", text[1:].partition(" ")[2] or text)
        elif option == "SCALE":
            self.report.setting("scale_unapplied", "".join(words[:1]), 1)
        elif option not in ("MULTIPLIER", "MAPMODE"):
            self.report.collect("starnet_options_unused", " ".join(text.split()))
        return reasons.SETTINGS
