"""The tables of faces and sets, and of the reductions. Rows are formatted one by one, so a page can take a few."""

from traverses.engine.options import Reduction
from traverses.engine.reducing.working import DoubtfulReading, MeanSight, ReducedSight
from traverses.engine.survey import ANGULAR_KINDS
from traverses.formats.formatting import Formatter, number
from traverses.language import gettext as _
from traverses.reports import names
from traverses.reports.table import Heading, Row, text


def mean_headings(show: Formatter) -> tuple[Heading, ...]:
    small = show.small_angle_unit
    return (
        *(text(_("Station")), text(_("Target")), Heading(_("Sets")), Heading(_("Readings"))),
        *(Heading(_("Direction"), show.angle_unit), Heading(_("Collimation"), small), Heading(_("Spread"), small)),
        *(Heading(_("Zenith"), show.angle_unit), Heading(_("Index error"), small), Heading(_("Spread"), small)),
        *(Heading(_("Slope"), show.length_unit), Heading(_("Horizontal"), show.length_unit)),
        *(Heading(_("Spread"), show.small_length_unit), text(_("Disagrees"))),
    )


def mean_row(mean: MeanSight, show: Formatter) -> Row:
    """A row with a doubtful reading leads to that reading."""
    distance = show.length(mean.distance, 4)
    cells = (
        *(mean.station, mean.target, str(mean.sets), str(mean.readings), show.bearing(mean.direction)),
        *(show.small_angle(mean.collimation), show.small_angle(mean.direction_spread, sign=False)),
        *(
            show.angle(mean.zenith),
            show.small_angle(mean.index_error),
            show.small_angle(mean.zenith_spread, sign=False),
        ),
        *((distance, "") if mean.is_slope else ("", distance)),
        show.small_length(mean.distance_spread, sign=False),
        "; ".join(_doubt(one, show) for one in mean.doubtful),
    )
    origin = mean.doubtful[0].origin if mean.doubtful else mean.origin
    return Row(cells, mean[:2], "fail" if mean.doubtful else "", origin)


def _doubt(reading: DoubtfulReading, show: Formatter) -> str:
    if reading.kind in ANGULAR_KINDS:
        gap = show.with_unit(show.small_angle(reading.gap), show.small_angle_unit)
    else:
        gap = show.with_unit(show.small_length(reading.gap), show.small_length_unit)
    wording = _("{kind} in line {line}: {gap}") if reading.origin.line else _("{kind}: {gap}")
    return wording.format(kind=_(names.KINDS[reading.kind]), line=reading.origin.line, gap=gap)


def mean_notes() -> tuple[str, ...]:
    return (
        _(
            "Collimation and index error are half of face I minus face II. A spread is the largest reading minus the "
            "smallest, once the instrument's usual errors and the zero of each set are taken off."
        ),
    )


def step_headings(show: Formatter) -> tuple[Heading, ...]:
    whole, small = show.length_unit, show.small_length_unit
    return (
        *(text(_("Sight")), Heading(_("Line")), Heading(_("Recorded"), whole), Heading(_("Zenith"), show.angle_unit)),
        *(Heading(_("Own scale"), small), Heading(_("For slope"), whole), Heading(_("Curvature"), small)),
        *(Heading(_("Horizontal"), whole), Heading(_("Height"), whole), Heading(_("To ellipsoid"), small)),
        *(Heading(_("Grid factor")), Heading(_("To grid"), small), Heading(_("Reduced"), whole)),
        Heading(_("Arc to chord"), show.small_angle_unit),
    )


def step_row(steps: ReducedSight, show: Formatter) -> Row:
    cells = (
        *(
            names.where(steps.at),
            str(steps.origin.line or ""),
            show.length(steps.recorded, 4),
            show.angle(steps.zenith),
        ),
        *(show.small_length(steps.unscaling), show.length(steps.to_horizontal, 4, sign=True)),
        *(show.small_length(steps.curvature), show.length(steps.horizontal, 4), show.length(steps.height, 1)),
        *(show.small_length(steps.to_ellipsoid), number(steps.grid_factor, 8), show.small_length(steps.to_grid)),
        *(show.length(steps.reduced, 4), show.small_angle(steps.arc_to_chord)),
    )
    return Row(cells, steps.at[:1] if len(steps.at) > 2 else steps.at, origin=steps.origin)


def step_notes(reduction: Reduction, show: Formatter) -> tuple[str, ...]:
    notes = [_("Each correction is added. The sheets and the residuals show the reduced values.")]
    if reduction.applied_factor != 1:
        factor = number(reduction.applied_factor, 8)
        notes.append(_("The instrument's own scale of {factor} is taken out first.").format(factor=factor))
    if "curvature" not in reduction.applied:
        notes.append(_("The coefficient of refraction is {value}.").format(value=number(reduction.refraction, 2)))
    if reduction.needs_ellipsoid:
        geoid = show.with_unit(show.length(reduction.geoid_height, 1), show.length_unit)
        notes.append(_("The height is that of the middle of the line, with {geoid} for the geoid.").format(geoid=geoid))
    if reduction.needs_grid and reduction.grid_factor is None:
        notes.append(_("The grid factor is that of EPSG:{code} along each line.").format(code=reduction.epsg))
    skipped = {
        "curvature": _("Curvature and refraction count as already applied."),
        "ellipsoid": _("The reduction to the ellipsoid counts as already applied."),
        "grid": _("The reduction to the grid counts as already applied."),
    }
    return (" ".join([*notes, *(skipped[step] for step in reduction.applied)]),)
