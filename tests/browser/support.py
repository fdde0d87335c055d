import re
from urllib.parse import urljoin

from playwright.sync_api import expect

from tests.serving import Visitor

PASSWORD = "a long walk round the ring"


def wait_until(page, script, argument=None):
    """Playwright's own wait_for_function needs eval, which the pages forbid."""
    for _ in range(400):
        if page.evaluate(script, argument):
            return
        page.wait_for_timeout(50)
    raise TimeoutError(script)


def behind(page):
    """The page's user without the browser, to prepare quickly what a test is not about."""
    session = next(cookie["value"] for cookie in page.context.cookies() if cookie["name"] == "sessionid")
    return Visitor(urljoin(page.url, "/").rstrip("/"), session)


def publish(staff, computation, language):
    """Have the first run approved and published, and return the publication's path and a link to it."""
    staff.post("/office/settings/", name="Survey office", allows_own_approval="on")
    review = staff.post(f"{computation}runs/1/submit/", note="")
    staff.post(review, decision="approve", comment="As agreed")
    publication = staff.post(f"{review}publish/", title="Mill lane", language=language)
    return publication, link_in(staff.submit(publication, label="Client")[1])


def link_in(text):
    return re.search(r'id="new-link" value="([^"]+)"', text)[1]


def drop_failed_requests(errors):
    """Take out of the console's errors what the browser and htmx say about a request that was meant to fail."""
    errors[:] = [error for error in errors if not re.match("Failed to load resource|Response Status|htmx:", error)]


def new_project(page, name="Mill lane"):
    page.get_by_role("link", name="New project", exact=True).click()
    page.get_by_label("Name", exact=True).fill(name)
    page.get_by_role("button", name="Create the project").click()


def invited(administrator, page, role):
    """Have the administrator invite someone, who joins on the other page."""
    administrator.get_by_role("link", name="Office", exact=True).click()
    administrator.get_by_label("Whom it is for").fill(role)
    administrator.get_by_label("Role", exact=True).select_option(role)
    administrator.get_by_role("button", name="Make an invitation link").click()
    page.goto(administrator.locator("#new-link").input_value())
    page.get_by_label("Your login name").fill(role.lower())
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation").fill(PASSWORD)
    page.get_by_role("button", name="Create my account").click()
    return page


def import_and_compute(page, files):
    page.get_by_label("Choose or drop files").set_input_files(files)
    page.get_by_role("button", name="Import and compute").click()


def open_example(page, name):
    page.get_by_role("button", name="Load the examples").click()
    page.get_by_role("link", name=name).click()
    page.locator("a[href^='/computations/']").first.click()


def label_on_map(page, name):
    label = page.locator("#map .textpoint text").get_by_text(name, exact=True)
    expect(label).to_be_visible()
    return label


def pixel_of(page, east, north):
    return page.evaluate(
        """([east, north]) => {
            const map = document.getElementById("map");
            const box = map.querySelector(".nsewdrag").getBoundingClientRect();
            const share = (value, [low, high]) => (value - low) / (high - low);
            return [box.left + share(east, map.layout.xaxis.range) * box.width,
                    box.bottom - share(north, map.layout.yaxis.range) * box.height];
        }""",
        [east, north],
    )


def click_on_map(page, name):
    label_on_map(page, name)
    page.locator("#map").scroll_into_view_if_needed()
    x, y = pixel_of(page, *page.evaluate("name => document.getElementById('map').places.get(name)", name))
    page.mouse.move(x, y)
    expect(page.locator("#map .hovertext")).to_be_visible()
    page.mouse.click(x, y)


def wait_for_mark(page, east, north):
    wait_until(
        page,
        """([east, north]) => {
            const {x, y} = document.getElementById("map").data.find(trace => trace.uid === "mark");
            return x.length === 1 && Math.hypot(x[0] - east, y[0] - north) < 0.01;
        }""",
        [east, north],
    )
