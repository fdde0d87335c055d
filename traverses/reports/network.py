"""The tables of a least-squares result. Rows are formatted one by one, so a page can take a few."""

from collections.abc import Sequence

from traverses.engine.least_squares.findings import Accuracy, Adjustment, Ellipse, RelativeEllipse
from traverses.engine.result import AdjustedObservation, AdjustedPoint
from traverses.engine.survey import ANGULAR_KINDS
from traverses.engine.units import RADIANS
from traverses.formats.formatting import Formatter, number
from traverses.language import gettext as _
from traverses.language import pgettext
from traverses.reports import names
from traverses.reports.listings import points_of, small_units
from traverses.reports.table import Heading, Row, Table, text

_NO_ACCURACY = Accuracy(None, None, None, None)


def point_headings(show: Formatter) -> tuple[Heading, ...]:
    small = show.small_length_unit
    return (
        *(text(_("Point")), *(Heading(name, show.length_unit) for name in (*show.axis_names, _("Height")))),
        *(Heading(f"σ {axis}", small) for axis in (*show.axis_initials, pgettext("axis", "H"))),
        *(Heading("M", small), text(_("Role"))),
    )


def _small(show: Formatter, *values: float | None) -> list[str]:
    return [show.small_length(value, sign=False) for value in values]


def point_row(point: AdjustedPoint, show: Formatter) -> Row:
    accuracy = point.accuracy or _NO_ACCURACY
    place = (*show.coordinates(point.east, point.north), show.length(point.height))
    cells = (point.name, *place, *_small(show, *accuracy[:3], accuracy.position_error), names.point_role(point.role))
    return Row(cells, (point.name,), point.role)


def _ellipse_headings(show: Formatter) -> tuple[Heading, ...]:
    bearing = Heading(_("Bearing of a"), "°" if show.units.angle == "dms" else show.angle_unit)
    return Heading("a", show.small_length_unit), Heading("b", show.small_length_unit), bearing


def _ellipse_cells(ellipse: Ellipse, show: Formatter) -> list[str]:
    return [*_small(show, ellipse.major, ellipse.minor), number(ellipse.bearing / RADIANS[show.units.angle], 1)]


def ellipse_headings(show: Formatter) -> tuple[Heading, ...]:
    small = show.small_length_unit
    return (
        *(text(_("Point")), *_ellipse_headings(show), Heading("M", small), Heading(_("Quick M"), small)),
        *(Heading(_("Its error"), "%"), Heading(_("Ext. reliability"), small)),
    )


def ellipse_row(point: AdjustedPoint, show: Formatter) -> Row:
    accuracy = point.accuracy
    assert accuracy and accuracy.ellipse
    strict, quick = accuracy.position_error, accuracy.quick_position_error
    cells = (
        *(point.name, *_ellipse_cells(accuracy.ellipse, show), *_small(show, strict, quick)),
        number(100 * (quick / strict - 1), 1, sign=True) if quick and strict else "",
        show.small_length(accuracy.external_reliability, sign=False) or _("no bound"),
    )
    return Row(cells, (point.name,))


def pair_headings(show: Formatter) -> tuple[Heading, ...]:
    return text(_("From")), text(_("To")), Heading(_("Distance"), show.length_unit), *_ellipse_headings(show)


def pair_row(pair: RelativeEllipse, show: Formatter) -> Row:
    return Row((*pair[:2], show.length(pair.distance), *_ellipse_cells(pair.ellipse, show)), pair[:2])


def shift_table(points: Sequence[AdjustedPoint], show: Formatter) -> Table:
    headings = (
        *(text(_("Point")), text(_("Role"))),
        *(Heading(f"Δ{name}", show.small_length_unit) for name in (*show.axis_names, _("Height"))),
    )
    rows = [
        Row(
            (p.name, names.point_role(p.role), *show.small_differences(*p.shift[:2]), show.small_length(p.shift[2])),
            (p.name,),
        )
        for p in points
        if p.shift
    ]
    return Table(_("Control that was not held"), headings, rows, (_("Adjusted minus given."),))


def observation_headings(show: Formatter) -> tuple[Heading, ...]:
    small = small_units(show)
    return (
        *(text(_("Kind")), text(_("At")), Heading(_("Observed"), f"{show.angle_unit}, {show.length_unit}")),
        *(
            Heading("σ", small),
            Heading("v", small),
            Heading("w"),
            Heading("r", "%"),
            Heading(pgettext("of an observation", "Error"), small),
        ),
        *(Heading(_("MDB"), small), Heading(_("Effect"), show.small_length_unit), text(_("Remark"))),
    )


