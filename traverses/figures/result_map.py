"""The map of a result."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from traverses.engine.classical.working import EastNorth, SchmidWorking, TraverseResult
from traverses.engine.result import Result
from traverses.engine.units import Units
from traverses.figures.network_map import Places, draw_ellipses, draw_network, lines_of
from traverses.figures.plan import (
    AMBER,
    BLUE,
    GREEN,
    INK,
    MUTED,
    RED,
    TEAL,
    VIOLET,
    Figure,
    Plan,
    extent,
    magnified,
    round_down,
)
from traverses.language import gettext as _
from traverses.language import gettext_noop, pgettext

# Width and dash tell the classes apart for readers who do not see the colours.
_SHARES = (
    (0.5, gettext_noop("up to 50 % of tolerance"), GREEN, 2, "solid"),
    (1 + 1e-9, gettext_noop("50 to 100 %"), AMBER, 3.5, "solid"),
    (math.inf, gettext_noop("over tolerance"), RED, 3.5, "dash"),
)


def places_of(result: Result) -> Places:
    return {p.name: (p.east, p.north) for p in result.points if p.east is not None and p.north is not None}


def focus_of(result: Result, places: Places) -> list[EastNorth]:
    stations = {name for traverse in result.traverses for name in traverse.stations}
    if result.adjustment:
        stations |= {point.name for point in result.points if not point.fixed}
        stations |= {name for one in result.observations if one.kind == "distance" for name in one.at}
        stations = stations if len(stations) > 2 else set(places)
    stations |= {name for sight in result.side_shots for name in sight}
    return [place for name, place in places.items() if name in stations] or list(places.values()) or [(0.0, 0.0)]


def result_map(result: Result, units: Units, colouring: str = "") -> Figure:
    plan, places = Plan(units, len(result.points)), places_of(result)
    focus = focus_of(result, places)
    if result.adjustment:
        draw_network(plan, result, result.adjustment, places, colouring)
        draw_points(plan, result, places)
        return plan.figure(focus)
    size = extent(focus)
    plan.lines(_("orientation"), _orientation_rays(result, places, size), MUTED, 1, "dash")
    plan.lines(_("side shots"), ([places[a], places[b]] for a, b in result.side_shots), MUTED, 0.75, "dot")
    _draw_traverses(plan, result, places)
    focus += _draw_blunders(plan, result, places)
    focus += _draw_misclosures(plan, result.traverses, places, size)
    draw_points(plan, result, places)
    return plan.figure(focus)


def measured_lines(result: Result, places: Places) -> list[list[EastNorth]]:
    used = (one for one in result.observations if one.excluded is None)
    lines = dict.fromkeys((*(line for one in used for line in lines_of(one)), *result.side_shots))
    return [[places[start], places[end]] for start, end in lines if start in places and end in places]


def client_map(result: Result, units: Units) -> Figure:
    """The points, what was measured between them, and how well they are known."""
    plan, places = Plan(units, len(result.points)), places_of(result)
    lines = measured_lines(result, places)
    plan.lines(_("measured"), lines, MUTED, 1)
    draw_ellipses(plan, result, places, [math.dist(*line) for line in lines])
    draw_points(plan, result, places)
    return plan.figure(focus_of(result, places))


def draw_points(plan: Plan, result: Result, places: Places) -> None:
    small = len(places) > (50 if result.adjustment else 500)
    styles = {
        "control": (pgettext("legend", "control"), "triangle-up", INK, 12),
        "weighted": (_("weighted control"), "triangle-up-open", INK, 12),
        "datum": (_("datum points"), "triangle-down-open", INK, 10),
        "check": (_("check points"), "square-open", INK, 9),
        "node": (pgettext("legend", "nodes"), "circle", BLUE, 10),
        "station": (_("new points"), "circle-open", BLUE, 8),
        "side shot": (_("side-shot points"), "circle", MUTED, 5),
    }
    for role, (name, symbol, colour, size) in styles.items():
        chosen = {p.name: places[p.name] for p in result.points if p.role == role and p.name in places}
        is_shrunk = small and (role != "control" or len(chosen) > 50)
        plan.points(name, chosen, symbol, colour, max(size // 2, 3) if is_shrunk else size)


def _towards(place: EastNorth, bearing: float, distance: float) -> EastNorth:
    return place[0] + distance * math.sin(bearing), place[1] + distance * math.cos(bearing)


def _orientation_rays(result: Result, places: Places, size: float) -> Iterator[list[EastNorth]]:
    for traverse in result.traverses:
        for sight in traverse.orientations:
            station = places[sight.station]
            yield [station, places.get(sight.target) or _towards(station, sight.bearing, 0.25 * size)]
    for found in result.indirect_connections:
        for ends in ((found.base_end, found.known_point), (found.station, found.far_point)):
            if all(name in places for name in ends):
                yield [places[name] for name in ends]


def _draw_traverses(plan: Plan, result: Result, places: Places) -> None:
    lines = [(traverse.tolerance_used, [places[name] for name in traverse.stations]) for traverse in result.traverses]
    if len(lines) == 1 and (schmid := result.traverses[0].schmid):
        _draw_schmid(plan, result.traverses[0], schmid, places)
    elif len(lines) == 1 or result.rule is None:
        plan.lines(_("traverse"), (line for _share, line in lines), BLUE, 2)
    else:
        plan.lines(_("unchecked"), (line for share, line in lines if share is None), MUTED, 2)
        lower = -1.0
        for upper, name, colour, width, dash in _SHARES:
            within = (line for share, line in lines if share is not None and lower < share <= upper)
            plan.lines(_(name), within, colour, width, dash)
            lower = upper


def _draw_schmid(plan: Plan, traverse: TraverseResult, schmid: SchmidWorking, places: Places) -> None:
    line = [places[name] for name in traverse.stations]
    for sign, name, colour, dash in (
        (1, _("sides lengthened"), TEAL, "solid"),
        (-1, _("sides shortened"), VIOLET, "dash"),
    ):
        sides = (ends for ends, found in zip(pairwise(line), schmid.side_signs, strict=True) if found == sign)
        plan.lines(name, sides, colour, 2.5, dash)
    for sign, name, symbol, colour in (
        (-1, _("angles −u"), "square-open", AMBER),
        (1, _("angles +u"), "diamond-open", GREEN),
    ):
        run = {traverse.stations[i]: line[i] for i, found in enumerate(schmid.angle_signs) if found == sign}
        plan.points(name, run, symbol, colour, 15, labelled=False)
    reach = 0.12 * extent(line)
    directions = (
        (_("lateral direction"), schmid.lateral_direction, "dot"),
        (_("longitudinal direction"), schmid.longitudinal_direction, "dashdot"),
    )
    for name, bearing, dash in directions:
        plan.lines(name, [[_towards(line[-1], bearing, way * reach) for way in (-1, 1)]], INK, 1, dash)


def _draw_blunders(plan: Plan, result: Result, places: Places) -> list[EastNorth]:
    searched = [traverse for traverse in result.traverses if traverse.forward_run]
    kinds = {suspect.kind for suspect in result.suspects}
    runs = []
    if kinds & {"angle", "distance"}:
        runs = [traverse.forward_run for traverse in searched]
        plan.lines(_("forward run"), runs, VIOLET, 1.5, "dot")
    if "angle" in kinds:
        plan.lines(_("backward run"), (traverse.backward_run for traverse in searched), TEAL, 1.5, "dashdot")
        runs += [traverse.backward_run for traverse in searched]
    suspected = [[places[name] for name in s.at] for s in result.suspects if s.kind in ("distance", "traverse")]
    plan.lines(_("suspect"), suspected, "rgba(192, 48, 43, 0.3)", 10)
    stations = {suspect.at[0]: places[suspect.at[0]] for suspect in result.suspects if suspect.kind == "angle"}
    plan.points(_("suspect angle"), stations, "circle-open", RED, 22, labelled=False)
    return [place for run in runs for place in run]


def _draw_misclosures(plan: Plan, traverses: Sequence[TraverseResult], places: Places, size: float) -> list[EastNorth]:
    """From where the traverse arrived to where it should have."""
    largest = max((traverse.misclosure or 0 for traverse in traverses), default=0)
    if largest < 1e-5:
        return []
    factor = round_down(0.15 * size / math.sqrt(len(traverses)) / largest)
    lines = []
    for traverse in traverses:
        if traverse.misclosure_east is not None and traverse.misclosure_north is not None:
            east, north = places[traverse.stations[-1]]
            arrived = (east - factor * traverse.misclosure_east, north - factor * traverse.misclosure_north)
            lines.append([arrived, (east, north)])
    plan.lines(_("misclosure, to scale") if factor == 1 else magnified(_("misclosure"), factor), lines, RED, 2.5)
    return [line[0] for line in lines]
