"""The columns of a field book that give a distance by the subtense bar."""

from collections.abc import Iterator, Sequence

from traverses.engine.geometry import ARC_SECOND
from traverses.engine.problems import Origin, Refusal, problem, refusal
from traverses.engine.subtense import SubtenseDistance, subtense_distance
from traverses.formats.cells import EMPTY, CellReader
from traverses.formats.grids import Row
from traverses.formats.parsing import Unreadable
from traverses.formats.settings_text import direction_precision


def subtense_distances(rows: Sequence[Row], reader: CellReader) -> Iterator[tuple[int, SubtenseDistance]]:
    """Yield each distance with its line. The bar's length and the precision hold until a row gives others."""
    bar_length = sd_angle = None
    for row in rows if "subtense_angle" in reader.columns else ():
        origin, angle = Origin(reader.file, row.line), reader.value(row, "subtense_angle")
        bar_length = bar_length if (stated := reader.value(row, "bar_length")) is None else stated
        sd_angle = _precision(row, reader) or sd_angle
        if angle is None or row.line in reader.faulty_lines:
            continue
        if sd_angle is None:
            sd_angle = ARC_SECOND
            reader.warnings.append(problem("subtense_precision_assumed", origin))
        try:
            if bar_length is None:
                raise refusal("bar_length_needed", origin)
            if {reader.text(row, "distance"), reader.text(row, "slope_distance")} - EMPTY:
                raise refusal("subtense_and_distance", origin)
            yield row.line, subtense_distance(angle, bar_length, sd_angle, origin=origin)
        except Refusal as refused:
            reader.faulty_lines.add(row.line)
            if bar_length is not None or not any(fault.code == "bar_length_needed" for fault in reader.faults):
                reader.faults += refused.problems


def _precision(row: Row, reader: CellReader) -> float | None:
    if (text := reader.text(row, "sd_subtense_angle")) in EMPTY:
        return None
    try:
        return direction_precision(text + reader.columns["sd_subtense_angle"][1].unit * text[-1].isdigit())
    except Unreadable as fault:
        reader.report(fault.code, row, "sd_subtense_angle")
        return None