def observation_row(one: AdjustedObservation, adjustment: Adjustment, show: Formatter) -> Row:
    whole, small = (show.bearing, show.small_angle) if one.kind in ANGULAR_KINDS else (show.length, show.small_length)
    is_over = abs(one.normalized or 0) > adjustment.critical_value
    cells = (
        *(
            _(names.KINDS[one.kind]),
            names.where(one.at),
            whole(one.value),
            small(one.sd, sign=False),
            small(one.residual),
        ),
        *(number(one.normalized, 1, sign=True), number(one.redundancy and 100 * one.redundancy, 0), small(one.error)),
        *(small(one.detectable, sign=False), show.small_length(one.effect, sign=False)),
        _remark(one, is_over=is_over),
    )
    return Row(cells, points_of(one), "excluded" if one.excluded is not None else "fail" if is_over else "", one.origin)


def _remark(one: AdjustedObservation, *, is_over: bool) -> str:
    if one.excluded is not None:
        return _("excluded: {reason}").format(reason=one.excluded)
    if is_over:
        return _("w too large")
    if one.sd is None:
        return _("held")
    return _("unchecked") if one.normalized is None else ""


def residual_notes(adjustment: Adjustment) -> tuple[str, ...]:
    note = _(
        "v is adjusted minus observed, and r the share of an error that shows in it. "
        "w = v/(σ√r) with the a priori σ; above {limit} it is too large. "
        "Error is observed minus what the others give. "
        "MDB = {factor}·σ/√r is the error that a test at 0.1 % finds four times in five, "
        "and Effect how far it would move the observation's own points."
    )
    return (note.format(limit=number(adjustment.critical_value, 2), factor=number(adjustment.detectable_factor, 2)),)


def confidence_level(adjustment: Adjustment) -> str:
    """In per cent."""
    level = 100 * adjustment.confidence
    return number(level, next((decimals for decimals in range(3) if abs(round(level, decimals) - level) < 1e-9), 3))


def accuracy_notes(adjustment: Adjustment) -> tuple[str, ...]:
    variance = (
        _("One standard deviation, from the a posteriori variance; M is the position error.")
        if adjustment.a_posteriori
        else _("One standard deviation, from the a priori variance; M is the position error.")
    )
    multiplier = _("Multiply the semi-axes by {factor} for the {level} % ellipse.").format(
        factor=number(adjustment.ellipse_multiplier, 3), level=confidence_level(adjustment)
    )
    return (f"{variance} {multiplier}",)


def reliability_notes(adjustment: Adjustment) -> tuple[str, ...]:
    scope = (
        _("External reliability is the largest shift that an undetected error in any one observation can cause.")
        if adjustment.reliability_of_all
        else _(
            "External reliability is the largest shift that an undetected error in one of the point's own "
            "observations can cause."
        )
    )
    return (scope + " " + _("Quick M is Kovarik's, for points fixed by directions alone."),)


def component_table(adjustment: Adjustment) -> Table:
    headings = (text(_("Kind")), Heading(_("Number")), Heading(_("Redundancy")), Heading(_("σ found / σ stated")))
    rows = [
        Row((_(names.KINDS[c.kind]), str(c.count), number(c.redundancy, 1), number(c.ratio, 2)))
        for c in adjustment.components
    ]
    note = (
        _("Each kind with a redundancy of 3 or more is weighted by the precision found.")
        if adjustment.reweighted
        else _("A first estimate; the stated precisions were used.")
    )
    return Table(_("Variance components"), headings, rows, (note,))


def figure_table(adjustment: Adjustment) -> Table:
    figures = {
        _("Observations"): str(adjustment.observations),
        _("Unknowns"): str(adjustment.unknowns),
        _("Datum defect"): str(adjustment.defect),
        _("Redundancy"): str(adjustment.redundancy),
        _("σ0 a posteriori / a priori"): number(adjustment.sigma0_ratio, 3),
        _("Iterations"): str(adjustment.iterations),
    }
    return Table(
        _("Adjustment"), (text(_("Figure")), Heading(_("Value"))), [Row(row) for row in figures.items() if row[1]]
    )
