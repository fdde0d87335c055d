"""The long tables of a result: coordinates and residuals. Rows are formatted one by one, so a page can take a few."""

from traverses.engine.result import AdjustedObservation, AdjustedPoint
from traverses.engine.survey import ANGULAR_KINDS
from traverses.formats.formatting import Formatter
from traverses.language import gettext as _
from traverses.language import gettext_noop, pgettext
from traverses.reports import names
from traverses.reports.table import Heading, Row, text

RESIDUAL_NOTE = gettext_noop(
    "The change is what the final coordinates make of the measured value: adjusted minus observed."
)


def point_headings(show: Formatter) -> tuple[Heading, ...]:
    return (
        text(_("Point")),
        *(Heading(name, show.length_unit) for name in (*show.axis_names, _("Height"))),
        text(_("Role")),
    )


def point_row(point: AdjustedPoint, show: Formatter) -> Row:
    cells = (
        point.name,
        *show.coordinates(point.east, point.north),
        show.length(point.height),
        names.point_role(point.role),
    )
    return Row(cells, (point.name,), point.role)


def observation_headings(show: Formatter) -> tuple[Heading, ...]:
    return (
        *(text(_("Kind")), text(_("At")), Heading(_("Measured"), f"{show.angle_unit}, {show.length_unit}")),
        *(
            Heading(_("Readings")),
            Heading(_("Spread"), small_units(show)),
            Heading(pgettext("of a value", "Change"), small_units(show)),
        ),
        Heading(_("Adjusted"), f"{show.angle_unit}, {show.length_unit}"),
    )


def small_units(show: Formatter) -> str:
    return f"{show.small_angle_unit}, {show.small_length_unit}"


def observation_row(observation: AdjustedObservation, show: Formatter) -> Row:
    angular = observation.kind in ANGULAR_KINDS
    whole, small = (show.bearing, show.small_angle) if angular else (show.length, show.small_length)
    cells = (
        *(
            _(names.KINDS[observation.kind]),
            names.where(observation.at),
            whole(observation.value),
            str(observation.count),
        ),
        *(small(observation.spread, sign=False), small(observation.residual)),
        whole(observation.value + (observation.residual or 0)),
    )
    return Row(cells, points_of(observation), origin=observation.origin)


def points_of(observation: AdjustedObservation) -> tuple[str, ...]:
    return observation.at[:1] if observation.kind == "angle" else observation.at
