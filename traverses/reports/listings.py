"""The long tables of a result: coordinates and residuals. Rows are formatted one by one, so a page can take a few."""

from traverses.engine.result import AdjustedObservation, AdjustedPoint
from traverses.engine.survey import ANGULAR_KINDS
from traverses.formats.formatting import Formatter
from traverses.reports import names
from traverses.reports.table import Heading, Row, text

RESIDUAL_NOTE = "The change is what the final coordinates make of the measured value: adjusted minus observed."


def point_headings(show: Formatter) -> tuple[Heading, ...]:
    return (text("Point"), *(Heading(name, show.length_unit) for name in (*show.axis_names, "Height")), text("Role"))


def point_row(point: AdjustedPoint, show: Formatter) -> Row:
    cells = (point.name, *show.coordinates(point.east, point.north), show.length(point.height), point.role)
    return Row(cells, (point.name,), point.role)


def observation_headings(show: Formatter) -> tuple[Heading, ...]:
    return (
        *(text("Kind"), text("At"), Heading("Measured", f"{show.angle_unit}, {show.length_unit}")),
        *(Heading("Readings"), Heading("Spread", small_units(show)), Heading("Change", small_units(show))),
        Heading("Adjusted", f"{show.angle_unit}, {show.length_unit}"),
    )


def small_units(show: Formatter) -> str:
    return f"{show.small_angle_unit}, {show.small_length_unit}"


def observation_row(observation: AdjustedObservation, show: Formatter) -> Row:
    angular = observation.kind in ANGULAR_KINDS
    whole, small = (show.bearing, show.small_angle) if angular else (show.length, show.small_length)
    cells = (
        *(names.KINDS[observation.kind], names.where(observation.at), whole(observation.value), str(observation.count)),
        *(small(observation.spread, sign=False), small(observation.residual)),
        whole(observation.value + (observation.residual or 0)),
    )
    return Row(cells, points_of(observation), origin=observation.origin)


def points_of(observation: AdjustedObservation) -> tuple[str, ...]:
    return observation.at[:1] if observation.kind == "angle" else observation.at
