"""Settings in words, for a history and for the difference between two runs."""

from collections.abc import Mapping
from typing import NamedTuple

from traverses.engine.geometry import ARC_SECOND, GON
from traverses.engine.options import Options, Reduction
from traverses.engine.precision import Precision
from traverses.engine.rules import Limit, Rule
from traverses.engine.units import AngleUnit
from traverses.formats.formatting import Formatter, number, trimmed
from traverses.reports import names

STEPS = {
    "curvature": "curvature and refraction",
    "ellipsoid": "the reduction to the ellipsoid",
    "grid": "the grid's scale",
}


class Change(NamedTuple):
    what: str
    old: str
    new: str


def changes_between(old: Mapping[str, str], new: Mapping[str, str]) -> list[Change]:
    pairs = (Change(what, old.get(what, ""), new.get(what, "")) for what in {**old, **new})
    return [change for change in pairs if change.old != change.new]


def short(value: float | None, decimals: int = 3) -> str:
    return trimmed(number(value, decimals), 0)


def yes_or_no(value: bool) -> str:
    return "yes" if value else "no"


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
        root = {"root-of-angles": " · √angles", "root-of-sides": " · √sides"}.get(limit.formula, "")
        return f"{a}{root} + {b}" if root and limit.b else f"{a}{root}"
    if limit.formula == "constant":
        return f"{short(1000 * limit.a)} mm"
    terms = (f"{short(1000 * limit.a)} mm · √m", f"{short(1e6 * limit.b)} ppm", f"{short(1000 * limit.c)} mm")
    return " + ".join(term for term, value in zip(terms, (limit.a, limit.b, limit.c), strict=True) if value)


def of_limits(rule: Rule, show: Formatter) -> dict[str, str]:
    own = (limit for limit in rule.limits if limit.formula not in ("three-sigma", "baden-wuerttemberg"))
    return {names.CHECKS[limit.check]: limit_text(limit, show) for limit in own}


def of_instrument(precision: Precision, rule: Rule | None, show: Formatter) -> dict[str, str]:
    titles = ("Precision of a direction", "Precision of a distance", "Centring")
    texts = dict(zip(titles, precision_texts(precision, show.units.angle), strict=True))
    return texts | {"Tolerance rule": rule.title if rule else ""}


def of_reduction(reduction: Reduction, show: Formatter) -> dict[str, str]:
    return {
        "Coordinate system": f"EPSG:{reduction.epsg}" if reduction.epsg else "",
        "Grid factor": short(reduction.grid_factor, 9),
        "Reduce to the ellipsoid": yes_or_no(reduction.to_ellipsoid),
        "Mean height": show.with_unit(show.length(reduction.mean_height), show.length_unit),
        "Geoid height": show.with_unit(show.length(reduction.geoid_height), show.length_unit),
        "Refraction": short(reduction.refraction),
        "Scale set in the instrument": short(reduction.applied_factor, 9),
        "Already applied": ", ".join(STEPS[step] for step in reduction.applied),
    }


def of_recipe(options: Options) -> dict[str, str]:
    return {
        "Method": names.METHODS[options.method] if options.method else "Chosen from the data",
        "Route": ", ".join(options.route),
        "Split of the ring": options.schmid_split or "",
        "Weight of a traverse": names.NODE_WEIGHTS[options.node_weights],
        "Control points": names.ROLES[options.control_role],
        "Precision of weighted control": f"{short(1000 * options.control_sd)} mm",
        "Robust search": yes_or_no(options.robust),
        "Variance components as weights": yes_or_no(options.reweight),
        **{f"Role of {name}": names.ROLES[role] for name, role in options.roles},
    }


def of_options(options: Options, show: Formatter) -> dict[str, str]:
    return {
        **of_recipe(options),
        **of_instrument(options.precision, options.rule, show),
        **(of_limits(options.rule, show) if options.rule else {}),
        **of_reduction(options.reduction, show),
        **{f"{names.KINDS[e.kind]} {names.where(e.at)}": f"excluded: {e.reason}" for e in options.exclusions},
    }
