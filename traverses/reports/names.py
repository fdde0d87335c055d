"""What the engine's terms are called for people."""

from traverses.engine.options import Method, NodeWeights

METHODS: dict[Method, str] = {
    "compass": "Compass rule",
    "transit": "Transit rule",
    "crandall": "Crandall",
    "leemann": "Leemann",
    "schmid": "Schmid",
    "node": "Node network",
    "least-squares": "Least squares",
}
NODE_WEIGHTS: dict[NodeWeights, str] = {"length": "1/length", "length-squared": "1/length²", "equal": "equal"}
VERDICTS = {"pass": "Pass", "fail": "Fail", "unchecked": "Unchecked"}
CHECKS = {
    "angular": "Angular misclosure",
    "longitudinal": "Longitudinal misclosure",
    "lateral": "Lateral misclosure",
    "linear": "Linear misclosure",
    "ratio": "Closure ratio",
    "height": "Height misclosure",
    "position_error": "Position error",
    "major_semi_axis": "Major semi-axis",
    "external_reliability": "External reliability",
    "relative_ellipse": "Relative 95 % ellipse",
    "normalized_residual": "Largest normalized residual",
    "redundancy": "Redundancy",
    "determination": "Undetermined points",
}
KINDS = {
    "angle": "Angle",
    "bearing": "Bearing",
    "direction": "Direction",
    "distance": "Distance",
    "slope_distance": "Slope distance",
    "zenith": "Zenith angle",
    "azimuth": "Azimuth",
    "height_difference": "Height difference",
    "east": "East",
    "north": "North",
    "height": "Height",
    "vector_east": "Vector east",
    "vector_north": "Vector north",
    "vector_up": "Vector up",
}
FORMS = {
    "connected": "Connected traverse",
    "one-sided": "One-sided traverse",
    "unoriented": "Unoriented traverse",
    "open": "Open traverse",
    "free": "Free traverse",
    "ring": "Ring",
}
ROLES = {
    "fixed": "Fixed",
    "weighted": "Weighted",
    "free": "Free datum",
    "check": "Check point",
    "new": "New point",
}


def where(at: tuple[str, ...]) -> str:
    """An angle as 2 (1 → 3), anything else as 1–2."""
    return f"{at[0]} ({at[1] or 'zero'} → {at[2] or 'zero'})" if len(at) == 3 else "–".join(at)
