"""What the user corrects in an instrument's file before it is stored: names, set-ups, and which points are control."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count, takewhile
from typing import NamedTuple

from traverses.engine.problems import Origin, refusal
from traverses.engine.renaming import renamed
from traverses.engine.survey import Point, Sight, Survey, unique_points
from traverses.formats.cells import clean_name
from traverses.formats.parsing import Unreadable
from traverses.reports.amendments import Amendment


class Renaming(NamedTuple):
    """As typed. Without a line it holds everywhere, and joins the point with any that has the new name."""

    old: str = ""
    new: str = ""
    line: str = ""


class Setup(NamedTuple):
    """As typed. From the line on, the sights of its set-up are a set-up of their own on the station."""

    line: str = ""
    station: str = ""


@dataclass(frozen=True)
class FieldEdits:
    renamings: list[Renaming] = field(default_factory=list)
    setups: list[Setup] = field(default_factory=list)
    control: frozenset[str] = frozenset()
    all_control: bool = False

    def applied_to(self, survey: Survey, file: str) -> Survey:
        sights = list(survey.sights)
        for setup in self.setups:
            _start_setup(sights, _line(setup.line, file), _name(setup.station, setup.line, file), file)
        everywhere = {}
        for one in self.renamings:
            old, new = _name(one.old, one.new or one.line, file), _name(one.new, one.old, file)
            if one.line:
                _rename_target(sights, Origin(file, _line(one.line, file)), old, new)
            else:
                everywhere[old] = new
        if self.setups or self.renamings:
            survey = replace(survey, sights=tuple(sights))
            if own := next((sight for sight in sights if sight.station == sight.target), None):
                raise refusal("sight_to_itself", own.origin, point=own.station)
        survey = renamed(survey, everywhere) if everywhere else survey
        return replace(survey, points=tuple(map(self._with_role, survey.points)))

    def _with_role(self, point: Point) -> Point:
        is_chosen = point.role == "listed" and (self.all_control or point.name in self.control)
        return point._replace(role="fixed", height_role=None) if is_chosen else point

    def amendments(self) -> Iterator[Amendment]:
        for one in self.renamings:
            origin = Origin("", int(one.line) if one.line else None)
            yield Amendment(origin, one.old, "target" if one.line else "name", one.old, one.new)
        for setup in self.setups:
            yield Amendment(Origin("", int(setup.line)), setup.station, "setup", "", setup.station)


def as_field_book(survey: Survey) -> Survey:
    """Name each point once, and make a sight of each direction that shares its circle with sights.

    Such is a backsight that was set and never pointed at. Stored apart from its set-up, it would orient nothing.
    """
    setups = {sight.setup for sight in survey.sights}
    joining: dict[int, list[Sight]] = {}
    others = []
    for one in survey.observations:
        if one.kind == "direction" and one.setup in setups:
            sight = Sight(one.at[0], one.at[1], one.setup, one.value, origin=one.origin, sd_direction=one.sd)
            joining.setdefault(one.setup, []).append(sight)
        else:
            others.append(one)
    sights = tuple(one for sight in survey.sights for one in (*joining.pop(sight.setup, ()), sight))
    return replace(survey, points=unique_points(survey.points), sights=sights, observations=tuple(others))


def edits_in(choices: Mapping[str, str], prefix: str) -> FieldEdits:
    def rows(title: str, parts: tuple[str, ...]) -> Iterator[list[str]]:
        numbers = takewhile(lambda n: f"{prefix}-{title}-{n}-{parts[0]}" in choices, count())
        typed = ([choices.get(f"{prefix}-{title}-{n}-{part}", "").strip() for part in parts] for n in numbers)
        return (row for row in typed if any(row))

    def ticked(title: str) -> list[str]:
        return [value for name, value in choices.items() if name.startswith(f"{prefix}-{title}-")]

    # A suggestion that was ticked becomes a row like any other.
    suggested = [Renaming(*value.split("\t")[:2]) for value in ticked("same")]
    return FieldEdits(
        [*(Renaming(*row) for row in rows("rename", Renaming._fields)), *suggested],
        [Setup(*row) for row in rows("setup", Setup._fields)],
        frozenset(ticked("control")),
        f"{prefix}-all-control" in choices,
    )


def _line(text: str, file: str) -> int:
    if not (text.isascii() and text.isdecimal() and len(text) < 10):
        raise refusal("line_needed", Origin(file), text=text[:40])
    return int(text)


def _name(text: str, beside: str, file: str) -> str:
    if not text:
        raise refusal("edit_incomplete", Origin(file), text=beside[:40])
    try:
        return clean_name(text)
    except Unreadable as fault:
        raise refusal(fault.code, Origin(file), text=text[:40], column="name") from None


def _start_setup(sights: list[Sight], line: int, station: str, file: str) -> None:
    first = next((index for index, sight in enumerate(sights) if (sight.origin.line or 0) >= line), None)
    if first is None:
        raise refusal("no_sight_there", Origin(file, line))
    old, new = sights[first].setup, max(sight.setup for sight in sights) + 1
    for index in takewhile(lambda index: sights[index].setup == old, range(first, len(sights))):
        sights[index] = sights[index]._replace(station=station, setup=new)


def _rename_target(sights: list[Sight], origin: Origin, old: str, new: str) -> None:
    found = [index for index, sight in enumerate(sights) if sight.origin.line == origin.line and sight.target == old]
    if not found:
        raise refusal("no_such_target", origin, point=old)
    for index in found:
        sights[index] = sights[index]._replace(target=new)
