"""The points that hang on one other point alone, so that no second route checks them."""

from collections import defaultdict

from traverses.engine.result import Result


def side_points(result: Result) -> set[str]:
    """The classical methods call them side shots. Least squares adjusts them like any other point."""
    found = {point.name for point in result.points if point.role == "side shot"}
    if not result.adjustment:
        return found
    neighbours = defaultdict(set)
    for station, *targets in (one.at for one in result.observations if one.excluded is None):
        neighbours[station].update(targets or [""])
        for target in targets:
            neighbours[target].add(station)
    return found | {point.name for point in result.points if not point.fixed and len(neighbours[point.name]) < 2}
