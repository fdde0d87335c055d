"""Every page, in German, passes axe-core and fits a phone. Links are followed until every route has been seen."""

from urllib.parse import parse_qs, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import resolve
from playwright.sync_api import expect

from tests.browser.support import behind, drop_failed_requests, link_in, publish, wait_until
from tests.simulation import GON, town
from tests.web.test_access import ROUTES
from tests.web.test_field_files import CLOSED, CONTROL, PREFIX, SQUARE
from tests.web.test_office import RULE

# These give files or fragments, or lead on to a page. Any other route must be reached.
NO_PAGE = """
    health logout examples archive export-project sample file map coordinates download publication-part shared-part
    row-by-key new-set new-plan compute-set delete-set rows row delete-row station delete-station run-again include-all
    office-settings member revoke-invitation revoke-token revoke-link withdraw
"""
_NOT_ON_A_PHONE = ".optional, .keys, .stacked thead"
_AXE = Axe().axe_script
_FINDINGS = """async () => (await axe.run({ resultTypes: ["violations"] })).violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 150)}`)"""
_IS_AT_REST = """!document.querySelector(".htmx-request, .htmx-settling, [aria-busy], [data-figure] > [role]:empty")"""


def view_of(url):
    """Its route, and what else makes it look different."""
    parts = urlsplit(url)
    route = resolve(parts.path)
    tab = parse_qs(parts.query).get("tab", [None])[0]
    # A run's own address and its review show the same tabs as the computation.
    name = "computation" if tab and route.view_name in ("run", "review") else route.view_name
    return name, route.kwargs.get("name"), tab


class Tour:
    def __init__(self):
        self.seen, self.links, self.faults = set(), [], []

    def examine(self, page):
        page.set_viewport_size({"width": 390, "height": 900})
        wait_until(page, _IS_AT_REST)
        page.evaluate(_AXE)
        found = page.evaluate(_FINDINGS)
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            found.append("overflows sideways")
        if page.locator(_NOT_ON_A_PHONE).count():
            page.set_viewport_size({"width": 1440, "height": 900})
            found += page.evaluate(_FINDINGS)
        self.faults += [f"{page.url}: {fault}" for fault in found]
        self.seen.add(view_of(page.url))
        self.links += page.evaluate("[...document.querySelectorAll('a[href]')].map((link) => link.href)")
        assert page.get_attribute("html", "lang") == "de"

    def visit(self, page, *urls):
        for url in urls:
            page.set_viewport_size({"width": 390, "height": 900})
            page.goto(url)
            self.examine(page)
            # Choosing a tab is quicker than loading its page with the map again.
            for tab in page.locator("#panel > .tabs a").all():
                if view_of(tab.evaluate("link => link.href")) not in self.seen:
                    tab.press("Enter")
                    expect(tab).to_have_attribute("aria-current", "page")
                    expect(tab).to_be_focused()
                    self.examine(page)

    def follow_links(self, page):
        while self.links:
            url = self.links.pop(0)
            view = view_of(url)
            if view not in self.seen and view[0] not in NO_PAGE.split() and not view[0].startswith("api:"):
                self.seen.add(view)
                self.visit(page, url)


def network_with_a_blunder(staff):
    simulation = town(3)
    wrong = simulation.with_wrong_direction(*simulation.runs[2][1:3], 0.08 * GON)
    files = {"control.csv": wrong.control_csv(), "book.csv": wrong.field_book_csv()}
    return staff.upload(staff.new_project("Town"), files, action="compute")


def instrument_file(staff):
    choices = {f"{PREFIX}-{name}": value for name, value in (CLOSED | CONTROL).items()}
    return staff.upload(staff.new_project("Square"), {"square.rw5": SQUARE}, action="compute", **choices)


def plan(staff, project):
    path = staff.post(f"{project}plans/new/")
    staff.post(path, action="point", name="N", east="1050", north="5050")
    for target in "14":
        staff.post(path, action="sight", station="N", target=target, measure="both")
    return path


def refused_job(staff):
    """Large enough for the worker."""
    table = "point,east,north\n" + "".join(f"{'P' * 100}{number},1,2\n" for number in range(5000)) + "Q,x,2\n"
    return staff.upload(staff.new_project("Refused"), {"large.csv": table}, action="import")


def previews(tour, page, staff):
    page.goto(staff.new_project("Preview"))
    files = {"square.rw5": SQUARE, "control.csv": "point,east,north\nA,1,2\nB,x,4\n"}
    page.locator("#files").set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in files.items()]
    )
    expect(page.locator("#preview .chart")).to_be_visible()
    tour.examine(page)


@pytest.mark.worker
def test_every_page_is_accessible_and_fits_a_phone(visitor, errors):
    tour, page, stranger = Tour(), visitor(locale="de-DE"), visitor(locale="de-DE")
    tour.visit(page, "/setup/")
    for name in ("office", "username", "password1", "password2"):
        page.fill(f"[name={name}]", "Vermessung" if name in ("office", "username") else "ein langer Weg ums Polygon")
    page.get_by_role("button", name="Büro anlegen").click()
    tour.examine(page)

    staff = behind(page)
    staff.post("/account/", language="de")
    network, square, job = network_with_a_blunder(staff), instrument_file(staff), refused_job(staff)
    publication, link = publish(staff, square, "de")
    invitation = link_in(staff.submit("/office/", label="Colleague", role="surveyor")[1])
    staff.post("/rules/new/", **RULE)
    staff.post("/projects/examples/")
    review = staff.post(f"{network}runs/1/submit/", note="Please look")

    tour.visit(stranger, "/login/?next=/projects/", invitation, link, "/shared/closed/")
    tour.visit(page, network)
    page.locator(".suspects").get_by_role("link", name="Ausschließen").first.click()
    expect(page.get_by_role("dialog")).to_be_visible()
    tour.examine(page)
    previews(tour, page, staff)
    tour.visit(
        page,
        square,
        review,
        "/reviews/1/",
        publication,
        plan(staff, "/projects/2/"),
        "/projects/2/",
        job,
        "/projects/99/",
    )
    for example in ("Salonen", "grobem Fehler"):
        page.goto("/projects/")
        page.get_by_role("link", name=example).click()
        page.locator("td a[href^='/computations/']").first.click()
        tour.visit(page, page.url)
    tour.follow_links(page)
    staff.post(publication.replace("manage", "withdraw"), reason="A wrong control point")
    tour.visit(stranger, link)

    drop_failed_requests(errors)
    assert tour.faults == []
    assert {route.name for route in ROUTES} - {view[0] for view in tour.seen} <= set(NO_PAGE.split())


def test_menus_tabs_and_the_dialog_work_by_keyboard(page):
    page.goto(network := network_with_a_blunder(behind(page)))
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Skip to the content")).to_be_focused()

    menu = page.locator("summary", has_text="Download")
    menu.press("Enter")
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="PDF report")).to_be_focused()
    page.keyboard.press("Escape")
    expect(menu).to_be_focused()

    exclude = page.locator(".suspects").get_by_role("link", name="Exclude").first
    exclude.press("Enter")
    expect(page.get_by_label("Why is it excluded?")).to_be_focused()
    page.keyboard.press("Escape")
    expect(exclude).to_be_focused()
    expect(page).to_have_url(network)

    page.get_by_role("link", name="Coordinates", exact=True).press("Enter")
    wait_until(page, "document.getElementById('map').places?.size")
    page.get_by_role("group", name="Coordinates").press("ArrowDown")
    expect(page.locator("#panel tbody tr").first).to_contain_class("chosen")
