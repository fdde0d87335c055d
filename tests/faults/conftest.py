from contextlib import ExitStack
from functools import cache
from itertools import count

import pytest

from tests import postgresql
from tests.operations.installation import Installation


@pytest.fixture(scope="session")
def cluster():
    if not postgresql.programs():
        pytest.skip("PostgreSQL is not installed")
    with postgresql.cluster() as running:
        yield running


@pytest.fixture(scope="session")
def staffed(tmp_path_factory):
    """Copying a database is quicker than migrating one."""
    return cache(lambda cluster: Installation(tmp_path_factory.mktemp("staffed"), cluster).staff(3))


@pytest.fixture
def install(request, tmp_path, staffed):
    numbers = count()

    def make(database="sqlite", *, empty=False):
        cluster = request.getfixturevalue("cluster") if database == "postgresql" else None
        like = None if empty else staffed(cluster)
        return stack.enter_context(Installation(tmp_path / f"data{next(numbers)}", cluster, like))

    with ExitStack() as stack:
        yield make


@pytest.fixture(params=["sqlite", "postgresql"])
def site(request, install):
    return install(request.param)
