from playwright.sync_api import expect

from tests.browser.support import new_project, pixel_of, wait_until

CONTROL = """point,east,north
A,1000,2000
P,900,2300
B,1600,2000
Q,1700,2300
C,1300,1700
R,1000,1650
"""
NODE = (1300, 2020)


def new_plan(page):
    new_project(page)
    page.get_by_label("Or paste a table").fill(CONTROL)
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_role("button", name="Plan a survey").click()
    wait_until(page, "document.getElementById('map')?.places?.size === 6")


def click(page, tool, *places):
    page.get_by_label(tool).check()
    for place in places:
        with page.expect_response(
            lambda answer: answer.request.method == "POST" and "east=0&" not in answer.request.post_data
        ):
            page.mouse.click(*pixel_of(page, *place))
        wait_until(page, "!document.querySelector('[aria-busy], .htmx-request, .htmx-settling')")


def node_ellipse(page):
    """The major semi-axis as it is drawn, in metres on the map."""
    ellipses = page.evaluate("document.getElementById('map').data.find(trace => trace.meta).meta.ellipses")
    return min(ellipses, key=lambda one: abs(one[0] - NODE[0]) + abs(one[1] - NODE[1]))[2]


def test_a_third_branch_shrinks_the_ellipse_of_the_node(page):
    new_plan(page)
    click(page, "Draws a traverse", (1000, 2000), (1150, 2040), NODE)
    expect(page.locator("#panel tr.fail")).to_have_count(2)
    expect(page.locator("#map .legend")).to_contain_text("undetermined")
    click(page, "Draws a traverse", (1450, 1980), (1600, 2000), (1600, 2000))
    click(page, "Adds a direction", (1000, 2000), (900, 2300), (1600, 2000), (1700, 2300))
    expect(page.locator(".lead")).to_contain_text("Pass")
    before = node_ellipse(page)

    click(page, "Draws a traverse", (1300, 1700), (1320, 1860), NODE, NODE)
    click(page, "Adds a direction", (1300, 1700), (1000, 1650))
    expect(page.locator("#panel thead")).to_contain_text("M, Salonen")
    assert node_ellipse(page) < 0.9 * before

    page.get_by_role("link", name="What would help most?").click()
    expect(page.get_by_role("button", name="Add", exact=True).first).to_be_visible()
    page.reload()
    page.get_by_role("link", name="List for the crew").click()
    expect(page.locator("table", has_text="Bearing").locator("tbody tr")).to_have_count(15)


def test_a_plan_is_made_by_keyboard_alone(page):
    new_plan(page)
    page.get_by_label("Name", exact=True).focus()
    for key in (*"S", "Tab", *"1100", "Tab", *"2100,5", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#panel tr.fail")).to_contain_text("2100.5")
    page.get_by_label("Station", exact=True).focus()
    for target in "AP":
        for key in ("S", "Tab", target, "Enter"):
            page.keyboard.press(key)
        expect(page.get_by_label("Target", exact=True)).to_have_value("")
        expect(page.get_by_label("Station", exact=True)).to_be_focused()
    expect(page.get_by_text("Weakest point")).to_be_visible()
