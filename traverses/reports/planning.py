"""The tables of a planned survey."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from traverses.engine.geometry import bearing_of, position
from traverses.engine.planning import Advice, PlannedPoint, PlannedSight, PredictedPoint, PredictedSight, Prediction
from traverses.engine.result import AdjustedPoint, Result
from traverses.formats.formatting import Formatter, number
from traverses.language import gettext as _
from traverses.language import gettext_noop, pgettext
from traverses.reports import names, verdict
from traverses.reports.table import Heading, Row, Table, text

MEASURES = {
    "both": gettext_noop("Direction and distance"),
    "direction": gettext_noop("Direction"),
    "distance": gettext_noop("Distance"),
}
_SAME_STATION = 25.0
"""A crew moves a planned station to where it can stand."""


def measure_of(sight: PlannedSight) -> str:
    return "both" if sight.direction and sight.distance else "direction" if sight.direction else "distance"


def _measure_name(sight: PlannedSight) -> str:
    return _(MEASURES[measure_of(sight)])


def _small(show: Formatter, *values: float | None) -> list[str]:
    return [show.small_length(value, sign=False) for value in values]


def headline(prediction: Prediction, *, has_rule: bool) -> str:
    if prediction.undetermined:
        return _("Points that the plan does not determine yet: {count}.").format(count=len(prediction.undetermined))
    if not prediction.points:
        return _("Place the first station.")
    if not has_rule:
        return _("No tolerance rule is chosen, so nothing is judged.")
    worst = max(prediction.checks, key=lambda check: check.share or 0, default=None)
    if worst is None or prediction.verdict == "unchecked":
        return _("Not everything that the rule asks for could be checked in this survey.")
    return _("Predicted for {subject}: {check} at {percent} % of its limit.").format(
        subject=names.subject(worst), check=_(names.CHECKS[worst.name]), percent=verdict.percent(worst)
    )


def point_headings(show: Formatter) -> tuple[Heading, ...]:
    figures = (Heading(title, show.small_length_unit) for title in ("a", "b", "M", "M, Salonen", "M, Kovarik"))
    return text(_("Point")), *(Heading(name, show.length_unit) for name in show.axis_names), *figures, text(_("Remark"))


def point_row(point: PlannedPoint, predicted: PredictedPoint | None, show: Formatter) -> Row:
    place = (show.length(value, 1) for value in show.on_axes(point.east, point.north))
    if predicted is None:
        return Row((point.name, *place, *[""] * 5, _("undetermined")), (point.name,), "fail")
    errors = (predicted.position_error, predicted.node_error, predicted.quick_position_error)
    return Row((point.name, *place, *_small(show, *predicted.ellipse[:2], *errors), ""), (point.name,))


def sight_headings() -> tuple[Heading, ...]:
    return (
        text(_("Station")),
        text(_("Target")),
        text(pgettext("column", "Measure")),
        Heading(_("r of the direction"), "%"),
        Heading(_("r of the distance"), "%"),
    )


def sight_row(one: PredictedSight) -> Row:
    shares = (number(None if share is None else 100 * share, 0) for share in (one.direction, one.distance))
    return Row((*one.sight[:2], _measure_name(one.sight), *shares), one.sight[:2])


def extra_table(advice: Advice, show: Formatter) -> Table:
    small = show.small_length_unit
    headings = (
        text(_("Sight")),
        text(pgettext("column", "Measure")),
        Heading(_("Length"), show.length_unit),
        Heading(_("Gain"), small),
    )
    rows = [
        Row(
            (
                *(names.where(one.sight[:2]), _measure_name(one.sight), show.length(one.length, 0)),
                *(*_small(show, one.gain or None), ", ".join(one.determines[:5]), _(names.VERDICTS[one.verdict])),
            ),
            one.sight[:2],
        )
        for one in advice.extra
    ]
    notes = [_("Each sight is judged alone. Check that it is clear: the plan knows no buildings or terrain.")]
    if weakest := advice.weakest:
        error = show.with_unit(show.small_length(weakest.position_error, sign=False), small)
        gain = _("The gain is in the position error of the weakest point, {point}, which is {error}.")
        notes.insert(0, gain.format(point=weakest.name, error=error))
    return Table(
        _("Sights that would help most"), (*headings, text(_("Determines")), text(_("Verdict"))), rows, tuple(notes)
    )


def spare_table(advice: Advice, show: Formatter) -> Table:
    headings = (
        text(_("Sight")),
        text(pgettext("column", "Measure")),
        Heading(_("Cost"), show.small_length_unit),
        text(_("At")),
        text(_("Verdict")),
    )
    rows = [
        Row(
            (
                names.where(one.sight[:2]),
                _measure_name(one.sight),
                *_small(show, one.cost),
                one.point,
                _(names.VERDICTS[one.verdict]),
            ),
            one.sight[:2],
        )
        for one in advice.spare
    ]
    note = _("Any one of them, not all together. The cost is the most that a point's position error would grow.")
    return Table(_("Sights that could be left out"), headings, rows, (note,))


def crew_tables(points: Sequence[PlannedPoint], sights: Sequence[PlannedSight], show: Formatter) -> Iterator[Table]:
    """The stations, and each one's targets clockwise."""
    places = {point.name: position(point.east, point.north) for point in points}
    usable = [sight for sight in sights if sight.station in places and sight.target in places]
    used = {name for sight in usable for name in sight[:2]}
    yield _crew_points([point for point in points if point.name in used or not point.fixed], show)
    yield _crew_sights(usable, places, show)


