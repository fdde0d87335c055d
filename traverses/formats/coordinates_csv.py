"""Write coordinates as a CSV file that spreadsheets open safely and that reads back as a coordinate list."""

import csv
import io
from collections.abc import Iterator

from traverses.engine.result import AdjustedPoint, Result
from traverses.engine.units import METRES, RADIANS, Units
from traverses.formats.formatting import Formatter, untranslated_axis_names


def as_text(name: str) -> str:
    """Keep a spreadsheet from taking a name for a formula."""
    return f"'{name}" if name.startswith(("=", "+", "-", "@")) else name


def point_values(point: AdjustedPoint, units: Units) -> Iterator[float | None]:
    """The coordinates, their standard deviations, and the ellipse's semi-axes and bearing, in the project's units."""
    sd_east, sd_north, sd_height, ellipse = point.accuracy[:4] if point.accuracy else (None, None, None, None)
    major, minor, bearing = ellipse or (None, None, None)
    place = (*Formatter(units).on_axes(point.east, point.north), point.height)
    for length in (*place, sd_east, sd_north, sd_height, major, minor):
        yield None if length is None else length / METRES[units.length]
    yield None if bearing is None else bearing / RADIANS[units.angle]


def write_coordinates(result: Result, units: Units, approval: str = "") -> bytes:
    """CSV has no comments, so an approval is repeated in a last column. The headings are for programs: in English."""
    axes = [name.lower() for name in (*untranslated_axis_names(units.axes), "height")]
    accuracy = [f"{name} [{units.length}]" for name in (*(f"sd {axis}" for axis in axes), "ellipse a", "ellipse b")]
    accuracy.append(f"ellipse bearing [{'deg' if units.angle == 'dms' else units.angle}]")
    if not any(point.accuracy for point in result.points):
        accuracy = []
    remark = {"approval": as_text(approval)} if approval else {}
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(["point", *(f"{axis} [{units.length}]" for axis in axes), "role", *accuracy, *remark])
    for point in result.points:
        numbers = ["" if value is None else f"{value:z.4f}" for value in point_values(point, units)]
        writer.writerow(
            [as_text(point.name), *numbers[:3], point.role, *numbers[3 : 3 + len(accuracy)], *remark.values()]
        )
    # Excel takes a file without the mark for a code page.
    return output.getvalue().encode("utf-8-sig")
