"""What the engine's terms are called for people."""

from traverses.engine.options import Method, NodeWeights

METHODS: dict[Method, str] = {
    "compass": "Compass rule",
    "transit": "Transit rule",
    "crandall": "Crandall",
    "leemann": "Leemann",
    "schmid": "Schmid",
    "node": "Node network",
}
NODE_WEIGHTS: dict[NodeWeights, str] = {"length": "1/length", "length-squared": "1/length²", "equal": "equal"}
VERDICTS = {"pass": "Pass", "fail": "Fail", "unchecked": "Unchecked"}
CHECKS = {
    "angular": "Angular misclosure",
    "longitudinal": "Longitudinal misclosure",
    "lateral": "Lateral misclosure",
    "linear": "Linear misclosure",
    "ratio": "Closure ratio",
}
KINDS = {
    "angle": "Angle",
    "bearing": "Bearing",
    "direction": "Direction",
    "distance": "Distance",
    "slope_distance": "Slope distance",
    "zenith": "Zenith angle",
}
FORMS = {
    "connected": "Connected traverse",
    "one-sided": "One-sided traverse",
    "unoriented": "Unoriented traverse",
    "open": "Open traverse",
    "free": "Free traverse",
    "ring": "Ring",
}
