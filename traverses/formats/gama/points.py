"""The points of a Gama network, which may be declared piece by piece."""

from xml.etree.ElementTree import Element

from traverses.engine.problems import Origin
from traverses.engine.survey import Point, Role
from traverses.engine.units import from_axes
from traverses.formats.gama.values import Fault, name, optional


def declare(points: dict[str, Point], element: Element, origin: Origin, axes: str, *, observed: bool = False) -> None:
    """A later declaration completes or replaces an earlier one. Observed coordinates only fill gaps."""
    point_name = name(element, "id")
    x, y, z = optional(element, "x"), optional(element, "y"), optional(element, "z")
    if (x is None) != (y is None):
        raise Fault("gama_attribute_missing", element, "x" if x is None else "y")
    earlier = points.get(point_name) or Point(point_name, None, None, None, origin, "unused")
    east, north, height = earlier.east, earlier.north, earlier.height
    if x is not None and y is not None and not (observed and east is not None):
        east, north = from_axes(x, y, axes)
    if z is not None and not (observed and height is not None):
        height = z
    fix, adj = _letters(element, "fix").lower(), _letters(element, "adj")
    role = _role(earlier.role, "x" in fix, "X" in adj, "x" in adj)
    height_role = _role(earlier.role_in_height, "z" in fix, "Z" in adj, "z" in adj)
    points[point_name] = Point(
        point_name, east, north, height, earlier.origin, role, None if height_role == role else height_role
    )


def _letters(element: Element, attribute: str) -> str:
    letters = element.get(attribute, "").strip()
    if letters.lower() not in ("", "xy", "xyz", "z") or (attribute == "adj" and letters[:2] in ("xY", "Xy")):
        raise Fault("gama_value_unknown", element, attribute)
    return letters


def _role(earlier: Role, fixed: bool, datum: bool, adjusted: bool) -> Role:
    return "fixed" if fixed else "free" if datum else "new" if adjusted else earlier
