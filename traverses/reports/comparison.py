"""Several methods side by side."""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence

from traverses.engine.geometry import signed
from traverses.engine.options import Method
from traverses.engine.result import AdjustedObservation, AdjustedPoint, Result
from traverses.formats.formatting import Formatter
from traverses.language import gettext as _
from traverses.reports import names
from traverses.reports.table import Heading, Row, Table, text


def _largest_and_rms(values: Sequence[float]) -> tuple[float | None, float | None]:
    if not values:
        return None, None
    return max(map(abs, values)), math.sqrt(sum(value**2 for value in values) / len(values))


def _changes(result: Result, measured: Sequence[AdjustedObservation], kind: str) -> list[float]:
    """Least squares adjusts directions, so its changes to angles and mean sides come from its coordinates."""
    if not result.adjustment or not measured:
        return [one.residual for one in result.observations if one.kind == kind and one.residual is not None]
    places = result.places
    changes = []
    for one in measured:
        if one.kind == kind and all(name in places for name in one.at):
            back, forward = (places[name] - places[one.at[0]] for name in (one.at[1], one.at[-1]))
            changes.append(
                signed(cmath.phase(forward / back) - one.value) if kind == "angle" else abs(back) - one.value
            )
    return changes


def _shifts(result: Result, reference: Mapping[str, AdjustedPoint]) -> Iterator[float]:
    for point in result.points:
        if (shift := _shift(point, reference.get(point.name))) != (None, None):
            yield math.hypot(shift[0] or 0, shift[1] or 0)


def _shift(point: AdjustedPoint | None, base: AdjustedPoint | None) -> tuple[float | None, float | None]:
    if not point or not base or point.east is None or point.north is None or base.east is None or base.north is None:
        return None, None
    return point.east - base.east, point.north - base.north


def changes_table(results: Mapping[Method, Result], show: Formatter) -> Table:
    reference = {point.name: point for point in next(iter(results.values())).points}
    headings = (
        text(_("Method")),
        *(Heading(title, show.small_angle_unit) for title in (_("Angles, largest"), _("Angles, RMS"))),
        *(Heading(title, show.small_length_unit) for title in (_("Sides, largest"), _("Sides, RMS"))),
        Heading(_("Largest shift of a point"), show.small_length_unit),
    )
    measured = next((result.observations for result in results.values() if not result.adjustment), ())
    rows: list[Row] = []
    for method, result in results.items():
        angles, sides = (_changes(result, measured, kind) for kind in ("angle", "distance"))
        cells = (
            *(show.small_angle(value, sign=False) for value in _largest_and_rms(angles)),
            *(show.small_length(value, sign=False) for value in _largest_and_rms(sides)),
            show.small_length(max(_shifts(result, reference), default=None), sign=False) if rows else "",
        )
        rows.append(Row((_(names.METHODS[method]), *cells)))
    return Table(_("What each method does to the measurements"), headings, rows)


def coordinates_table(results: Mapping[Method, Result], shown: Sequence[AdjustedPoint], show: Formatter) -> Table:
    """One row for each point and method, so that the digits that differ stand below each other."""
    by_name = {method: {point.name: point for point in result.points} for method, result in results.items()}
    headings = (
        *(text(_("Point")), text(_("Method")), *(Heading(name, show.length_unit) for name in show.axis_names)),
        *(Heading(_("Shift {axis}").format(axis=axis), show.small_length_unit) for axis in show.axis_initials),
    )
    rows = []
    for base in shown:
        for index, (method, points) in enumerate(by_name.items()):
            if point := points.get(base.name):
                shift = show.small_differences(*_shift(point, base)) if index else ("", "")
                cells = (
                    "" if index else base.name,
                    _(names.METHODS[method]),
                    *show.coordinates(point.east, point.north),
                )
                rows.append(Row((*cells, *shift), (base.name,), "" if index else "first"))
    return Table(_("Coordinates"), headings, rows)
