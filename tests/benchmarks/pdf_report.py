"""The PDF report of a town adjusted by least squares, from the result to the bytes."""

import time

from tests.benchmarks.measuring import Figure
from tests.engine.support import STATED, adjust
from tests.exports.support import report_of
from tests.simulation import town
from traverses.reports.exports import export


def measure():
    for size, target in ((13, 5), (38, None)):
        result = adjust(town(size).survey, "least-squares", rule="statistical", precision=STATED)
        start = time.process_time()
        written = export("pdf", report_of(result))
        seconds = time.process_time() - start
        yield Figure(f"CPU time, {len(result.points):,} points", seconds, "s", at_most=target)
        yield Figure(f"Size, {len(result.points):,} points", len(written) / 1e6, "MB", decimals=1)
