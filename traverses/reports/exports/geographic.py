"""A drawing in WGS 84, for GeoJSON and KML."""

import math
from typing import NamedTuple

import numpy as np

from traverses.engine.map_grid import MapGrid
from traverses.engine.problems import refusal
from traverses.engine.result import AdjustedPoint
from traverses.engine.survey import Point
from traverses.language import gettext as _
from traverses.reports.exports import content
from traverses.reports.exports.drawing import Drawing, drawing_of
from traverses.reports.exports.report import Report
from traverses.reports.messages import ON_A_PAGE, sentence

_DECIMALS = 9
"""A tenth of a millimetre."""


class Globe(NamedTuple):
    drawing: Drawing
    places: dict[str, tuple[float, float]]
    """Longitude and latitude in degrees."""
    notes: list[str]


def on_globe(report: Report) -> Globe:
    if report.epsg is None:
        raise refusal("export_needs_epsg")
    drawing = drawing_of(report.result)
    if content.is_local(report.result):
        raise refusal("export_local_frame", epsg=str(report.epsg))
    grid = MapGrid(report.epsg)
    longitudes, latitudes = grid.to_wgs84(*np.array(list(drawing.places.values())).T)
    places = {
        name: (round(longitude, _DECIMALS), round(latitude, _DECIMALS))
        for name, longitude, latitude in zip(drawing.places, longitudes.tolist(), latitudes.tolist(), strict=True)
    }
    if lost := tuple(name for name, place in places.items() if not math.isfinite(sum(place))):
        raise refusal("export_not_transformed", epsg=str(report.epsg), points=lost)
    notes = [f"{label}: {value}" for label, value in content.summary(report)]
    note = _("Transformed from {system} to WGS 84, which can be metres off. Use the grid coordinates for surveying.")
    notes.append(note.format(system=grid.name))
    # Zones are used beyond their edges on purpose too, so this is no refusal.
    cautions = grid.cautions(Point(name, *place) for name, place in drawing.places.items())
    return Globe(drawing, places, notes + [sentence(caution, report.units, ON_A_PAGE) for caution in cautions])


def attributes(point: AdjustedPoint) -> dict[str, float]:
    """In metres. The height is no third coordinate, which would claim to be above the ellipsoid or the geoid."""
    values = {"east_m": point.east, "north_m": point.north, "height_m": point.height}
    if accuracy := point.accuracy:
        values |= {"sd_east_m": accuracy.sd_east, "sd_north_m": accuracy.sd_north, "sd_height_m": accuracy.sd_height}
    return {key: round(float(value), 4) for key, value in values.items() if value is not None}
