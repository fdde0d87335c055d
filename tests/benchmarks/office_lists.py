"""The project list and the review queue of an office with 2,000 projects and 20,000 runs, from `surveyweb serve`."""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time

from tests.benchmarks.measuring import Figure
from tests.serving import Visitor, serving

PAGES = {
    "Project list": "/projects/",
    "Project list, failed ones, searched": "/projects/?status=fail&q=lane",
    "Queue of 2,000 waiting runs": "/reviews/",
    "Home page": "/",
}


def fill():
    """Lists never read a run's content, so these runs have none."""
    import django

    django.setup()
    from traverses.models import Computation, Office, Project, Review, Run, User

    office, user, chance = Office.objects.get(), User.objects.get(), random.Random(1)
    projects = Project.objects.bulk_create(Project(office=office, name=f"Lane {n}") for n in range(2000))
    verdicts = ("pass", "pass", "fail", "unchecked")
    computations = Computation.objects.bulk_create(
        Computation(project=project, name=name, latest_verdict=chance.choice(verdicts))
        for project in projects
        for name in ("Ring", "Network")
    )
    shared = {"method": "compass", "size": 20, "project_revision": 0, "made_by": user}
    runs = Run.objects.bulk_create(
        Run(computation=one, number=number, verdict=one.latest_verdict, tolerance_used=2 * chance.random(), **shared)
        for one in computations
        for number in range(1, 6)
    )
    Review.objects.bulk_create(
        Review(
            office=office, run=run, submitted_by=user, decided_by=user, status="approved" if index % 10 else "submitted"
        )
        for index, run in enumerate(runs)
    )


def measure():
    with tempfile.TemporaryDirectory() as folder, serving(folder) as address:
        visitor = Visitor(address)
        visitor.set_up()
        environment = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
        environment |= {"SURVEYWEB_DATA_DIR": folder, "DJANGO_SETTINGS_MODULE": "surveyweb.settings"}
        subprocess.run([sys.executable, "-m", __name__], env=environment, check=True)
        for title, url in PAGES.items():
            times = []
            for _ in range(21):
                start = time.perf_counter()
                assert "Lane " in visitor.get(url)
                times.append(1000 * (time.perf_counter() - start))
            yield Figure(f"{title}, median of 21", statistics.median(times), "ms", at_most=150, decimals=0)


if __name__ == "__main__":
    fill()
