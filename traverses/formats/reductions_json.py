"""The reductions and heights of a result, in the public JSON form."""

from typing import Any

from traverses.engine.geometry import GON
from traverses.engine.heights.working import HeightLeg
from traverses.engine.reducing.working import MeanSight, ReducedSight
from traverses.engine.survey import ANGULAR_KINDS

Document = dict[str, Any]


def gon(angle: float | None) -> float | None:
    return None if angle is None else angle / GON


def _fields(record: MeanSight | ReducedSight, *angles: str) -> Document:
    document = record._asdict()
    document["line"] = document.pop("origin").line
    for name in angles:
        document[name] = gon(document[name])
    return document


def mean_sight(mean: MeanSight) -> Document:
    angles = ("direction", "collimation", "direction_spread", "zenith", "index_error", "zenith_spread")
    doubtful = [
        {"kind": one.kind, "line": one.origin.line, "gap": gon(one.gap) if one.kind in ANGULAR_KINDS else one.gap}
        for one in mean.doubtful
    ]
    return _fields(mean, *angles) | {"doubtful": doubtful}


def reduced_sight(steps: ReducedSight) -> Document:
    return _fields(steps, "zenith", "arc_to_chord")


def height_leg(leg: HeightLeg) -> Document:
    return {
        "at": leg[:2],
        "height_line": leg.line or None,
        "length": leg.length,
        "forward": leg.forward,
        "backward": leg.backward,
        "mean": leg.mean,
        "sd": leg.sd,
        "correction": leg.correction,
        "height": leg.height,
        "line": leg.origin.line,
    }
