"""Settings in words, for a history and for the difference between two runs.

The keys of a description are English, and `label` translates them. Its values are in the active language.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from traverses.engine.geometry import ARC_SECOND, GON
from traverses.engine.options import Exclusion, Options, Reduction
from traverses.engine.precision import Precision
from traverses.engine.rules import RULES, Limit, Rule
from traverses.engine.units import AngleUnit
from traverses.formats.formatting import Formatter, grouped, number, trimmed, with_decimal_mark
from traverses.language import gettext as _
from traverses.language import gettext_noop
from traverses.reports import names

STEPS = {
    "curvature": gettext_noop("curvature and refraction"),
    "ellipsoid": gettext_noop("the reduction to the ellipsoid"),
    "grid": gettext_noop("the grid's scale"),
}

ROLE_OF, COORDINATES_OF = gettext_noop("Role of {point}"), gettext_noop("Coordinates of {point}")
_EXCLUDED = gettext_noop("excluded: {reason}")
_AUTOMATIC = gettext_noop("Chosen from the data")
_ROOTS = {"root-of-angles": gettext_noop("√angles"), "root-of-sides": gettext_noop("√sides")}
_WORDS = frozenset(
    {"yes", "no", _AUTOMATIC, *names.METHODS.values(), *names.NODE_WEIGHTS.values(), *names.ROLES.values()}
)
_RULE_TITLES = frozenset(rule.title for rule in RULES.values())
_QUANTITY = re.compile(r"(?:^|(?<=[ −′]))\d+\.\d+(?=[°″]| (?:mm?|ft|US ft|m?gon|mil|sec|ppm)(?:$|[ ;]))")
_RATIO = re.compile(r"1:(\d{1,3}(?:,\d{3})+)")


class Change(NamedTuple):
    what: str
    old: str
    new: str


def changes_between(old: Mapping[str, str], new: Mapping[str, str]) -> list[Change]:
    pairs = (Change(what, old.get(what, ""), new.get(what, "")) for what in {**old, **new})
    return [change for change in pairs if change.old != change.new]


def label(key: str) -> str:
    """A key of a description, in the active language."""
    for template in (ROLE_OF, COORDINATES_OF):
        if (point := key.removeprefix(template.format(point=""))) != key:
            return _(template).format(point=point)
    if (translated := _(key)) != key:
        return translated
    kind = max((name for name in names.KINDS.values() if key.startswith(f"{name} ")), key=len, default="")
    return _(kind) + re.sub(r"(?<=\()zero(?= →)|(?<=→ )zero(?=\)$)", _("zero"), key.removeprefix(kind))


def localized(value: str) -> str:
    """A value that was stored in English, in the active language. Not for what a user typed, such as the name 12.1."""
    if re.fullmatch(r"−?\d+\.\d+", value):
        return with_decimal_mark(value)
    if value in _WORDS or value in _RULE_TITLES:
        return _(value)
    if (reason := value.removeprefix(_EXCLUDED.format(reason=""))) != value:
        return _(_EXCLUDED).format(reason=reason)
    if set(steps := value.split(", ")) <= set(STEPS.values()):
        return ", ".join(map(_, steps))
    if ratio := _RATIO.fullmatch(value):
        return f"1:{grouped(int(ratio[1].replace(',', '')))}"
    for root in _ROOTS.values():
        value = value.replace(root, _(root))
    return localized_quantities(value)


def localized_quantities(words: str) -> str:
    """Change the decimal mark of each number that has a unit."""
    return _QUANTITY.sub(lambda found: with_decimal_mark(found[0]), words)


def short(value: float | None, decimals: int = 3) -> str:
    return trimmed(number(value, decimals), 0)


def yes_or_no(value: bool) -> str:
    return _("yes") if value else _("no")


def small_angle_text(value: float, unit: AngleUnit) -> str:
    """As the parser reads it."""
    return f"{short(value / ARC_SECOND)} sec" if unit in ("deg", "dms") else f"{short(1000 * value / GON)} mgon"


def precision_texts(precision: Precision, unit: AngleUnit) -> tuple[str, str, str]:
    """Of a direction, a distance and the centring, as the parser reads them."""
    centring = (precision.instrument_centring, precision.target_centring)
    return (
        small_angle_text(precision.direction, unit),
        f"{short(precision.distance * 1000)} mm + {short(precision.distance_ppm)} ppm",
        "; ".join(f"{short(value * 1000)} mm" for value in centring) if any(centring) else "",
    )


def limit_text(limit: Limit, show: Formatter) -> str:
    """Of the kinds that an office's own rule can have."""
    if limit.check == "ratio":
        return show.ratio(limit.a)
    if limit.check == "angular":
        a, b = (small_angle_text(value, show.units.angle) for value in (limit.a, limit.b))
        root = f" · {_(_ROOTS[limit.formula])}" if limit.formula in _ROOTS else ""
        return f"{a}{root} + {b}" if root and limit.b else f"{a}{root}"
    if limit.formula == "constant":
        return f"{short(1000 * limit.a)} mm"
    terms = (f"{short(1000 * limit.a)} mm · √m", f"{short(1e6 * limit.b)} ppm", f"{short(1000 * limit.c)} mm")
    return " + ".join(term for term, value in zip(terms, (limit.a, limit.b, limit.c), strict=True) if value)


