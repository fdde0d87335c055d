"""The plan that a simulated survey follows."""

from traverses.engine.planning import PlannedPoint, PlannedSight


def plan_of(simulation):
    points = [PlannedPoint(name, *place, name in simulation.control) for name, place in simulation.truth.items()]
    return points, [PlannedSight(*sight[:2], distance=sight.distance is not None) for sight in simulation.sights]
