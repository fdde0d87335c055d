"""Predicting a planned town of 225 points, and advising on it, in a running process."""

import statistics
import time

from tests.benchmarks.measuring import Figure
from tests.simulation import town
from tests.simulation.plans import plan_of
from traverses.engine.planning import advise, predict
from traverses.engine.precision import Precision
from traverses.engine.rules import RULES


def _milliseconds(repeats, function, *arguments):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function(*arguments)
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times)


def measure():
    plan = *plan_of(town(6)), Precision()
    assert len(predict(*plan, None).points) == 207
    for name in ("at-vermv-2016", "ch-tvav-ts2", "de-bw-2"):
        # The page needs the rest of its 300 ms.
        yield Figure(f"Prediction under {name}", _milliseconds(15, predict, *plan, RULES[name]), "ms", 100, decimals=0)
    for reach in (300, 5000):
        milliseconds = _milliseconds(3, advise, *plan, RULES["de-bw-2"], reach)
        yield Figure(f"Advice within {reach} m", milliseconds, "ms", decimals=0)
