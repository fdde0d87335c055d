"""The units and axes that people record and read values in."""

from dataclasses import dataclass
from typing import Literal

from traverses.engine.geometry import DEGREE, GON, MIL, position

AngleUnit = Literal["gon", "deg", "dms", "mil"]
LengthUnit = Literal["m", "ft", "usft"]

RADIANS: dict[AngleUnit, float] = {"gon": GON, "deg": DEGREE, "dms": DEGREE, "mil": MIL}
METRES: dict[LengthUnit, float] = {"m": 1.0, "ft": 0.3048, "usft": 1200 / 3937}

AXES = ("ne", "en", "sw", "ws", "nw", "wn", "se", "es")
"""Where x and y point: "ne" is x north, y east."""

_COMPASS = {"n": position(0, 1), "e": position(1, 0), "s": position(0, -1), "w": position(-1, 0)}


@dataclass(frozen=True)
class Units:
    angle: AngleUnit = "gon"
    length: LengthUnit = "m"
    axes: str = ""
    """One of AXES, or empty where coordinates are called east and north."""


def from_axes(x: float, y: float, axes: str) -> tuple[float, float]:
    """Return east and north of a point given as x and y."""
    place = x * _COMPASS[axes[0]] + y * _COMPASS[axes[1]]
    return place.imag + 0.0, place.real + 0.0
