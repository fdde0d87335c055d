import html
import resource
from functools import cache
from urllib.error import HTTPError

import pytest

from tests.operations.installation import files_of
from tests.simulation import town, traverse

QUICK_TO_NOTICE = {"SURVEYWEB_JOB_SILENCE": 3}


@cache
def network(size=16):
    """Size 16 is just too large to be computed in a request."""
    return town(size)


def queued_run(visitor):
    return visitor.upload(visitor.new_project("Town"), files_of(network()), action="compute")


def small_run(visitor):
    return visitor.upload(visitor.new_project("Ring"), files_of(traverse("ring", 6)), action="compute")


def refusal_of(step):
    """Return the status and the text."""
    with pytest.raises(HTTPError) as caught:
        step()
    with caught.value as response:
        return response.status, html.unescape(response.read().decode())


def disk_of(size):
    """No file of the process grows beyond it: a write then fails, as on a full disk."""
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
