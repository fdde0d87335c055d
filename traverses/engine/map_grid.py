"""A projected coordinate system, seen as the engine sees all coordinates: true east and north, in metres.

PROJ takes longer to load than a traverse to compute, so it is imported only when a system is named.
"""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from traverses.engine.geometry import Floats, Mask, Positions
from traverses.engine.problems import Problem, problem, refusal
from traverses.engine.survey import CONTROL_ROLES, Point
from traverses.engine.units import METRES

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

# Surveys run a little over the edge of a zone, and the registry's bounds are rounded.
_MARGIN_IN_DEGREES = 0.5
_SHORTEST_LINE = 1.0
_COMPASS = {"north": 1, "east": 1j, "south": -1, "west": -1j}


class GridLines(NamedTuple):
    scale: Floats
    arc_to_chord: Floats
    radius: Floats
    """Of the ellipsoid, along the line."""
    skew: Floats
    """What a direction gains per metre of its target's height, since the two normals do not lie in one plane."""


class MapGrid:
    def __init__(self, epsg: int) -> None:
        self.epsg = epsg
        self._system = _projected_system(epsg)
        self.name: str = self._system.name
        axes = self._system.axis_info
        self.metres_per_unit: float = axes[0].unit_conversion_factor
        self._axes = [_COMPASS.get(axis.direction, 0) for axis in axes]
        if (self._axes[0] * self._axes[1]).imag == 0:
            # Around a pole both axes point "north" or "south", and only their names tell them apart.
            self._axes = [1, 1j] if axes[0].name.lower().startswith("north") else [1j, 1]
        self._to_own_ellipsoid = _transformer(self._system, self._system.geodetic_crs, epsg)

    def to_wgs84(self, east: ArrayLike, north: ArrayLike) -> tuple[Floats, Floats]:
        """Return longitude and latitude in degrees; they are not finite where the projection does not reach."""
        places = np.asarray(north, dtype=float) + 1j * np.asarray(east, dtype=float)
        latitude, longitude = self._to_wgs84.transform(*self._native(places))
        return np.asarray(longitude, dtype=float), np.asarray(latitude, dtype=float)

    def lines(self, starts: Positions, ends: Positions) -> GridLines:
        """Return what the projection does to each line.

        The chord is compared with the geodesic between its ends, so no formula of one projection is needed. Where
        the projection is not conformal, the arc-to-chord correction also holds its distortion of angles.
        """
        chords = ends - starts
        chords = np.where(np.abs(chords) < _SHORTEST_LINE, _SHORTEST_LINE * np.exp(1j * np.angle(chords)), chords)
        geod = self._system.get_geod()
        assert geod is not None
        start = self._geographic(starts)
        azimuth, _, length = geod.inv(*start, *self._geographic(starts + chords), radians=True)
        grid_north, _, _ = geod.inv(*start, *self._geographic(starts + _SHORTEST_LINE), radians=True)
        with np.errstate(invalid="ignore", divide="ignore"):
            correction = np.angle(chords * np.exp(1j * (grid_north - azimuth)))
            flattened = 1 - geod.es * np.sin(start[1]) ** 2
            across = geod.a / np.sqrt(flattened)
            meridian = across * (1 - geod.es) / flattened
            radius = 1 / (np.cos(azimuth) ** 2 / meridian + np.sin(azimuth) ** 2 / across)
            skew = geod.es * np.cos(start[1]) ** 2 * np.sin(2 * azimuth) / (2 * meridian)
            return GridLines(np.abs(chords) / length, correction, radius, skew)

    def cautions(self, points: Iterable[Point]) -> list[Problem]:
        """Warn of control that lies outside the system's area, and name the mistake that would explain it."""
        given = [p for p in points if p.east is not None and p.north is not None and p.role in CONTROL_ROLES]
        east, north = (np.array([point[axis] for point in given], dtype=float) for axis in (1, 2))
        outside = ~self._covers(east, north)
        if not outside.any():
            return []
        names = tuple(point.name for point, is_outside in zip(given, outside, strict=True) if is_outside)
        east, north = east[outside], north[outside]
        readings = {
            "coordinates_swapped": [(north, east)],
            "coordinates_mirrored": [(-east, -north), (-north, -east)],
            "coordinates_in_other_unit": [(east * f, north * f) for f in (METRES["ft"], 1 / METRES["ft"])],
        }
        fitting = (code for code, ways in readings.items() if any(self._covers(*way).all() for way in ways))
        origin = given[int(outside.argmax())].origin
        return [problem(next(fitting, "coordinates_outside"), origin, points=names, system=self.name)]

    def _covers(self, east: Floats, north: Floats) -> Mask:
        longitude, latitude = self.to_wgs84(east, north)
        reached: Mask = np.isfinite(longitude) & np.isfinite(latitude)
        if (area := self._system.area_of_use) is None:
            return reached
        longitude, latitude = np.where(reached, longitude, 0.0), np.where(reached, latitude, 0.0)
        width = area.east - area.west + (360 if area.east < area.west else 0)
        reached &= (longitude - area.west + _MARGIN_IN_DEGREES) % 360 <= width + 2 * _MARGIN_IN_DEGREES
        reached &= (area.south - _MARGIN_IN_DEGREES <= latitude) & (latitude <= area.north + _MARGIN_IN_DEGREES)
        return reached

    @cached_property
    def _to_wgs84(self) -> "Transformer":
        return _transformer(self._system, "EPSG:4326", self.epsg)

    def _native(self, places: Positions) -> tuple[Floats, Floats]:
        first, second = ((places / axis).real / self.metres_per_unit for axis in self._axes)
        return first, second

    def _geographic(self, places: Positions) -> tuple[Floats, Floats]:
        """Longitude and latitude in radians, on the system's own ellipsoid."""
        assert self._system.geodetic_crs is not None
        axis = self._system.geodetic_crs.axis_info[0]
        angles = [np.asarray(one, dtype=float) for one in self._to_own_ellipsoid.transform(*self._native(places))]
        longitude, latitude = angles[::-1] if axis.direction == "north" else angles
        unit = axis.unit_conversion_factor or math.radians(1)
        return longitude * unit, latitude * unit


def _projected_system(epsg: int) -> "CRS":
    import pyproj

    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    try:
        system = pyproj.CRS.from_epsg(epsg)
    except pyproj.exceptions.CRSError:
        raise refusal("epsg_unknown", epsg=str(epsg)) from None
    if not system.is_projected:
        raise refusal("epsg_not_projected", epsg=str(epsg), system=system.name)
    return system.to_2d()


def _transformer(source: "CRS", target: "CRS | str | None", epsg: int) -> "Transformer":
    import pyproj

    try:
        return pyproj.Transformer.from_crs(source, target)
    except pyproj.exceptions.ProjError:
        raise refusal("epsg_unsupported", epsg=str(epsg), system=source.name) from None
