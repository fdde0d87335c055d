"""Each long table of a result: its rows, and what its columns sort by."""

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import Any
from urllib.parse import urlencode

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from traverses.engine.checks import Check
from traverses.engine.least_squares.findings import Adjustment, RelativeEllipse
from traverses.engine.problems import Origin
from traverses.engine.result import AdjustedObservation, AdjustedPoint, Result
from traverses.formats.formatting import Formatter
from traverses.reports import heights, listings, network, reductions, verdict
from traverses.reports.table import Row
from traverses.views.listing import Listing, natural, size

FILTERS: dict[str, tuple[str, Callable[[AdjustedObservation, Adjustment], bool]]] = {
    "large": (
        gettext_noop("w too large"),
        lambda one, adjustment: abs(one.normalized or 0) > adjustment.critical_value,
    ),
    "weak": (gettext_noop("r below 10 %"), lambda one, adjustment: one.redundancy is not None and one.redundancy < 0.1),
    "excluded": (gettext_noop("Excluded"), lambda one, adjustment: one.excluded is not None),
}


def link_to(origin: Origin) -> str:
    """To the recorded row, in the tab beside this one."""
    return f"?{urlencode({'tab': 'observations', 'key': origin.key})}" if origin.key else ""


def _name(point: AdjustedPoint) -> tuple[str]:
    return (point.name,)


def _of_accuracy(*fields: str) -> list[Callable[[AdjustedPoint], Any]]:
    return [lambda point, get=attrgetter(field): point.accuracy and get(point.accuracy) for field in fields]  # type: ignore[misc]


def coordinates(result: Result, show: Formatter) -> Listing[AdjustedPoint]:
    keys: list[Callable[[AdjustedPoint], Any]] = [
        lambda p: natural(p.name),
        *(lambda p: show.on_axes(p.east, p.north)[0], lambda p: show.on_axes(p.east, p.north)[1], lambda p: p.height),
        *(_of_accuracy("sd_east", "sd_north", "sd_height", "position_error") if result.adjustment else ()),
        lambda p: p.role,
    ]
    table: Any = network if result.adjustment else listings
    notes = network.accuracy_notes(result.adjustment) if result.adjustment else ()
    return Listing(
        _("Coordinates"),
        result.points,
        table.point_headings(show),
        lambda p: table.point_row(p, show),
        _name,
        keys,
        notes=notes,
    )


def ellipses(result: Result, adjustment: Adjustment, show: Formatter) -> Listing[AdjustedPoint]:
    points = [point for point in result.points if point.accuracy and point.accuracy.ellipse]
    figures = _of_accuracy(
        "ellipse.major", "ellipse.minor", "ellipse.bearing", "position_error", "quick_position_error"
    )
    keys = [lambda p: natural(p.name), *figures, None, *_of_accuracy("external_reliability")]
    notes = (*network.accuracy_notes(adjustment), *network.reliability_notes(adjustment))
    return Listing(
        _("Ellipses"),
        points,
        network.ellipse_headings(show),
        lambda p: network.ellipse_row(p, show),
        _name,
        keys,
        "-4",
        notes,
    )


def pairs(adjustment: Adjustment, show: Formatter) -> Listing[RelativeEllipse]:
    keys: list[Callable[[RelativeEllipse], Any]] = [
        lambda pair: natural(pair.start),
        lambda pair: natural(pair.end),
        *map(attrgetter, ("distance", "ellipse.major", "ellipse.minor")),
    ]
    return Listing(
        _("Relative ellipses of the points that an observation joins"),
        *(adjustment.relative_ellipses, network.pair_headings(show), lambda pair: network.pair_row(pair, show)),
        names=lambda pair: pair[:2],
        keys=keys,
        order="-3",
    )


def changes(result: Result, show: Formatter, *, linked: bool) -> Listing[AdjustedObservation]:
    return Listing[AdjustedObservation](
        _("What the adjustment did to each angle and side"),
        result.observations,
        listings.observation_headings(show),
        lambda one: listings.observation_row(one, show)._replace(link=link_to(one.origin) if linked else ""),
        listings.points_of,
        # Angles and lengths share columns, and are never ranked against each other.
        [
            *(lambda o: o.kind, lambda o: natural(" ".join(o.at)), lambda o: (o.kind, o.value), lambda o: o.count),
            *(lambda o: None if o.spread is None else (o.kind, o.spread), lambda o: (o.kind, abs(o.residual or 0))),
        ],
        notes=(_(listings.RESIDUAL_NOTE),),
    )