def of_limits(rule: Rule, show: Formatter) -> dict[str, str]:
    own = (limit for limit in rule.limits if limit.formula not in ("three-sigma", "baden-wuerttemberg"))
    return {names.CHECKS[limit.check]: limit_text(limit, show) for limit in own}


def of_instrument(precision: Precision, rule: Rule | None, show: Formatter) -> dict[str, str]:
    titles = (
        gettext_noop("Precision of a direction"),
        gettext_noop("Precision of a distance"),
        gettext_noop("Centring"),
    )
    texts = dict(zip(titles, precision_texts(precision, show.units.angle), strict=True))
    return texts | {gettext_noop("Tolerance rule"): names.rule_title(rule) if rule else ""}


def of_reduction(reduction: Reduction, show: Formatter) -> dict[str, str]:
    return {
        gettext_noop("Coordinate system"): f"EPSG:{reduction.epsg}" if reduction.epsg else "",
        gettext_noop("Grid factor"): short(reduction.grid_factor, 9),
        gettext_noop("Reduce to the ellipsoid"): yes_or_no(reduction.to_ellipsoid),
        gettext_noop("Mean height"): show.with_unit(show.length(reduction.mean_height), show.length_unit),
        gettext_noop("Geoid height"): show.with_unit(show.length(reduction.geoid_height), show.length_unit),
        gettext_noop("Refraction"): short(reduction.refraction),
        gettext_noop("Scale set in the instrument"): short(reduction.applied_factor, 9),
        gettext_noop("Already applied"): ", ".join(_(STEPS[step]) for step in reduction.applied),
    }


def of_recipe(options: Options) -> dict[str, str]:
    return {
        gettext_noop("Method"): _(names.METHODS[options.method] if options.method else _AUTOMATIC),
        gettext_noop("Route"): ", ".join(options.route),
        gettext_noop("Split of the ring"): options.schmid_split or "",
        gettext_noop("Weight of a traverse"): _(names.NODE_WEIGHTS[options.node_weights]),
        gettext_noop("Control points"): _(names.ROLES[options.control_role]),
        gettext_noop("Precision of weighted control"): f"{short(1000 * options.control_sd)} mm",
        gettext_noop("Robust search"): yes_or_no(options.robust),
        gettext_noop("Variance components as weights"): yes_or_no(options.reweight),
        **{ROLE_OF.format(point=name): _(names.ROLES[role]) for name, role in options.roles},
    }


def _of_exclusion(exclusion: Exclusion) -> tuple[str, str]:
    key = f"{names.KINDS[exclusion.kind]} {names.where(exclusion.at, 'zero')}"
    return key, _(_EXCLUDED).format(reason=exclusion.reason)


def of_options(options: Options, show: Formatter) -> dict[str, str]:
    return {
        **of_recipe(options),
        **of_instrument(options.precision, options.rule, show),
        **(of_limits(options.rule, show) if options.rule else {}),
        **of_reduction(options.reduction, show),
        **dict(map(_of_exclusion, options.exclusions)),
    }
