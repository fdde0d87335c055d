"""Slips of the pen: a recorded number with two neighbouring digits swapped, or with one wrong digit."""

from collections.abc import Iterator
from typing import Literal

from traverses.engine.geometry import ARC_SECOND
from traverses.engine.units import METRES, RADIANS, Units

Slip = Literal["swap", "digit"]


def slip_in_distance(recorded: float, wanted: float, noise: float, units: Units) -> tuple[Slip, float] | None:
    """Return the slip that brings the recorded distance within the noise of the wanted one, and the value."""
    step = METRES[units.length] / 10_000
    slips = ((slip, digits * step) for slip, digits in _slips(round(recorded / step), 5))
    return _nearest(slips, wanted, noise)


def slip_in_angle(recorded: float, wanted: float, noise: float, units: Units) -> tuple[Slip, float] | None:
    if units.angle != "dms":
        step = RADIANS[units.angle] / 100_000
        return _nearest(((slip, digits * step) for slip, digits in _slips(round(recorded / step), 6)), wanted, noise)
    minutes, tenths = divmod(round(recorded / ARC_SECOND * 10), 600)
    slips = []
    for slip, digits in _slips(minutes // 60 * 100_000 + minutes % 60 * 1000 + tenths, 6):
        degrees, rest = divmod(digits, 100_000)
        if rest // 1000 < 60 and rest % 1000 < 600:
            slips.append((slip, (degrees * 3600 + rest // 1000 * 60 + rest % 1000 / 10) * ARC_SECOND))
    return _nearest(iter(slips), wanted, noise)


def as_written(value: float, units: Units, *, is_angle: bool) -> float:
    """Round a computed value to the last digit that a field book has."""
    angle_step = {"gon": 1e-4, "deg": 1e-5, "dms": 1 / 36_000, "mil": 1e-3}[units.angle] * RADIANS[units.angle]
    step = angle_step if is_angle else METRES[units.length] / 1000
    return round(value / step) * step


def _slips(number: int, least_digits: int) -> Iterator[tuple[Slip, int]]:
    digits = str(number).zfill(least_digits)
    for index, digit in enumerate(digits):
        if index:
            yield "swap", int(digits[: index - 1] + digit + digits[index - 1] + digits[index + 1 :])
        for other in "0123456789":
            yield "digit", int(digits[:index] + other + digits[index + 1 :])


def _nearest(slips: Iterator[tuple[Slip, float]], wanted: float, noise: float) -> tuple[Slip, float] | None:
    slip, value = min(slips, key=lambda found: abs(found[1] - wanted))
    return (slip, value) if abs(value - wanted) <= noise and value > 0 else None
