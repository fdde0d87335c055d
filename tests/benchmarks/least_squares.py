"""Least squares on simulated towns, from CSV to JSON with all statistics, as whole processes."""

import json
import math
import shutil
import tempfile
import time
from pathlib import Path

from scipy.sparse.linalg import splu

from tests.benchmarks.measuring import Figure, run_process, run_surveyweb
from tests.simulation import town
from traverses.engine.compute import compute
from traverses.engine.least_squares.network import build_network
from traverses.engine.least_squares.starting.start import starting_estimate
from traverses.engine.least_squares.system import System
from traverses.engine.observations import single_observations
from traverses.engine.options import Options
from traverses.engine.precision import Precision
from traverses.formats.gama.writer import write

# Size of the town, runs, and the most seconds and megabytes.
TOWNS = ((20, 5, 1.5, None), (38, 3, 4, 400), (120, 1, 45, 2500))
# Gama holds the whole matrix: 10,001 points take minutes and 10 GB.
GAMA_UP_TO = 3000
OPTIONS = Options(method="least-squares", precision=Precision(distance_ppm=0))


def measure():
    seconds = []
    for size, repeats, most_seconds, most_megabytes in TOWNS:
        simulation = town(size)
        label = f"{len(simulation.truth):,} points"
        with tempfile.TemporaryDirectory() as folder:
            files = simulation.write(Path(folder))
            precision = "--sd-direction", "1mgon", "--sd-distance", "3mm"
            process = run_surveyweb("compute", *files, *precision, "--json", repeats=repeats)
        seconds.append(process.seconds)
        yield Figure(f"{label}: wall time, median of {repeats}", process.seconds, "s", at_most=most_seconds)
        yield Figure(f"{label}: CPU time", process.cpu_seconds, "s")
        yield Figure(f"{label}: peak memory", process.megabytes, "MB", at_most=most_megabytes, decimals=0)
        yield Figure(f"{label}: RMS from the true places", _error(process.output, simulation), "mm", decimals=1)
        yield Figure(f"{label}: one SuperLU factorization", _superlu(simulation.survey), "s")
        if len(simulation.truth) <= GAMA_UP_TO and (gama := _gama(simulation.survey)):
            yield Figure(f"{label}: gama-local, given a start", gama.seconds, "s")
            yield Figure(f"{label}: gama-local's peak memory", gama.megabytes, "MB", decimals=0)
    yield Figure("The largest town over the one before", seconds[-1] / seconds[-2], "×", at_most=12, decimals=1)


def _error(output, simulation):
    document = json.loads(output)
    assert document["method"] == "least-squares"
    assert len(document["points"]) == len(simulation.truth)
    errors = [
        math.dist((p["east"], p["north"]), simulation.truth[p["name"]]) for p in document["points"] if not p["fixed"]
    ]
    return 1000 * math.hypot(*errors) / math.sqrt(len(errors))


def _superlu(survey):
    """With the ordering and pivoting that suit a symmetric positive definite matrix."""
    network = build_network(survey, single_observations(survey, OPTIONS).observations)
    normal = System(network, starting_estimate(network).estimate, OPTIONS.precision).normal.tocsc()
    start = time.perf_counter()
    splu(normal, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return time.perf_counter() - start


def _gama(survey):
    if not (program := shutil.which("gama-local")):
        return None
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "town.gkf")
        file.write_bytes(write(survey, OPTIONS, compute(survey, OPTIONS)))
        return run_process(program, file, "--algorithm", "envelope", "--cov-band", 0, "--xml", Path(folder, "town.xml"))
