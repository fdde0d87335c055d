"""What has changed between two runs of a computation."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from traverses.engine.result import Result
from traverses.engine.survey import Observation, Point, Sight, Survey
from traverses.formats.formatting import Formatter
from traverses.formats.stored_run import Input
from traverses.language import gettext as _
from traverses.language import gettext_noop
from traverses.reports import names, settings
from traverses.reports.amendments import FIELD_NAMES, value_text
from traverses.reports.messages import place_of
from traverses.reports.table import Heading, Row, Table, text

_MOST_ROWS, _MOST_SHIFTS, _NOTICEABLE = 200, 5, 0.00005

Recorded = Point | Sight | Observation


def input_changes(old: Input, new: Input, show: Formatter) -> Table:
    described = (settings.of_options(given.options, show) for given in (old, new))
    changes = settings.changes_between(*described)
    rows = [Row((_("Settings"), settings.label(what), then, now)) for what, then, now in changes]
    rows += islice(_data_changes(old.survey, new.survey, show), _MOST_ROWS + 1)
    note = _("Only the first {count} changes are listed.").format(count=_MOST_ROWS)
    headings = (text(_("Where")), text(_("What")), text(_("Then")), text(_("Now")))
    return Table(_("Data and settings"), headings, rows[:_MOST_ROWS], (note,) if len(rows) > _MOST_ROWS else ())


def _by_row(survey: Survey) -> dict[tuple[str, str], Recorded]:
    """A row of a traverse sheet holds several observations."""
    rows: Sequence[Recorded] = (*survey.points, *survey.sights, *survey.observations)
    return {(one.origin.key, one.kind if isinstance(one, Observation) else ""): one for one in rows}


def _data_changes(old: Survey, new: Survey, show: Formatter) -> Iterator[Row]:
    before, after = _by_row(old), _by_row(new)
    for key in {**before, **after}:
        if (then := before.get(key)) == (now := after.get(key)):
            continue
        one = now or then
        assert one
        described = [_described(row, show) if row else {} for row in (then, now)]
        place = place_of(one.origin)
        if not then or not now:
            yield Row(
                (place, _subject(one), *("; ".join(values.values()) or "–" for values in described)), origin=one.origin
            )
            continue
        for what, *values in settings.changes_between(*described):
            yield Row((place, f"{_subject(one)}: {_(what)}", *values), origin=one.origin)


def _subject(one: Recorded) -> str:
    if isinstance(one, Observation):
        return names.observation(one.kind, one.at)
    return one.name if isinstance(one, Point) else names.where(one[:2])


def _described(one: Recorded, show: Formatter) -> dict[str, str]:
    values: dict[str, Any] = {f: v for f, v in one._asdict().items() if f in FIELD_NAMES and f not in ("setup", "kind")}
    if isinstance(one, Observation):
        given = {
            FIELD_NAMES[f]: value_text(one.kind, values[f], show) for f in ("value", "sd") if values[f] is not None
        }
        return given | {gettext_noop("At"): names.where(one.at)}
    described = {FIELD_NAMES[f]: value_text(f, value, show) for f, value in values.items() if value not in (None, "")}
    return described | ({gettext_noop("Role"): names.given_role(one.role)} if isinstance(one, Point) else {})


def coordinate_changes(old: Result, new: Result, show: Formatter) -> Table:
    before = {point.name: point for point in old.points}
    shifts = []
    for point in (point for point in new.points if point.name in before):
        pairs = zip(point[1:4], before[point.name][1:4], strict=True)
        shift = [None if now is None or then is None else now - then for now, then in pairs]
        if (size := math.hypot(*(value or 0 for value in shift))) > _NOTICEABLE:
            shifts.append((size, point.name, shift))
    rows = [
        Row((name, *show.small_differences(*shift[:2]), show.small_length(shift[2])), (name,))
        for _size, name, shift in sorted(shifts, key=lambda entry: -entry[0])[:_MOST_SHIFTS]
    ]
    headings = (
        text(_("Point")),
        *(Heading(f"Δ{name}", show.small_length_unit) for name in (*show.axis_names, _("Height"))),
    )
    note = _("Points that moved: {count}.").format(count=len(shifts))
    return Table(_("The points that moved most"), headings, rows, (note,))
