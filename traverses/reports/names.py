"""What the engine's terms are called for people. The tables are in English: translate a name where it is shown."""

from traverses.engine.checks import Check
from traverses.engine.options import Method, NodeWeights
from traverses.engine.result import PointRole
from traverses.engine.rules import Rule
from traverses.language import gettext as _
from traverses.language import gettext_noop, pgettext

METHODS: dict[Method, str] = {
    "compass": gettext_noop("Compass rule"),
    "transit": gettext_noop("Transit rule"),
    "crandall": gettext_noop("Crandall"),
    "leemann": gettext_noop("Leemann"),
    "schmid": gettext_noop("Schmid"),
    "node": gettext_noop("Node network"),
    "least-squares": gettext_noop("Least squares"),
}
NODE_WEIGHTS: dict[NodeWeights, str] = {
    "length": gettext_noop("1/length"),
    "length-squared": gettext_noop("1/length²"),
    "equal": gettext_noop("equal"),
}
VERDICTS = {"pass": gettext_noop("Pass"), "fail": gettext_noop("Fail"), "unchecked": gettext_noop("Unchecked")}
CHECKS = {
    "angular": gettext_noop("Angular misclosure"),
    "longitudinal": gettext_noop("Longitudinal misclosure"),
    "lateral": gettext_noop("Lateral misclosure"),
    "linear": gettext_noop("Linear misclosure"),
    "ratio": gettext_noop("Closure ratio"),
    "height": gettext_noop("Height misclosure"),
    "position_error": gettext_noop("Position error"),
    "major_semi_axis": gettext_noop("Major semi-axis"),
    "external_reliability": gettext_noop("External reliability"),
    "relative_ellipse": gettext_noop("Relative 95 % ellipse"),
    "normalized_residual": gettext_noop("Largest normalized residual"),
    "redundancy": gettext_noop("Redundancy"),
    "determination": gettext_noop("Undetermined points"),
}
CHECKS_IN_A_SENTENCE = {
    "angular": gettext_noop("angular misclosure"),
    "longitudinal": gettext_noop("longitudinal misclosure"),
    "lateral": gettext_noop("lateral misclosure"),
    "linear": gettext_noop("linear misclosure"),
    "ratio": gettext_noop("closure ratio"),
    "height": gettext_noop("height misclosure"),
    "position_error": gettext_noop("position error"),
    "major_semi_axis": gettext_noop("major semi-axis"),
    "external_reliability": gettext_noop("external reliability"),
    "relative_ellipse": gettext_noop("relative 95 % ellipse"),
    "normalized_residual": gettext_noop("largest normalized residual"),
    "redundancy": gettext_noop("redundancy"),
    "determination": gettext_noop("undetermined points"),
}
KINDS = {
    "angle": gettext_noop("Angle"),
    "bearing": gettext_noop("Bearing"),
    "direction": gettext_noop("Direction"),
    "distance": gettext_noop("Distance"),
    "slope_distance": gettext_noop("Slope distance"),
    "zenith": gettext_noop("Zenith angle"),
    "azimuth": gettext_noop("Azimuth"),
    "height_difference": gettext_noop("Height difference"),
    "east": gettext_noop("East"),
    "north": gettext_noop("North"),
    "height": gettext_noop("Height"),
    "vector_east": gettext_noop("Vector east"),
    "vector_north": gettext_noop("Vector north"),
    "vector_up": gettext_noop("Vector up"),
}
KINDS_IN_A_SENTENCE = {
    "angle": gettext_noop("angle"),
    "bearing": gettext_noop("bearing"),
    "direction": gettext_noop("direction"),
    "distance": gettext_noop("distance"),
    "slope_distance": gettext_noop("slope distance"),
    "zenith": gettext_noop("zenith angle"),
    "azimuth": gettext_noop("azimuth"),
    "height_difference": gettext_noop("height difference"),
    "east": gettext_noop("east"),
    "north": gettext_noop("north"),
    "height": gettext_noop("height"),
    "vector_east": gettext_noop("vector east"),
    "vector_north": gettext_noop("vector north"),
    "vector_up": gettext_noop("vector up"),
}
FORMS = {
    "connected": gettext_noop("Connected traverse"),
    "one-sided": gettext_noop("One-sided traverse"),
    "unoriented": gettext_noop("Unoriented traverse"),
    "open": gettext_noop("Open traverse"),
    "free": gettext_noop("Free traverse"),
    "ring": gettext_noop("Ring"),
}
ROLES = {
    "fixed": gettext_noop("Fixed"),
    "weighted": gettext_noop("Weighted"),
    "free": gettext_noop("Free datum"),
    "check": gettext_noop("Check point"),
    "new": gettext_noop("New point"),
}


def point_role(role: PointRole) -> str:
    match role:
        case "control":
            return pgettext("role", "control")
        case "station":
            return pgettext("role", "station")
        case "node":
            return pgettext("role", "node")
        case "side shot":
            return pgettext("role", "side shot")
        case _:
            return given_role(role)


def given_role(role: str) -> str:
    """What a point is meant to be before it is computed."""
    return {
        "fixed": pgettext("role", "fixed"),
        "weighted": pgettext("role", "weighted"),
        "free": pgettext("role", "free"),
        "datum": pgettext("role", "datum"),
        "check": pgettext("role", "check"),
        "new": pgettext("role", "new"),
        "listed": pgettext("role", "listed"),
        "unused": pgettext("role", "unused"),
    }.get(role, role)


def short_form(form: str) -> str:
    return {
        "connected": pgettext("traverse", "connected"),
        "one-sided": pgettext("traverse", "one-sided"),
        "unoriented": pgettext("traverse", "unoriented"),
        "open": pgettext("traverse", "open"),
        "free": pgettext("traverse", "free"),
        "ring": pgettext("traverse", "ring"),
    }[form]


def subject(check: Check) -> str:
    """A point may be called "network" too, but its checks have values."""
    is_network = check.subject == "network" and (check.value is None or check.name == "normalized_residual")
    return _("network") if is_network else check.subject


def where(at: tuple[str, ...], zero: str = "") -> str:
    """An angle as 2 (1 → 3), anything else as 1–2. `zero` stands for the circle's zero in a text that stays English."""
    if len(at) != 3:
        return "–".join(at)
    back, forward = (name or zero or _("zero") for name in at[1:])
    return f"{at[0]} ({back} → {forward})"


def observation(kind: str, at: tuple[str, ...]) -> str:
    return f"{_(KINDS[kind])} {where(at)}"


def _of_rule(rule: Rule, words: str) -> str:
    """An office's own rule is shown as it was typed."""
    return words if rule.id.startswith("office-") else _(words)


def rule_title(rule: Rule) -> str:
    return _of_rule(rule, rule.title)


def rule_source(rule: Rule) -> str:
    return _of_rule(rule, rule.source)


def rule_note(rule: Rule) -> str:
    return _of_rule(rule, rule.note)
