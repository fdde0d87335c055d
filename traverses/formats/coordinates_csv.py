"""Write coordinates as a CSV file that spreadsheets open safely and that reads back as a coordinate list."""

import csv
import io

from traverses.engine.result import Result
from traverses.engine.units import METRES, Units
from traverses.formats.formatting import Formatter


def as_text(name: str) -> str:
    """Keep a spreadsheet from taking a name for a formula."""
    return f"'{name}" if name.startswith(("=", "+", "-", "@")) else name


def write_coordinates(result: Result, units: Units) -> bytes:
    formatter = Formatter(units)
    output = io.StringIO()
    writer = csv.writer(output)
    headings = (*formatter.axis_names, "height")
    writer.writerow(["point", *(f"{name.lower()} [{units.length}]" for name in headings), "role"])
    for point in result.points:
        values = (*formatter.on_axes(point.east, point.north), point.height)
        numbers = ("" if value is None else f"{value / METRES[units.length]:z.4f}" for value in values)
        writer.writerow([as_text(point.name), *numbers, point.role])
    # Excel takes a file without the mark for a code page.
    return output.getvalue().encode("utf-8-sig")