def _crew_points(points: Sequence[PlannedPoint], show: Formatter) -> Table:
    rows = []
    for point in points:
        place = (show.length(value, 3 if point.fixed else 1) for value in show.on_axes(point.east, point.north))
        rows.append(Row((point.name, names.point_role("control") if point.fixed else names.given_role("new"), *place)))
    axes = (Heading(name, show.length_unit) for name in show.axis_names)
    return Table(_("Points"), (text(_("Point")), text(_("Kind")), *axes), rows)


def _crew_sights(usable: Sequence[PlannedSight], places: Mapping[str, complex], show: Formatter) -> Table:
    order = {name: index for index, name in enumerate(dict.fromkeys(sight.station for sight in usable))}
    rays = [(sight, places[sight.target] - places[sight.station]) for sight in usable]
    rays.sort(key=lambda ray: (order[ray[0].station], bearing_of(ray[1])))
    rows = [
        Row(
            (
                "" if index else station,
                sight.target,
                _measure_name(sight),
                show.bearing(bearing_of(ray)),
                show.length(abs(ray), 1),
                "☐",
            ),
            style="" if index else "first",
        )
        for station, own in groupby(rays, key=lambda ray: ray[0].station)
        for index, (sight, ray) in enumerate(own)
    ]
    figures = (Heading(_("Bearing"), show.angle_unit), Heading(_("Distance"), show.length_unit))
    return Table(
        _("Sights"),
        (
            text(_("Station")),
            text(_("Target")),
            text(pgettext("column", "Measure")),
            *figures,
            text(pgettext("column", "Done")),
        ),
        rows,
    )


def _counterpart(point: PredictedPoint, measured: Mapping[str, AdjustedPoint]) -> tuple[AdjustedPoint, float] | None:
    """The point of the same name, or else the nearest."""
    candidates = [measured[point.name]] if point.name in measured else measured.values()
    gaps = ((one, math.hypot((one.east or 0) - point.east, (one.north or 0) - point.north)) for one in candidates)
    found = min(gaps, key=lambda entry: entry[1], default=None)
    return found if found and (point.name in measured or found[1] <= _SAME_STATION) else None


def beside_table(points: Sequence[PredictedPoint], result: Result, show: Formatter) -> Table:
    measured = {point.name: point for point in result.points if not point.fixed and point.east is not None}
    rows = []
    for point in points:
        one, gap = _counterpart(point, measured) or (None, None)
        error = one.accuracy.position_error if one and one.accuracy else None
        ratio = number(error / point.position_error, 2) if error and point.position_error else ""
        cells = (
            one.name if one else _("not measured"),
            show.length(gap, 1),
            *_small(show, point.position_error, error),
            ratio,
        )
        rows.append(Row((point.name, *cells), (point.name,)))
    small = show.small_length_unit
    headings = (
        text(_("Planned")),
        text(_("Measured")),
        Heading(_("Apart"), show.length_unit),
        Heading(_("M planned"), small),
    )
    notes = [_("A point is matched by its name, or else with the nearest within 25 m.")]
    notes += [] if result.adjustment else [_("Only least squares gives measured position errors.")]
    return Table(
        _("Planned and measured"), (*headings, Heading(_("M measured"), small), Heading(_("Ratio"))), rows, tuple(notes)
    )
