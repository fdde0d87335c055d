import os

import pytest


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where everything is meant to be installed, a skipped test has failed."""
    report = yield
    if report.skipped and os.environ.get("SURVEYWEB_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"A skip is not allowed: {report.longrepr[-1]}"
    return report
