"""The result page of a ring of 20 sides, fetched from `surveyweb serve`."""

import statistics
import tempfile
import time

from tests.benchmarks.measuring import Figure
from tests.serving import Visitor, serving
from tests.simulation import traverse


def measure():
    ring = traverse("ring", 20)
    with tempfile.TemporaryDirectory() as folder, serving(folder) as address:
        visitor = Visitor(address)
        visitor.set_up()
        page = visitor.compute(ring.control_csv() + "\n" + ring.field_book_csv())
        for title, url in (("Page", page), ("Its map", f"{page}runs/1/map.json")):
            times = []
            for _ in range(31):
                start = time.perf_counter()
                assert "misclosure" in visitor.get(url)
                times.append(1000 * (time.perf_counter() - start))
            yield Figure(f"{title}, median of 31", statistics.median(times), "ms", at_most=100, decimals=0)
