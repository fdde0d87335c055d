"""Observe points on the round earth, from their geocentric coordinates. It shares no arithmetic with the engine."""

import math
import random
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from pyproj import CRS, Transformer

from traverses.engine.problems import Origin
from traverses.engine.survey import Point, Sight, Survey

GON = math.pi / 200
UTM = 32633
STATIONS = ("A", "1", "2", "3", "4", "5", "E")

# East, north and height from the start, in metres.
_VALLEY = {
    "P": (-2500, -4100, 420),
    "A": (0, 0, 0),
    "1": (310, 640, 55),
    "2": (120, 1390, -40),
    "3": (690, 1950, 30),
    "4": (560, 2800, 140),
    "5": (1150, 3350, 60),
    "E": (1240, 4100, -25),
    "Q": (4900, 7300, 610),
    "S": (420, 1420, -62),
}


@dataclass
class Terrain:
    """`truth` is east and north in metres on a grid of those axes, and the height above its ellipsoid."""

    truth: dict[str, tuple[float, float, float]]
    epsg: int = UTM
    refraction: float = 0.13

    def __post_init__(self):
        system = CRS.from_epsg(self.epsg)
        inverse = Transformer.from_crs(system, system.geodetic_crs, always_xy=True)
        unit = system.axis_info[0].unit_conversion_factor
        self.axis, self.eccentricity = system.get_geod().a, system.get_geod().es
        self.angles = {
            name: np.radians(inverse.transform(east / unit, north / unit))
            for name, (east, north, _) in self.truth.items()
        }

    def _frame(self, name):
        """The unit vectors east, north and up."""
        longitude, latitude = self.angles[name]
        east = np.array([-math.sin(longitude), math.cos(longitude), 0])
        up = np.array([math.cos(longitude), math.sin(longitude), math.tan(latitude)]) * math.cos(latitude)
        return np.array([east, np.cross(up, east), up])

    def _geocentric(self, name, raised):
        up = self._frame(name)[2]
        normal = self.axis / math.sqrt(1 - self.eccentricity * up[2] ** 2)
        return (normal + self.truth[name][2] + raised) * up - [0, 0, self.eccentricity * normal * up[2]]

    def sight(self, station, target, instrument_height=0.0, target_height=0.0):
        """Return azimuth, zenith angle and slope distance. The ray is an arc of radius R/k."""
        ray = self._geocentric(target, target_height) - self._geocentric(station, instrument_height)
        east, north, up = self._frame(station) @ ray
        level = math.hypot(east, north)
        return (
            math.atan2(east, north),
            math.atan2(level, up) - self.refraction * level / 2 / 6.38e6,
            math.hypot(level, up),
        )

    def survey(self, runs=(STATIONS,), control="PAEQ", rays=("AP", "EQ"), shots=("2S",), heights="AE", noise=None):
        """One face. Rays have only a direction. `noise` seeds errors of 1 mgon and 3 mm."""
        targets = {station: [] for run in runs for station in run}
        for station, target in (
            *rays,
            *(e for run in runs for ends in pairwise(run) for e in (ends, ends[::-1])),
            *shots,
        ):
            targets[station].append(target)
        chance, sights = random.Random(noise or 0), []
        for setup, (station, seen) in enumerate(targets.items()):
            zero, raised = chance.uniform(0, math.tau), round(chance.uniform(1.3, 1.7), 3)
            for target in seen:
                prism = round(chance.uniform(1.3, 2.2), 3)
                errors = [chance.gauss(0, sd) if noise else 0 for sd in (0.001 * GON, 0.001 * GON, 0.003)]
                azimuth, zenith, slope = np.add(self.sight(station, target, raised, prism), errors).tolist()
                sight = Sight(station, target, setup, (azimuth - zero) % math.tau, origin=Origin("f", len(sights) + 2))
                if (station, target) not in map(tuple, rays):
                    sight = sight._replace(
                        slope_distance=slope, zenith=zenith, instrument_height=raised, target_height=prism
                    )
                sights.append(sight)
        points = (
            Point(name, *self.truth[name][:2], self.truth[name][2] if name in heights else None) for name in control
        )
        return Survey(tuple(points), tuple(sights))

    def largest_error(self, result):
        return max(math.dist(point[1:3], self.truth[point.name][:2]) for point in result.points)

    def largest_height_error(self, result):
        return max(abs(p.height - self.truth[p.name][2]) for p in result.points if p.name not in "PQ")


def valley(east=725_000.0, north=5_200_000.0, height=1500.0, **options):
    """A traverse of 4.7 km, by default 3 km from the eastern edge of UTM zone 33."""
    return Terrain({name: (east + e, north + n, height + h) for name, (e, n, h) in _VALLEY.items()}, **options)


def horizontal(survey):
    """The same field book with horizontal distances in place of slope distances, zenith angles and heights."""
    sights = []
    for s in survey.sights:
        level = s.slope_distance and s.slope_distance * math.sin(s.zenith - 0.87 * s.slope_distance / 2 / 6.38e6)
        sights.append(Sight(*s[:4], level, origin=s.origin))
    return Survey(survey.points, tuple(sights))


def scaled(survey, factor):
    sights = (
        s._replace(
            distance=s.distance and s.distance * factor, slope_distance=s.slope_distance and s.slope_distance * factor
        )
        for s in survey.sights
    )
    return Survey(survey.points, tuple(sights), units=survey.units)


def changed(survey, station, target, **changes):
    """Add to the values of one sight."""
    sights = (
        s._replace(**{name: getattr(s, name) + change for name, change in changes.items()})
        if s[:2] == (station, target)
        else s
        for s in survey.sights
    )
    return Survey(survey.points, tuple(sights))
