"""What the import preview shows of an instrument's file, and what it lets the user correct."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby, islice
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from traverses.engine.sketch import Sketch, sketch
from traverses.engine.survey import Survey
from traverses.engine.units import Units
from traverses.figures.sketch_map import sketch_map
from traverses.formats.formatting import ANGLE_UNIT_NAMES, LENGTH_UNIT_NAMES, Formatter
from traverses.formats.reading import OPTION_NEEDED
from traverses.forms.fields import translated
from traverses.workflow.field_edits import Renaming, Setup
from traverses.workflow.uploads import Upload

_MOST_ROWS, _MOST_NAMES = 300, 2000
_OPTIONS: dict[str, tuple[str, Mapping[Any, str]]] = {
    "angles": (gettext_noop("Angles"), ANGLE_UNIT_NAMES),
    "lengths": (gettext_noop("Lengths"), LENGTH_UNIT_NAMES),
    "order": (gettext_noop("Coordinate order"), {"ne": gettext_noop("north, east"), "en": gettext_noop("east, north")}),
    "dimensions": (gettext_noop("Dimensions"), {2: gettext_noop("plan only"), 3: gettext_noop("plan and height")}),
    "station_code": (gettext_noop("Station code"), {}),
}


class Choice(NamedTuple):
    name: str
    label: str
    options: Mapping[Any, str]
    """None are offered where the value is typed."""
    chosen: Any


def field_choices(upload: Upload) -> Iterator[Choice]:
    """What the file leaves open, what its refusal asks for, and what was chosen before."""
    asked = {OPTION_NEEDED[fault.code] for fault in upload.faults if fault.code in OPTION_NEEDED}
    left_open = upload.field_file.open_options if upload.field_file else ()
    for option, (label, values) in _OPTIONS.items():
        chosen = getattr(upload.options, option)
        if option in asked or option in left_open or (chosen and not upload.tables):
            usual = _("choose…") if option in asked else _("as the file suggests")
            offered = {"": usual, **translated(values)} if values else {}
            yield Choice(f"{upload.prefix}-{option}", _(label), offered, chosen)


def field_preview(upload: Upload, units: Units) -> dict[str, Any] | None:
    if not (read := upload.field_file) or not (survey := upload.survey):
        return None
    drawn = sketch(survey)
    named = dict.fromkeys(name for sight in read.survey.sights for name in sight[:2])
    return {
        "read": replace(read, skipped={_(reason): count for reason, count in read.skipped.items()}),
        "prefix": upload.prefix,
        "units": f"{_(ANGLE_UNIT_NAMES[survey.units.angle])}, {_(LENGTH_UNIT_NAMES[survey.units.length])}",
        "differs": (survey.units.angle, survey.units.length) != (units.angle, units.length),
        "skipped": sum(read.skipped.values()),
        "survey": survey,
        "station_count": len({sight.station for sight in survey.sights}),
        "figure": sketch_map(drawn, survey.units) if drawn.places else None,
        "is_part": drawn.is_part,
        "names": list(islice(named, _MOST_NAMES)),
        "renamings": [*upload.edits.renamings, Renaming()],
        "setup_edits": [*upload.edits.setups, Setup()],
        "closing_shots": _twins(drawn, Formatter(survey.units), closes=True),
        "check_shots": _twins(drawn, Formatter(survey.units), closes=False),
        "setups": list(islice(_setups(survey), _MOST_ROWS)),
        **_coordinates(upload, survey, Formatter(Units(length=survey.units.length, axes=units.axes))),
    }


def _twins(drawn: Sketch, show: Formatter, *, closes: bool) -> list[tuple[str, str, str]]:
    twins = [twin for twin in drawn.twins if twin.closes == closes][:_MOST_ROWS]
    return [(twin.later, twin.earlier, show.with_unit(show.length(twin.gap), show.length_unit)) for twin in twins]


def _setups(survey: Survey) -> Iterator[tuple[int | None, str, str]]:
    for _setup, group in groupby(survey.sights, key=lambda sight: sight.setup):
        sights = list(group)
        targets = list(dict.fromkeys(sight.target for sight in sights))
        yield sights[0].origin.line, sights[0].station, ", ".join(targets[:12]) + (" …" if len(targets) > 12 else "")


def _coordinates(upload: Upload, survey: Survey, show: Formatter) -> dict[str, Any]:
    """Those that the file merely lists; the stations first, since they are the likeliest control."""
    assert upload.field_file
    declared = {point.name for point in upload.field_file.survey.points if point.role != "listed"}
    uses = Counter(name for sight in survey.sights for name in (sight.station, sight.station, sight.target))
    listed = [point for point in survey.points if point.name not in declared]
    listed.sort(key=lambda point: (point.name not in upload.edits.control, uses[point.name] < 2, not uses[point.name]))
    rows = [
        (
            p.name,
            p.origin.line,
            (*show.coordinates(p.east, p.north), show.length(p.height)),
            p.name in upload.edits.control,
        )
        for p in listed[:_MOST_ROWS]
    ]
    control = sum(point.role in ("fixed", "weighted", "free") for point in survey.points)
    return {
        "listed": rows,
        "listed_count": len(listed),
        "control": control,
        "all_control": upload.edits.all_control,
        "show": show,
    }
