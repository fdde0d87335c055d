"""The tables of a planned survey."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from traverses.engine.geometry import bearing_of, position
from traverses.engine.planning import Advice, PlannedPoint, PlannedSight, PredictedPoint, PredictedSight, Prediction
from traverses.engine.result import AdjustedPoint, Result
from traverses.formats.formatting import Formatter, number
from traverses.reports import names, verdict
from traverses.reports.table import Heading, Row, Table, text

MEASURES = {"both": "Direction and distance", "direction": "Direction", "distance": "Distance"}
_SAME_STATION = 25.0
"""A crew moves a planned station to where it can stand."""


def measure_of(sight: PlannedSight) -> str:
    return "both" if sight.direction and sight.distance else "direction" if sight.direction else "distance"


def _small(show: Formatter, *values: float | None) -> list[str]:
    return [show.small_length(value, sign=False) for value in values]


def headline(prediction: Prediction, *, has_rule: bool) -> str:
    if prediction.undetermined:
        return f"Points that the plan does not determine yet: {len(prediction.undetermined)}."
    if not prediction.points:
        return "Place the first station."
    if not has_rule:
        return "No tolerance rule is chosen, so nothing is judged."
    worst = max(prediction.checks, key=lambda check: check.share or 0, default=None)
    if worst is None or prediction.verdict == "unchecked":
        return "Not everything that the rule asks for could be checked in this survey."
    return f"Predicted for {worst.subject}: {names.CHECKS[worst.name]} at {verdict.percent(worst)} % of its limit."


def point_headings(show: Formatter) -> tuple[Heading, ...]:
    figures = (Heading(title, show.small_length_unit) for title in ("a", "b", "M", "M, Salonen", "M, Kovarik"))
    return text("Point"), *(Heading(name, show.length_unit) for name in show.axis_names), *figures, text("Remark")


def point_row(point: PlannedPoint, predicted: PredictedPoint | None, show: Formatter) -> Row:
    place = (show.length(value, 1) for value in show.on_axes(point.east, point.north))
    if predicted is None:
        return Row((point.name, *place, *[""] * 5, "undetermined"), (point.name,), "fail")
    errors = (predicted.position_error, predicted.node_error, predicted.quick_position_error)
    return Row((point.name, *place, *_small(show, *predicted.ellipse[:2], *errors), ""), (point.name,))


def sight_headings() -> tuple[Heading, ...]:
    return (
        text("Station"),
        text("Target"),
        text("Measure"),
        Heading("r of the direction", "%"),
        Heading("r of the distance", "%"),
    )


def sight_row(one: PredictedSight) -> Row:
    shares = (number(None if share is None else 100 * share, 0) for share in (one.direction, one.distance))
    return Row((*one.sight[:2], MEASURES[measure_of(one.sight)], *shares), one.sight[:2])


def extra_table(advice: Advice, show: Formatter) -> Table:
    small = show.small_length_unit
    headings = (text("Sight"), text("Measure"), Heading("Length", show.length_unit), Heading("Gain", small))
    rows = [
        Row(
            (
                *(names.where(one.sight[:2]), MEASURES[measure_of(one.sight)], show.length(one.length, 0)),
                *(*_small(show, one.gain or None), ", ".join(one.determines[:5]), names.VERDICTS[one.verdict]),
            ),
            one.sight[:2],
        )
        for one in advice.extra
    ]
    notes = ["Each sight is judged alone. Check that it is clear: the plan knows no buildings or terrain."]
    if weakest := advice.weakest:
        error = show.with_unit(show.small_length(weakest.position_error, sign=False), small)
        notes.insert(0, f"The gain is in the position error of the weakest point, {weakest.name}, which is {error}.")
    return Table("Sights that would help most", (*headings, text("Determines"), text("Verdict")), rows, tuple(notes))


def spare_table(advice: Advice, show: Formatter) -> Table:
    headings = (text("Sight"), text("Measure"), Heading("Cost", show.small_length_unit), text("At"), text("Verdict"))
    rows = [
        Row(
            (
                names.where(one.sight[:2]),
                MEASURES[measure_of(one.sight)],
                *_small(show, one.cost),
                one.point,
                names.VERDICTS[one.verdict],
            ),
            one.sight[:2],
        )
        for one in advice.spare
    ]
    note = "Any one of them, not all together. The cost is the most that a point's position error would grow."
    return Table("Sights that could be left out", headings, rows, (note,))


def crew_tables(points: Sequence[PlannedPoint], sights: Sequence[PlannedSight], show: Formatter) -> Iterator[Table]:
    """The stations, and each one's targets clockwise."""
    places = {point.name: position(point.east, point.north) for point in points}
    usable = [sight for sight in sights if sight.station in places and sight.target in places]
    used = {name for sight in usable for name in sight[:2]}
    rows = [
        Row(
            (
                p.name,
                "control" if p.fixed else "new",
                *(show.length(v, 3 if p.fixed else 1) for v in show.on_axes(p.east, p.north)),
            )
        )
        for p in points
        if p.name in used or not p.fixed
    ]
    yield Table(
        "Points", (text("Point"), text("Kind"), *(Heading(name, show.length_unit) for name in show.axis_names)), rows
    )
    order = {name: index for index, name in enumerate(dict.fromkeys(sight.station for sight in usable))}
    rays = [(sight, places[sight.target] - places[sight.station]) for sight in usable]
    rays.sort(key=lambda ray: (order[ray[0].station], bearing_of(ray[1])))
    rows = [
        Row(
            (
                "" if index else station,
                sight.target,
                MEASURES[measure_of(sight)],
                show.bearing(bearing_of(ray)),
                show.length(abs(ray), 1),
                "☐",
            ),
            style="" if index else "first",
        )
        for station, own in groupby(rays, key=lambda ray: ray[0].station)
        for index, (sight, ray) in enumerate(own)
    ]
    figures = (Heading("Bearing", show.angle_unit), Heading("Distance", show.length_unit))
    yield Table("Sights", (text("Station"), text("Target"), text("Measure"), *figures, text("Done")), rows)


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
            one.name if one else "not measured",
            show.length(gap, 1),
            *_small(show, point.position_error, error),
            ratio,
        )
        rows.append(Row((point.name, *cells), (point.name,)))
    small = show.small_length_unit
    headings = (text("Planned"), text("Measured"), Heading("Apart", show.length_unit), Heading("M planned", small))
    notes = ["A point is matched by its name, or else with the nearest within 25 m."]
    notes += [] if result.adjustment else ["Only least squares gives measured position errors."]
    return Table(
        "Planned and measured", (*headings, Heading("M measured", small), Heading("Ratio")), rows, tuple(notes)
    )
