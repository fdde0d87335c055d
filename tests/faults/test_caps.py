"""A job that is cancelled, or passes a cap, ends and stores nothing."""

import pytest

from tests.faults.support import queued_run
from tests.operations.installation import wait_for


def test_a_cancelled_job_stores_nothing_and_can_be_tried_again(site):
    visitor = site.serve()
    job = queued_run(visitor)
    wait_for(lambda: site.job(job)[0] == "running")
    assert "Nothing was stored" in visitor.submit(job, action="cancel")[1]
    wait_for(lambda: "status=cancelled" in site.log.read_text())
    assert site.count("run") == 0
    visitor.post(job, action="again")
    site.finish_jobs()
    assert (site.job(job)[0], site.count("run")) == ("done", 1)


@pytest.mark.parametrize(
    ("cap", "words"),
    [({"SURVEYWEB_JOB_SECONDS": 0.3}, "longer than the 0.005 minutes"), ({"SURVEYWEB_JOB_MEGABYTES": 60}, "the 60 MB")],
)
def test_a_cap_ends_a_job(install, cap, words):
    site = install()
    visitor = site.serve(**cap)
    job = queued_run(visitor)
    site.finish_jobs()
    assert (site.job(job)[0], site.count("run")) == ("failed", 0)
    assert words in visitor.get(job)
