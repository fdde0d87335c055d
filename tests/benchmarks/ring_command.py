"""`surveyweb compute` on a ring of 20 sides, as a whole process."""

import tempfile
from pathlib import Path

from tests.benchmarks.measuring import Figure, run_surveyweb
from tests.simulation import traverse


def measure():
    with tempfile.TemporaryDirectory() as folder:
        files = traverse("ring", 20).write(Path(folder))
        process = run_surveyweb("compute", *files, "--tolerance", "de-bw-2", repeats=9)
    assert b"Ring" in process.output
    yield Figure("Wall time, median of 9", process.seconds, "s", at_most=0.4)
    yield Figure("Peak memory", process.megabytes, "MB", decimals=0)
