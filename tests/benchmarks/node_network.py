"""The node method on a town of 10,001 points, from CSV to JSON, as a whole process."""

import json
import math
import tempfile
from pathlib import Path

from tests.benchmarks.measuring import Figure, run_surveyweb
from tests.simulation import town


def measure():
    simulation = town(38)
    with tempfile.TemporaryDirectory() as folder:
        process = run_surveyweb("compute", *simulation.write(Path(folder)), "--method", "node", "--json")
    points = json.loads(process.output)["points"]
    assert len(points) == 10_001
    errors = [math.dist((p["east"], p["north"]), simulation.truth[p["name"]]) for p in points if not p["fixed"]]
    yield Figure("Wall time, median of 5", process.seconds, "s", at_most=3)
    yield Figure("Peak memory", process.megabytes, "MB", decimals=0)
    yield Figure("RMS distance from the true places", 1000 * math.hypot(*errors) / len(errors) ** 0.5, "mm", decimals=1)
