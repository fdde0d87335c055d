"""One click on the map of a plan of 207 stations, until `surveyweb serve` has answered with the new prediction."""

import statistics
import tempfile
import time

from tests.benchmarks.measuring import Figure
from tests.serving import Visitor, serving
from tests.simulation import town
from tests.simulation.plans import plan_of


def measure():
    simulation = town(6)
    points, sights = plan_of(simulation)
    with tempfile.TemporaryDirectory() as folder, serving(folder) as address:
        visitor = Visitor(address)
        visitor.set_up()
        plan = visitor.post(f"{visitor.compute(simulation.control_csv())}plans/new/")
        stations = [point for point in points if not point.fixed]
        for name, east, north, _ in stations:
            visitor.post(plan, action="point", name=name, east=f"{east:.1f}", north=f"{north:.1f}")
        for sight in sights:
            if not sight.distance or sight.station < sight.target:
                kind = {"measure": "both", "both_ways": "on"} if sight.distance else {"measure": "direction"}
                visitor.post(plan, action="sight", station=sight.station, target=sight.target, **kind)
        assert "Predicted for" in visitor.get(plan)
        times = []
        for name, east, north, _ in stations[:21]:
            start = time.perf_counter()
            visitor.post(plan, action="click", tool="move", current=name, east=east + 3, north=north - 2)
            times.append(1000 * (time.perf_counter() - start))
        yield Figure("Moving a station, median of 21", statistics.median(times), "ms", at_most=300, decimals=0)
