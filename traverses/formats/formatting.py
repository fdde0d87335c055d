"""The one formatter of angles, lengths and coordinates."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from traverses.engine.geometry import ARC_SECOND, GON, MIL, on_circle
from traverses.engine.units import METRES, RADIANS, AngleUnit, LengthUnit, Units
from traverses.language import gettext as _
from traverses.language import gettext_noop, pgettext, translator

ANGLE_UNIT_NAMES: dict[AngleUnit, str] = {
    "gon": gettext_noop("gon"),
    "deg": gettext_noop("decimal degrees"),
    "dms": gettext_noop("degrees, minutes, seconds"),
    "mil": gettext_noop("mils"),
}
LENGTH_UNIT_NAMES: dict[LengthUnit, str] = {
    "m": gettext_noop("metres"),
    "ft": gettext_noop("international feet"),
    "usft": gettext_noop("US survey feet"),
}

_DECIMALS: dict[AngleUnit, int] = {"gon": 4, "deg": 5, "dms": 1, "mil": 3}
_FULL_CIRCLE: dict[AngleUnit, int] = {"gon": 400, "deg": 360, "dms": 360 * 3600, "mil": 6400}
_SMALL: dict[AngleUnit, tuple[str, float, int]] = {
    "gon": ("mgon", GON / 1000, 1),
    "deg": ("″", ARC_SECOND, 1),
    "dms": ("″", ARC_SECOND, 1),
    "mil": ("mil", MIL, 3),
}
_held_mark: ContextVar[str] = ContextVar("held_mark", default="")


def decimal_mark() -> str:
    return _held_mark.get() or translator.decimal_mark()


@contextmanager
def in_one_language() -> Iterator[None]:
    """For long documents: asking the web application for the language takes longer than formatting a number."""
    token = _held_mark.set(decimal_mark())
    try:
        yield
    finally:
        _held_mark.reset(token)


def number(value: float | None, decimals: int, *, sign: bool = False) -> str:
    """Format with a real minus sign, and without any on a value that rounds to zero."""
    if value is None:
        return ""
    digits = f"{abs(value):.{decimals}f}"
    shown = digits if float(digits) == 0 else ("−" if value < 0 else "+" if sign else "") + digits
    return shown.replace(".", decimal_mark()) if decimals else shown


def with_decimal_mark(figure: str) -> str:
    """For a number that is already written, with a point."""
    return figure.replace(".", decimal_mark())


def thousands_mark() -> str:
    """Beside decimal commas it is a narrow space: a point could be taken for the decimal mark."""
    return "," if decimal_mark() == "." else "\N{NARROW NO-BREAK SPACE}"


def grouped(value: float) -> str:
    """A whole number, with its thousands apart."""
    return f"{value:,.0f}".replace(",", thousands_mark())


def trimmed(text: str, least_decimals: int) -> str:
    """Drop the zeros that end a number, down to some decimals."""
    mark = decimal_mark()
    whole, _mark, fraction = text.partition(mark)
    fraction = fraction.rstrip("0").ljust(least_decimals, "0")
    return f"{whole}{mark}{fraction}" if fraction else whole


def axes_name(axes: str) -> str:
    if not axes:
        return _("east and north")
    compass = {
        "n": pgettext("compass", "north"),
        "e": pgettext("compass", "east"),
        "s": pgettext("compass", "south"),
        "w": pgettext("compass", "west"),
    }
    return _("x {first}, y {second}").format(first=compass[axes[0]], second=compass[axes[1]])


def untranslated_axis_names(axes: str) -> tuple[str, str]:
    """The axis that runs east or west always comes first, as on the classical sheet."""
    return ("East", "North") if not axes else ("x", "y") if axes[0] in "ew" else ("y", "x")


@dataclass(frozen=True)
class Formatter:
    """Values come in metres and radians. An absent value is an empty string."""

    units: Units

    @property
    def angle_unit(self) -> str:
        return {"gon": "gon", "deg": "°", "dms": "° ′ ″", "mil": "mil"}[self.units.angle]

    @property
    def small_angle_unit(self) -> str:
        return _SMALL[self.units.angle][0]

    @property
    def length_unit(self) -> str:
        return {"m": "m", "ft": "ft", "usft": "US ft"}[self.units.length]

    @property
    def small_length_unit(self) -> str:
        return "mm" if self.units.length == "m" else self.length_unit

    def angle(self, value: float | None, more_decimals: int = 0) -> str:
        """Round first and split afterwards, so that 59.96″ carries into the minutes. A full circle prints as 0."""
        if value is None:
            return ""
        unit = self.units.angle
        decimals = _DECIMALS[unit] + more_decimals
        steps = round(abs(value) / (ARC_SECOND if unit == "dms" else RADIANS[unit]) * 10**decimals)
        steps = 0 if steps == _FULL_CIRCLE[unit] * 10**decimals else steps
        whole, fraction = divmod(steps, 10**decimals)
        sign = "−" if value < 0 and steps else ""
        ending = f"{decimal_mark()}{fraction:0{decimals}}"
        if unit != "dms":
            return f"{sign}{whole}{ending}"
        return f"{sign}{whole // 3600}°{whole // 60 % 60:02}′{whole % 60:02}{ending}″"

    def bearing(self, value: float | None) -> str:
        return "" if value is None else self.angle(on_circle(value))

    def quadrant_bearing(self, value: float) -> str:
        """N 45°00′00.0″ E. Always in degrees, as the custom is."""
        degrees = Formatter(Units("dms"))
        quarter, rest = divmod(on_circle(value), 100 * GON)
        pole = "S" if quarter in (1, 2) else "N"
        side = pgettext("compass", "E") if quarter < 2 else "W"
        return f"{pole} {degrees.angle(100 * GON - rest if quarter % 2 else rest)} {side}"

    def small_angle(self, value: float | None, *, sign: bool = True) -> str:
        _unit, size, decimals = _SMALL[self.units.angle]
        return "" if value is None else number(value / size, decimals, sign=sign)

    def length(self, value: float | None, decimals: int = 3, *, sign: bool = False) -> str:
        return "" if value is None else number(value / METRES[self.units.length], decimals, sign=sign)

    def small_length(self, value: float | None, *, sign: bool = True) -> str:
        if value is None or self.units.length != "m":
            return self.length(value, sign=sign)
        return number(value * 1000, 1, sign=sign)

    def recorded_angle(self, value: float | None) -> str:
        """With every digit that a record may have, and no padding beyond the usual ones."""
        text = self.angle(value, more_decimals=2)
        if self.units.angle == "dms":
            return text and trimmed(text[:-1], 0) + "″"
        return text and trimmed(text, _DECIMALS[self.units.angle])

    def recorded_length(self, value: float | None, least_decimals: int = 3) -> str:
        return "" if value is None else trimmed(self.length(value, 5), least_decimals)

    def with_unit(self, text: str, unit: str) -> str:
        return text if not text or unit == "° ′ ″" else f"{text}{unit}" if unit in "°″" else f"{text} {unit}"

    @property
    def axis_names(self) -> tuple[str, str]:
        return untranslated_axis_names(self.units.axes) if self.units.axes else (_("East"), _("North"))

    @property
    def axis_initials(self) -> tuple[str, str]:
        return self.axis_names if self.units.axes else (pgettext("axis", "E"), pgettext("axis", "N"))

    def on_axes(self, east: float | None, north: float | None) -> tuple[float | None, float | None]:
        """Turn a place or a difference into the values of `axis_names`, and back again."""
        axes = self.units.axes
        return (
            -east if east is not None and "w" in axes else east,
            -north if north is not None and "s" in axes else north,
        )

    def coordinates(self, east: float | None, north: float | None, *, sign: bool = False) -> tuple[str, str]:
        first, second = self.on_axes(east, north)
        return self.length(first, sign=sign), self.length(second, sign=sign)

    def small_differences(self, east: float | None, north: float | None) -> tuple[str, str]:
        first, second = self.on_axes(east, north)
        return self.small_length(first), self.small_length(second)

    def ratio(self, value: float | None) -> str:
        """1:5,900, rounded down so that it never flatters."""
        if value is None:
            return ""
        if value < 1e-7:
            return _("exact")
        return f"1:{grouped(int(1 / value + 1e-6)) if value <= 0.1 else number(1 / value, 1)}"
