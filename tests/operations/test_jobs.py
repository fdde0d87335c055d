"""The queue's bookkeeping. tests/faults has the real processes."""

from datetime import timedelta

import pytest
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from tests.simulation import traverse
from tests.web.support import computed, member, text_of, work_off
from traverses.models import Job, Project, Run
from traverses.workflow import jobs
from traverses.workflow.progress import Superseded


@pytest.fixture
def client(db):
    return member("Office", "first")


@pytest.fixture
def job(client, settings):
    settings.LARGEST_IN_REQUEST = 1
    computed(client, Project.objects.create(office=client.user.membership.office, name="Lane"), traverse())
    return Job.objects.get()


def age(**span):
    Job.objects.update(heartbeat_at=timezone.now() - timedelta(**span))


def test_a_job_is_queued_again_only_if_its_task_is_lost(job, client):
    age(minutes=5)
    jobs.recover()
    assert DBTaskResult.objects.count() == 1
    health = client.get("/health/").json()
    assert (health["jobs_waiting"], health["longest_wait_seconds"] >= 300) == (1, True)
    DBTaskResult.objects.get().claim("a worker that dies")
    jobs.recover()
    jobs.recover()
    assert DBTaskResult.objects.ready().count() == 1


def test_a_worker_that_was_given_up_on_can_store_nothing(job):
    first = jobs.claim(job.pk)
    jobs.recover()
    assert jobs.claim(job.pk) is None
    age(minutes=5)
    jobs.recover()
    second = jobs.claim(job.pk)
    with pytest.raises(Superseded):
        first.finish()
    second.finish()
    jobs.cancel(job)
    assert job.status == "done"


def test_trying_again_after_the_computation_is_gone(job, client):
    jobs.cancel(job)
    job.project.computations.all().delete()
    client.post(job.get_absolute_url(), {"action": "again"})
    work_off()
    assert "has been deleted" in text_of(client.get(job.get_absolute_url()))


def test_tidying_takes_only_finished_jobs(job):
    age(days=8)
    jobs.tidy()
    work_off()
    age(days=8)
    jobs.tidy()
    assert (Job.objects.count(), Run.objects.count()) == (0, 1)
