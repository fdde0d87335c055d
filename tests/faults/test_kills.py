"""What was acknowledged survives a killed process, and what was half done never shows."""

import pytest

from tests.faults.support import QUICK_TO_NOTICE, network, queued_run, refusal_of, small_run
from tests.operations.installation import files_of, wait_for
from tests.serving import Visitor, address_of


def bytes_written(site):
    """Whether they are committed or not."""
    if site.url:
        return site.sql("SELECT pg_relation_size('traverses_sight')")[0][0]
    return site.file.with_name(f"{site.file.name}-wal").stat().st_size


def test_the_server_is_killed_during_an_import(site):
    visitor, town = site.serve(), network(60)
    result, importing = small_run(visitor), visitor.new_project()
    before = [site.count(model) for model in ("sight", "station", "sourcefile", "observationset")]
    job = visitor.upload(importing, files_of(town), action="import")
    # The rows take more than twice the room of the file, which is stored twice before them.
    size = len(town.field_book_csv())
    wait_for(lambda: site.job(job)[1] == "storing" and bytes_written(site) > (size / 4 if site.url else 2 * size))
    site.kill(site.server)
    assert site.job(job) == ("running", "storing", 1)
    assert [site.count(model) for model in ("sight", "station", "sourcefile", "observationset")] == before

    visitor = site.serve(**QUICK_TO_NOTICE)
    assert "misclosure" in visitor.get(result)
    site.finish_jobs()
    assert site.job(job)[::2] == ("done", 2)
    assert site.count("sight") == before[0] + len(town.sights)
    assert site.count("sourcefile") == before[2] + 2


def test_a_worker_is_killed_during_a_run(site):
    visitor = site.serve("--no-worker", **QUICK_TO_NOTICE)
    job, worker = queued_run(visitor), site.start("worker")
    wait_for(lambda: site.job(job)[1] == "computing")
    # The worker alone: the process that computes must notice, and end too.
    worker.kill()
    assert worker.stdout.read() == ""
    assert (site.job(job)[0], site.count("run")) == ("running", 0)
    wait_for(lambda: "Waiting for a worker" in visitor.get(job))

    site.start("worker"), site.start("worker")
    site.finish_jobs()
    assert site.job(job)[::2] == ("done", 2)
    assert (site.count("run"), site.count("runcontent"), site.count("event", "action = 'ran'")) == (1, 1, 1)
    assert "Least squares" in visitor.get(job)


@pytest.mark.thorough
def test_a_job_that_loses_two_workers_fails_and_a_stopped_worker_hands_its_job_back(install):
    site = install()
    visitor = site.serve("--no-worker", SURVEYWEB_JOB_SILENCE=2)
    job, worker = queued_run(visitor), site.start("worker")
    wait_for(lambda: site.job(job)[0] == "running")
    site.kill(worker)
    wait_for(lambda: "Waiting for a worker" in visitor.get(job))
    worker = site.start("worker")
    wait_for(lambda: site.job(job)[0] == "running")
    site.kill(worker)
    wait_for(lambda: "stopped twice" in visitor.get(job))

    visitor.post(job, action="again")
    worker = site.start("worker")
    wait_for(lambda: site.job(job)[0] == "running")
    worker.terminate()
    assert worker.wait(30) == 0
    assert (site.job(job)[0], site.count("run")) in (("queued", 0), ("done", 1))


@pytest.mark.thorough
def test_the_database_goes_away_and_comes_back(install, cluster):
    site = install("postgresql")
    visitor = site.serve(**QUICK_TO_NOTICE)
    result = small_run(visitor)
    cluster.stop()
    try:
        assert refusal_of(lambda: Visitor(site.address).get("/health/")) == (503, '{"status": "no database"}')
        status, text = refusal_of(lambda: visitor.get(result))
    finally:
        cluster.start()
    assert status == 503
    assert "was not saved" in text
    assert "misclosure" in visitor.get(result)
    job = queued_run(visitor)
    site.finish_jobs()
    assert site.job(job)[0] == "done"


@pytest.mark.thorough
def test_servers_that_start_at_once_migrate_once(install, site):
    site = install("postgresql" if site.url else "sqlite", empty=True)
    servers = [site.start("serve", "--port", "0", "--no-worker", SURVEYWEB_SECRET_KEY="") for _ in range(3)]
    assert len(set(map(address_of, servers))) == 3
    applied = site.sql("SELECT app, name FROM django_migrations")
    assert len(applied) == len(set(applied)) > 0
    assert len((site.folder / "secret-key").read_text()) == 67
    assert site.log.read_text() == ""
