import pytest

from tests.simulation import traverse
from tests.web.support import computed, member
from traverses.models import Computation, Project


@pytest.fixture
def staff(db):
    """The logged-in administrator of an office."""
    return member("First office", "first")


@pytest.fixture
def project(staff):
    return Project.objects.create(office=staff.user.membership.office, name="Mill lane")


@pytest.fixture
def supervisor(project):
    return member(project.office, "supervisor", "supervisor")


@pytest.fixture
def simulation():
    return traverse("connected", 5)


@pytest.fixture
def computation(staff, project, simulation):
    return computed(staff, project, simulation)


@pytest.fixture
def examples(staff):
    """The examples' computations by key."""
    staff.post("/projects/examples/")
    return {one.project.example: one for one in Computation.objects.reverse()}
