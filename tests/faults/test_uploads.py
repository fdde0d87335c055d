"""An upload that finds no room, or is too large, is refused in words, and the server goes on."""

import json
from functools import partial
from http.client import HTTPConnection
from urllib.parse import urlsplit

from tests.faults.support import disk_of, network, refusal_of, small_run
from tests.operations.installation import files_of
from traverses.formats.limits import LARGEST_FILE, MEGABYTE

MODELS = ("sight", "station", "sourcefile", "observationset", "job", "jobfile", "event")


def test_the_disk_fills_during_an_upload(install):
    site = install()
    visitor = site.serve("--no-worker", limit=disk_of(1_500_000))
    result, importing = small_run(visitor), visitor.new_project()
    before = list(map(site.count, MODELS))

    # This one does not fit the temporary file that it arrives in.
    status, text = refusal_of(lambda: visitor.upload(importing, {"large.csv": b"1,2\n" * 2_000_000}, action="import"))
    assert (status, "disk has no room" in text) == (503, True)
    # These arrive, and do not fit the database: the first as rows, the second as a file for the worker.
    for files in (files_of(network(28)), {"large.csv": b"1,2\n" * 373_000}):
        status, text = refusal_of(partial(visitor.upload, importing, files, action="import"))
        assert (status, "was not saved" in text) == (503, True)
    assert list(map(site.count, MODELS)) == before
    assert "misclosure" in visitor.get(result)

    site.kill(site.server)
    assert site.sql("PRAGMA integrity_check") == [("ok",)]
    site.serve("--no-worker").upload(importing, files_of(network(28)), action="import")
    assert site.count("sight") == before[0] + len(network(28).sights)


def test_the_disk_fills_while_a_worker_stores(install):
    site = install()
    visitor = site.serve("--no-worker")
    job = visitor.upload(visitor.new_project(), files_of(network(42)), action="import")
    site.sql("PRAGMA wal_checkpoint(TRUNCATE)")
    site.start("worker", limit=disk_of(1_000_000))
    site.finish_jobs()
    assert (site.job(job)[0], site.count("sight"), site.count("sourcefile")) == ("failed", 0, 0)
    assert "nothing was stored" in visitor.get(job)


def test_too_large_an_upload_is_refused_before_it_is_read(install):
    site = install()
    visitor = site.serve("--no-worker")
    length = {"Content-Length": str(LARGEST_FILE + 2 * MEGABYTE)}
    whole = (bytes(MEGABYTE) for _ in range(LARGEST_FILE // MEGABYTE + 2))
    answers = []
    for path, body, headers in [
        ("/projects/1/import/", None, length),
        ("/projects/1/import/", whole, length),
        ("/api/v1/projects/1/uploads", None, length | {"Expect": "100-continue"}),
    ]:
        connection = HTTPConnection(urlsplit(site.address).netloc, timeout=30)
        connection.request("POST", path, body, headers)
        answer = connection.getresponse()
        answers.append(answer.read().decode())
        assert (answer.status, "more than the 150 MB" in answers[-1]) == (413, True)
    assert json.loads(answers[-1])["code"] == "too_large"
    assert json.loads(visitor.get("/health/"))["status"] == "ok"
