import pytest
from playwright.sync_api import expect

from tests.browser.support import import_and_compute, new_project, wait_until
from tests.simulation import GON, town


def global_test(page):
    return page.locator(".findings > div", has_text="Global test")


def test_the_first_suspect_is_excluded_and_the_global_test_passes(page, tmp_path):
    simulation = town(3)
    start, end = simulation.runs[2][1:3]
    new_project(page)
    import_and_compute(page, simulation.with_wrong_direction(start, end, 0.08 * GON).write(tmp_path))
    expect(global_test(page)).to_contain_text("Fail")
    expect(page.locator(".suspects li").first).to_contain_text(f"Direction {start}–")
    expect(page.locator("#map .legend")).to_contain_text("suspect")

    page.locator(".suspects").get_by_role("link", name="Exclude").first.click()
    page.get_by_label("Why is it excluded?").fill("A van hid the target")
    page.keyboard.press("Enter")
    expect(global_test(page)).to_contain_text("Pass")

    page.get_by_label("Show only").select_option("Excluded")
    expect(page.locator("#panel tbody tr")).to_have_count(1)
    expect(page.locator("#panel tbody tr")).to_contain_text("A van hid the target")
    page.get_by_label("Colour the sights by").select_option("Redundancy")
    expect(page.locator("#map .legend")).to_contain_text("r from 30 %")
    wait_until(page, "document.getElementById('map').data.find(one => one.meta).x.length > 100")
    page.get_by_role("link", name="Statistics").click()
    expect(page.locator("#panel .barlayer .point").first).to_be_attached()


@pytest.mark.worker
def test_a_large_network_is_computed_by_the_worker_and_drawn_with_webgl(page, tmp_path):
    new_project(page)
    import_and_compute(page, town(15).write(tmp_path))
    expect(page.get_by_role("progressbar", name="Progress")).to_be_visible()
    expect(global_test(page)).to_be_visible(timeout=60_000)
    expect(page.locator("#map .layer")).to_be_visible()
    drawn = "layer => layer.getContext('2d').getImageData(0, 0, layer.width, layer.height).data.some(Boolean)"
    assert page.locator("#map .layer").evaluate(drawn)
    assert "scattergl" in page.evaluate("document.getElementById('map').data.map(trace => trace.type)")
