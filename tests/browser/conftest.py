"""Chromium on a newly started server. Any console error fails the test."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.support import PASSWORD
from tests.serving import environment_for, serving

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_VARIABLES = {"DJANGO_SETTINGS_MODULE": "tests.browser.settings", "PYTHONPATH": str(Path(__file__).parents[2])}
_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--enable-unsafe-swiftshader",
]


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("SURVEYWEB_CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)
    if not path:
        pytest.skip("Chromium is not on PATH; install it, or name it in SURVEYWEB_CHROMIUM")
    expect.set_options(timeout=20_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_OFFLINE)


@pytest.fixture(scope="package")
def empty_data(tmp_path_factory):
    """Migrating takes longer than most tests, so each server starts from a copy of this folder."""
    folder = tmp_path_factory.mktemp("empty")
    migrate = [sys.executable, "-m", "django", "migrate", "--verbosity=0"]
    subprocess.run(migrate, env=environment_for(folder, _VARIABLES), check=True)
    return folder


@pytest.fixture
def errors():
    """What the console has reported. A test that provokes errors takes them out."""
    return []


@pytest.fixture
def visitor(browser, empty_data, errors, tmp_path, request):
    """Call it for a page with its own cookies."""
    contexts = []

    def new_page(width=1440, locale="en-GB"):
        contexts.append(browser.new_context(base_url=address, viewport={"width": width, "height": 900}, locale=locale))
        page = contexts[-1].new_page()
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("dialog", lambda dialog: dialog.accept())
        return page

    folder, with_worker = shutil.copytree(empty_data, tmp_path / "data"), request.node.get_closest_marker("worker")
    with serving(folder, env=_VARIABLES, with_worker=bool(with_worker)) as address:
        yield new_page
        for context in contexts:
            context.close()
    assert errors == []


@pytest.fixture
def page(visitor):
    """Logged in, just after the first visit."""
    page = visitor()
    page.goto("/")
    page.get_by_label("Name of your office").fill("Survey office")
    page.get_by_label("Your login name").fill("first")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation").fill(PASSWORD)
    page.get_by_role("button", name="Create the office").click()
    return page
