"""A result as a file to hand over."""

from importlib import import_module
from typing import NamedTuple

from traverses.formats.formatting import in_one_language
from traverses.language import gettext_noop
from traverses.reports.exports.report import Report


class Export(NamedTuple):
    title: str
    """Translate it where it is shown."""
    content_type: str
    needs_epsg: bool


EXPORTS: dict[str, Export] = {
    "pdf": Export(gettext_noop("PDF report"), "application/pdf", False),
    "xlsx": Export(
        gettext_noop("Excel workbook"), "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", False
    ),
    "csv": Export(gettext_noop("CSV coordinates"), "text/csv; charset=utf-8", False),
    "dxf": Export(gettext_noop("DXF drawing"), "image/vnd.dxf", False),
    "geojson": Export(gettext_noop("GeoJSON"), "application/geo+json", True),
    "kml": Export(gettext_noop("KML"), "application/vnd.google-earth.kml+xml", True),
}


def export(suffix: str, report: Report) -> bytes:
    """Write the file for a key of EXPORTS, or raise a Refusal that says why this result has none."""
    if suffix not in EXPORTS:
        raise KeyError(suffix)
    # Each writer's library takes longer to load than a traverse to compute.
    writer = import_module(f"{__name__}.{suffix}_file")
    with in_one_language():
        content: bytes = writer.write(report)
    return content
