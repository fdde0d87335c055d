"""20 users read, edit and compute for 30 s over loopback, each with a pause of up to 2 s between two steps.

Four share each project. A step's time includes the page that it redirects to.
"""

import random
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from http.client import HTTPException

from tests import postgresql
from tests.benchmarks.measuring import Figure
from tests.operations.installation import Installation, files_of
from tests.simulation import town, traverse

USERS, PER_PROJECT, SECONDS, LONGEST_PAUSE = 20, 4, 30, 2.0


def sites():
    """Yield a name and an installation, on each database that is installed. Both wait for the disk."""
    for name, database in (("SQLite", nullcontext()), ("PostgreSQL", postgresql.cluster(settings=()))):
        if name == "PostgreSQL" and not postgresql.programs():
            print("  PostgreSQL is not installed, and is left out")
            continue
        with database as cluster, tempfile.TemporaryDirectory() as folder, Installation(folder, cluster) as site:
            yield name, site.staff(USERS)


class Surveyor:
    def __init__(self, site, number, result):
        self.visitor, self.result, self.chance = site.visitor(number), result, random.Random(number)
        self.project, self.set, self.row, self.distance = site.sql(
            "SELECT project_id, held.id, sight.id, distance FROM traverses_sight sight "
            "JOIN traverses_observationset held ON held.id = sight.observation_set_id "
            "JOIN traverses_computation_sets used ON used.observationset_id = held.id "
            f"WHERE computation_id = {result.split('/')[2]} AND distance > 0 ORDER BY sight.id"
        )[number % PER_PROJECT]
        self.times, self.errors, self.edits = [], 0, 0

    def read(self):
        project = f"/projects/{self.project}/"
        pages = ("/", "/projects/", project, f"{project}history/", f"/sets/{self.set}/", self.result, self.result)
        self.visitor.get(self.chance.choice((*pages, f"{self.result}runs/1/map.json")))

    def edit(self):
        seen, value = f"{self.distance:.4f}".removesuffix("0"), round(self.distance + 0.0001, 4)
        path = f"/sets/{self.set}/rows/{self.row}/"
        if "Not saved" in self.visitor.submit(path, field="distance", seen=seen, value=f"{value:.4f}")[1]:
            raise HTTPException("The edit was refused")
        self.distance, self.edits = value, self.edits + 1

    def compute(self):
        self.visitor.post(f"{self.result}run/")

    def work(self, until):
        self.times, self.errors = [], 0
        while time.sleep(self.chance.uniform(0, LONGEST_PAUSE)) or time.monotonic() < until:
            [step], start = self.chance.choices((self.read, self.edit, self.compute), (7, 2, 1)), time.perf_counter()
            try:
                step()
            except (OSError, HTTPException):
                self.errors += 1
            self.times.append(1000 * (time.perf_counter() - start))


def measure():
    for name, site in sites():
        first = site.serve(SURVEYWEB_LOG_LEVEL="warning")
        rings = (files_of(traverse("ring", 20, seed=seed)) for seed in range(USERS // PER_PROJECT))
        results = [first.upload(first.new_project(), ring, action="compute") for ring in rings]
        users = [Surveyor(site, number, results[number // PER_PROJECT]) for number in range(USERS)]
        yield from _round(name, site, users, None)
        first.upload(first.new_project("Town"), files_of(town(38)), action="compute")
        [(large,)] = site.sql("SELECT MAX(id) FROM traverses_project")
        yield from _round(f"{name}, large runs", site, users, large)


def _round(title, site, users, large):
    until = time.monotonic() + SECONDS
    with ThreadPoolExecutor(USERS) as pool:
        working = [pool.submit(user.work, until) for user in users]
        if large:
            _keep_running(site, large, until)
        for one in working:
            one.result()
    site.finish_jobs()
    times = [one for user in users for one in user.times]
    stored = dict(site.sql("SELECT id, distance FROM traverses_sight WHERE recorded <> '{}'"))
    lost = sum(abs(stored.get(user.row, 0) - user.distance) > 1e-7 for user in users if user.edits)
    lost += abs(sum(user.edits for user in users) - site.count("event", "action = 'changed'"))
    errors = sum(user.errors for user in users) + site.count("job", "status <> 'done'")
    yield Figure(f"{title}: steps a second", len(times) / SECONDS, "", decimals=0)
    yield Figure(f"{title}: median", statistics.median(times), "ms", decimals=0)
    yield Figure(f"{title}: 95th percentile", statistics.quantiles(times, n=20)[-1], "ms", at_most=300, decimals=0)
    yield Figure(f"{title}: errors", errors, "", at_most=0, decimals=0)
    yield Figure(f"{title}: lost writes", lost, "", at_most=0, decimals=0)


def _keep_running(site, project, until):
    """The town of 10,001 points is imported, and then computed again whenever it is done."""
    while time.monotonic() < until:
        if not site.count("job", "status IN ('queued', 'running')"):
            [(computation,)] = site.sql(f"SELECT id FROM traverses_computation WHERE project_id = {project}")
            site.visitor(0).post(f"/computations/{computation}/run/")
        time.sleep(0.2)