def residuals(
    result: Result, adjustment: Adjustment, show: Formatter, only: str, url_of: Callable[[int], str] | None
) -> Listing[int]:
    """The items are indices. `only` is a kind or a key of FILTERS; `url_of` leads to the form that excludes one."""
    found = result.observations
    indices: Sequence[int] = range(len(found))
    if only in FILTERS:
        indices = [index for index in indices if FILTERS[only][1](found[index], adjustment)]
    elif only:
        indices = [index for index in indices if found[index].kind == only]

    def row(index: int) -> Row:
        plain = network.observation_row(one := found[index], adjustment, show)
        if not url_of:
            return plain
        return plain._replace(
            link=link_to(one.origin), action=(_("Exclude") if one.excluded is None else _("Include"), url_of(index))
        )

    def by_kind(field: str) -> Callable[[int], Any]:
        return lambda i: None if (value := getattr(found[i], field)) is None else (found[i].kind, abs(value))

    keys = [
        *(
            lambda i: found[i].kind,
            lambda i: natural(" ".join(found[i].at)),
            *map(by_kind, ("value", "sd", "residual")),
        ),
        *(lambda i: size(found[i].normalized), lambda i: found[i].redundancy, *map(by_kind, ("error", "detectable"))),
        lambda i: found[i].effect,
    ]
    headings, notes = network.observation_headings(show), network.residual_notes(adjustment)
    return Listing(_("Residuals"), indices, headings, row, lambda i: listings.points_of(found[i]), keys, "-5", notes)


def traverses(result: Result, show: Formatter) -> Listing[int]:
    found, checks = result.traverses, verdict.checks_by_subject(result)

    def row(index: int) -> Row:
        plain = verdict.traverse_row(found[index], checks[found[index].name], show)
        return plain if result.adjustment else plain._replace(link=f"?tab=sheet&traverse={index}")

    def by_size(name: str) -> Callable[[int], float | None]:
        return lambda index: size(getattr(found[index], name))

    figures = ("length", "angular_misclosure", "longitudinal", "lateral", "misclosure", "relative_misclosure")
    keys = [lambda i: natural(found[i].name), lambda i: found[i].form, *map(by_size, (*figures, "tolerance_used"))]
    return Listing(
        _("Traverses"), range(len(found)), verdict.traverse_headings(show), row, lambda i: found[i].stations, keys, "-8"
    )


def checks(result: Result, show: Formatter) -> Listing[Check]:
    keys = [lambda check: check.name, lambda check: natural(check.subject), None, None, lambda check: check.share]
    return Listing(
        _("Every check, the worst first"),
        *(verdict.worst_first(result.checks), verdict.check_headings(), lambda check: verdict.check_row(check, show)),
        names=lambda check: check.subject.split("–"),
        keys=keys,
        notes=verdict.rule_notes(result),
    )


def height_legs(result: Result, show: Formatter) -> Listing[Any]:
    headings, notes = heights.leg_headings(show), heights.leg_notes(result)
    return Listing(
        _("Height sheet"),
        result.height_legs,
        headings,
        lambda leg: heights.leg_row(leg, show),
        lambda leg: leg[:2],
        (),
        notes=notes,
    )


def mean_sights(result: Result, show: Formatter, *, linked: bool) -> Listing[Any]:
    """Those with a doubtful reading come first."""

    def row(mean: Any) -> Row:
        return reductions.mean_row(mean, show)._replace(link=link_to(mean.origin) if linked else "")

    means = sorted(result.mean_sights, key=lambda mean: not mean.doubtful)
    return Listing(
        _("Faces and sets"),
        means,
        reductions.mean_headings(show),
        row,
        lambda mean: mean[:2],
        (),
        notes=reductions.mean_notes(),
    )


def reduced_sights(result: Result, show: Formatter, *, linked: bool) -> Listing[Any]:
    def row(steps: Any) -> Row:
        return reductions.step_row(steps, show)._replace(link=link_to(steps.origin) if linked else "")

    notes = reductions.step_notes(result.reduction, show)
    return Listing(
        _("Reductions"),
        result.reduced_sights,
        reductions.step_headings(show),
        row,
        lambda steps: steps.at,
        (),
        notes=notes,
    )
