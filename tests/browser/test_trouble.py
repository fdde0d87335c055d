"""An expired login, a server that does not answer and a slow one each say so, and cost nothing that was typed."""

import pytest
from playwright.sync_api import expect

from tests.browser.support import PASSWORD, behind, drop_failed_requests, label_on_map
from tests.web.support import example

DISTANCE = "tr[data-points*='\"1\"'] .distance .cell"


@pytest.fixture
def grid(page):
    page.goto(behind(page).compute(example("traverse-sheet.csv")) + "?tab=observations")
    label_on_map(page, "2")
    return page


@pytest.fixture
def plan(page):
    staff = behind(page)
    page.goto(staff.post(staff.new_project().replace("import/", "plans/new/")))
    for label, text in (("Name", "S"), ("East", "1100"), ("North", "2100")):
        page.get_by_role("textbox", name=label).fill(text)
    return page


def type_a_distance(page):
    page.locator(DISTANCE).fill("135.26")
    page.keyboard.press("Enter")


def log_in(page):
    page.get_by_label("Username").fill("first")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Log in").click()
    expect(page.get_by_role("link", name="My work")).to_be_visible()


def log_in_as_offered(page):
    expect(page.locator("#trouble")).to_contain_text("Your login has expired, so nothing was saved")
    with page.context.expect_page() as opened:
        page.locator("#trouble").get_by_role("link", name="Log in").click()
    log_in(opened.value)
    opened.value.close()
    page.bring_to_front()


def expect_to_be_saved_when_left(page):
    expect(page.locator(DISTANCE)).to_have_attribute("aria-invalid", "true")
    page.locator(DISTANCE).press("Enter")
    expect(page.get_by_text("Outdated.")).to_be_visible()
    expect(page.locator("#trouble")).to_be_hidden()
    page.reload()
    expect(page.locator(DISTANCE)).to_have_value("135.260")


@pytest.mark.thorough
def test_an_expired_login_leads_back_to_the_page_that_was_read(grid):
    url = grid.url
    grid.context.clear_cookies(name="sessionid")
    grid.get_by_role("link", name="Coordinates", exact=True).click()
    expect(grid.get_by_text("your login has expired")).to_be_visible()
    log_in(grid)
    expect(grid).to_have_url(url)


def test_an_expired_login_keeps_what_was_typed_in_a_grid(grid):
    grid.context.clear_cookies(name="sessionid")
    type_a_distance(grid)
    log_in_as_offered(grid)
    expect_to_be_saved_when_left(grid)


@pytest.mark.thorough
def test_an_expired_login_keeps_what_was_typed_on_a_plan(plan):
    plan.context.clear_cookies(name="sessionid")
    plan.locator("#add-point").click()
    log_in_as_offered(plan)
    plan.locator("#add-point").click()
    expect(plan.locator("#panel tbody")).to_contain_text("2100.0")


@pytest.mark.thorough
def test_an_expired_login_keeps_an_import(page):
    page.goto(behind(page).new_project())
    page.get_by_label("Or paste a table").fill(example("traverse-sheet.csv"))
    expect(page.get_by_role("button", name="Import and compute")).to_be_visible()
    page.context.clear_cookies(name="sessionid")
    page.get_by_role("button", name="Import and compute").click()
    log_in_as_offered(page)
    page.get_by_role("button", name="Import and compute").click()
    expect(page.locator(".verdict")).to_be_visible()


@pytest.mark.thorough
def test_a_grid_says_that_the_server_does_not_answer(grid, errors):
    grid.route("**/rows/*/", lambda route: route.abort("connectionrefused"), times=1)
    type_a_distance(grid)
    expect(grid.locator("#trouble")).to_contain_text("The server does not answer, so nothing was saved")
    expect_to_be_saved_when_left(grid)
    drop_failed_requests(errors)


@pytest.mark.thorough
def test_a_plan_goes_on_after_a_lost_step_and_a_proxys_refusal(plan, errors):
    plan.route(plan.url, lambda route: route.abort("connectionrefused"), times=1)
    plan.locator("#add-point").click()
    expect(plan.locator("#trouble")).to_contain_text("The server does not answer")
    plan.route(plan.url, lambda route: route.fulfill(status=502, body="Bad gateway"), times=1)
    plan.locator("#add-point").click()
    expect(plan.locator("#trouble")).to_contain_text("The server refused the request (502)")
    plan.locator("#add-point").click()
    expect(plan.locator("#panel tbody")).to_contain_text("2100.0")
    expect(plan.locator("#trouble")).to_be_hidden()
    drop_failed_requests(errors)


def test_a_slow_request_says_so_until_it_is_answered(grid):
    held = []
    grid.route("**/run/", lambda route: held.append(route))
    grid.locator("#run-top").click()
    expect(grid.locator("#waiting")).to_contain_text("taking longer than usual")
    held[0].continue_()
    expect(grid.locator("#waiting")).to_be_empty()
    expect(grid.locator("#trouble")).to_be_hidden()


@pytest.mark.thorough
def test_a_late_tab_does_not_wipe_what_was_typed_meanwhile(grid):
    held = []
    grid.route("**/?tab=coordinates", lambda route: held.append(route))
    grid.get_by_role("link", name="Coordinates", exact=True).click()
    grid.locator(DISTANCE).fill("135.26")
    expect(grid.locator("#waiting")).not_to_be_empty()
    held[0].continue_()
    expect(grid.locator("#waiting")).to_be_empty()
    grid.keyboard.press("Enter")
    expect(grid.locator(DISTANCE)).to_have_value("135.260")
