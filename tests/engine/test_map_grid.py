"""Coordinate systems: their axes and units, and coordinates that do not belong in them."""

import subprocess
import sys

import pytest

from tests.engine.support import adjust, refused, warnings_of
from tests.engine.terrain import valley
from traverses.engine.map_grid import MapGrid
from traverses.engine.options import Reduction
from traverses.engine.survey import Point


@pytest.mark.parametrize(
    ("epsg", "east", "north", "longitude", "latitude"),
    [
        (32633, 500_000, 0, 15, 0),
        (2263, 300_000, 0, -74, 40 + 1 / 6),  # In US survey feet.
        (2180, 500_000, -5_300_000, 19, 0),  # North comes first.
        (2048, 0, 0, 19, 0),  # West and south.
    ],
)
def test_natural_origins(epsg, east, north, longitude, latitude):
    found = MapGrid(epsg).to_wgs84([east], [north])
    assert (found[0][0], found[1][0]) == pytest.approx((longitude, latitude), abs=1e-4)


@pytest.mark.parametrize(
    ("epsg", "east", "north"), [(5513, -743_000, -1_043_000), (2048, -40_000, -3_750_000), (31467, 3.5e6, 5.4e6)]
)
def test_east_and_north_are_true_directions(epsg, east, north):
    longitude, latitude = MapGrid(epsg).to_wgs84([east, east + 1000, east], [north, north, north + 1000])
    assert longitude[1] - longitude[0] > 0.01
    assert latitude[2] - latitude[0] == pytest.approx(0.009, abs=0.0002)


def test_codes_that_are_no_map_grid():
    assert "EPSG:1 is not a known" in refused(MapGrid, 1)[0]
    assert "(WGS 84) is not a map grid" in refused(MapGrid, 4326)[0]


@pytest.mark.parametrize(
    ("epsg", "east", "north", "codes"),
    [
        (25832, 412_000, 5_318_000, []),
        (25832, 5_318_000, 412_000, ["coordinates_swapped"]),
        (25832, 32_412_000, 5_318_000, ["coordinates_outside"]),
        (25832, 1000, 2000, ["coordinates_outside"]),
        (5514, 743_000, 1_043_000, ["coordinates_mirrored"]),
        (2232, 950_000 / 0.3048, 520_000 / 0.3048, ["coordinates_in_other_unit"]),
        (3460, 2_150_000, 4_000_000, []),  # Fiji lies across the date line.
    ],
)
def test_cautions(epsg, east, north, codes):
    points = [Point("A", east, north), Point("dummy", 0, 0, role="listed"), Point("bench", None, None, 5)]
    assert [caution.code for caution in MapGrid(epsg).cautions(points)] == codes


def test_a_computation_warns_of_the_wrong_system():
    assert "coordinates_outside" in warnings_of(adjust(valley().survey(), reduction=Reduction(epsg=27700)))
    assert "grid_distorts" in warnings_of(adjust(valley().survey(), reduction=Reduction(epsg=3857)))


def test_proj_is_loaded_only_for_a_system():
    script = "import sys, surveyweb.command; sys.exit('pyproj' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
