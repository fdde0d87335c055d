"""Large field books through `surveyweb serve` and its worker, from the upload on."""

import time

from tests.benchmarks.load import sites
from tests.benchmarks.measuring import Figure
from tests.operations.installation import files_of
from tests.simulation import town


def measure():
    medium, large = town(80), town(120)
    for name, site in sites():
        visitor = site.serve(SURVEYWEB_LOG_LEVEL="warning")
        importing, files = visitor.new_project(), files_of(medium)
        start = time.perf_counter()
        visitor.upload(importing, files, action="import")
        site.finish_jobs()
        seconds = time.perf_counter() - start
        assert site.count("sight") == len(medium.sights) >= 100_000
        yield Figure(f"{name}: {len(medium.sights):,} sights stored", seconds, "s", at_most=10, decimals=1)
        yield from _to_result(name, site, visitor, large)


def _to_result(name, site, visitor, simulation):
    importing, files = visitor.new_project(), files_of(simulation)
    start = time.perf_counter()
    job = visitor.upload(importing, files, action="compute")
    site.finish_jobs(1800)
    assert "Least squares" in visitor.get(job)
    assert site.count("run") == 1
    yield Figure(
        f"{name}: {len(simulation.truth):,} points to the result", time.perf_counter() - start, "s", decimals=0
    )
    [(computation,)] = site.sql("SELECT computation_id FROM traverses_run")
    page = f"/computations/{computation}/"
    for title, path in (("that page again", page), ("its map", f"{page}runs/1/map.json")):
        start = time.perf_counter()
        visitor.get(path)
        yield Figure(f"{name}: {title}", time.perf_counter() - start, "s")
