import hashlib
import re

import pytest
from django.test import Client

from surveyweb.backups.restoring import restore
from tests.stored import ARCHIVE, BACKUP
from tests.web.support import member
from traverses.engine.compute import compute
from traverses.formats.stored_run import read_input
from traverses.models import Project, Run, User
from traverses.workflow.archives.importing import import_project
from traverses.workflow.loading import load_input
from traverses.workflow.publishing import checksum_of
from traverses.workflow.running import is_outdated


def check_values(found, stored):
    assert (found.method, found.verdict) == (stored.method, stored.verdict)
    assert [point.name for point in found.points] == [point.name for point in stored.points]
    for new, old in zip(found.points, stored.points, strict=True):
        assert new[1:4] == pytest.approx(old[1:4], abs=1e-6)
    residuals = [[one.residual for one in result.observations] for result in (found, stored)]
    assert residuals[0] == pytest.approx(residuals[1], abs=1e-6)


def check_project(client, project):
    runs = Run.objects.filter(computation__project=project)
    assert {run.method for run in runs} >= {"schmid", "node", "least-squares"}
    for run in runs:
        given = read_input(bytes(run.content.input))
        check_values(compute(given.survey, given.options), run.result)

    # With another revision, the stored rows are really compared.
    project.revision += 1
    project.save()
    assert [one.name for one in project.computations.all()] == ["Ring", "Node", "Least squares", "Instrument"]
    for computation in project.computations.all():
        latest, *earlier = computation.runs.all()
        assert not is_outdated(latest), computation
        assert all(map(is_outdated, earlier))
        given = load_input(computation)
        check_values(compute(given.survey, given.options), latest.result)
    assert [hashlib.sha256(f.content).hexdigest() == f.checksum for f in project.files.all()] == [True] * 6
    assert [checksum_of(one) == one.checksum for one in project.publications.all()] == [True] * 2
    assert project.plans.get().points == [["N1", 412_050.0, 5_318_040.0]]
    check_pages(client, project, runs)


def check_pages(client, project, runs):
    publication = project.publications.first()
    paths = [f"{project.get_absolute_url()}{page}" for page in ("", "history/", "stations/", "settings/")]
    paths += [one.get_absolute_url() for one in (*project.sets.all(), *runs, publication, publication.review)]
    paths += [f"{run.get_absolute_url()}map.json" for run in runs]
    paths += [f"{publication.get_absolute_url()}download.{suffix}" for suffix in ("csv", "pdf")]
    paths += re.findall(r'href="(/plans/\d+/)"', client.get(paths[0]).text)
    assert {path: status for path in paths if (status := client.get(path).status_code) != 200} == {}


def test_the_archive_opens_and_computes_the_same(db):
    client = member("Another office", "other")
    check_project(client, import_project(client.user.membership.office, client.user, ARCHIVE.read_bytes()))


def test_the_backup_opens_and_computes_the_same(transactional_db):
    restore(BACKUP, replace=False)
    client = Client()
    client.force_login(User.objects.get(username="supervisor"))
    check_project(client, Project.objects.get())
