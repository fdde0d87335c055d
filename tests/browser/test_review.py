"""From a surveyor's submission to the client's page, each person in a browser of their own."""

from playwright.sync_api import expect

from tests.browser.support import import_and_compute, invited, label_on_map, new_project
from tests.simulation import EXACT, traverse


def set_distance(page, text):
    page.get_by_role("link", name="Observations").click()
    page.locator('tr[data-points=\'["1","2"]\'] .distance .cell').fill(text)
    with page.expect_response(lambda response: response.url.endswith("/run/")):
        page.locator("#run-below").click()


def submit(page, note):
    page.get_by_role("link", name="Submit for review").click()
    page.get_by_label("Note for the supervisor").fill(note)


def test_submission_return_correction_approval_and_publication(page, visitor, tmp_path):
    supervisor, surveyor = page, invited(page, visitor(), "Surveyor")
    simulation = traverse(noise=EXACT)
    files = simulation.write(tmp_path)
    book = next(file for file in files if "book" in file.name)
    row = next(line for line in book.read_text().splitlines() if line.startswith("1,2,"))
    true_distance = row.split(",")[3]
    book.write_text(book.read_text().replace(row, row.replace(true_distance, f"{float(true_distance) + 0.4:.4f}")))
    new_project(surveyor)
    import_and_compute(surveyor, files)
    expect(surveyor.locator(".lead")).to_contain_text("Fail")
    submit(surveyor, "It does not close, and I cannot see why")
    surveyor.get_by_role("button", name="Submit").click()

    supervisor.get_by_role("link", name="Reviews").click()
    supervisor.get_by_role("link", name="Mill lane").click()
    supervisor.get_by_role("button", name="Approve").click()
    expect(supervisor.get_by_role("alert")).to_contain_text("needs a written reason")
    supervisor.get_by_label("Comment").fill("Look at side 1–2 in the field notes")
    supervisor.get_by_role("button", name="Return with the comment").click()

    surveyor.get_by_role("link", name="My work").click()
    expect(surveyor.locator("section", has_text="Returned to you")).to_contain_text("Look at side 1–2")
    surveyor.get_by_role("link", name="Mill lane:").click()
    set_distance(surveyor, true_distance)
    expect(surveyor.locator(".lead")).to_contain_text("Pass")
    computation = surveyor.url
    submit(surveyor, "Corrected")
    surveyor.get_by_label("1–2, Distance").fill("Copied wrongly from the notes")
    surveyor.get_by_role("button", name="Submit").click()

    supervisor.get_by_role("link", name="Reviews").click()
    supervisor.get_by_role("link", name="Mill lane").click()
    expect(supervisor.get_by_text("Copied wrongly from the notes")).to_be_visible()
    expect(supervisor.locator("section", has_text="Changes since the last submission")).to_contain_text("1–2: Distance")
    supervisor.get_by_role("button", name="Approve").click()
    supervisor.get_by_role("link", name="Publish").click()
    supervisor.get_by_label("Title for the client").fill("Control points at the mill")
    supervisor.get_by_role("button", name="Publish").click()
    supervisor.get_by_role("button", name="Make a link").click()
    link = supervisor.locator("#new-link").input_value()

    client = visitor(width=390)
    client.goto(link)
    expect(client.get_by_role("heading", level=1)).to_have_text("Control points at the mill")
    expect(client.locator("tr[data-points='[\"2\"]']")).to_contain_text(f"{simulation.truth['2'][0]:.2f}"[:-1])
    label_on_map(client, "2")
    assert client.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert "field notes" not in client.content()
    with client.expect_download() as download:
        client.get_by_role("link", name="PDF report").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
    before = client.locator(".verdict, #panel, .note").all_inner_texts()

    surveyor.goto(computation)
    set_distance(surveyor, "12")
    expect(surveyor.locator(".lead")).to_contain_text("Fail")
    client.reload()
    assert client.locator(".verdict, #panel, .note").all_inner_texts() == before

    supervisor.get_by_role("button", name="Revoke").click()
    expect(supervisor.get_by_text("The link is revoked")).to_be_visible()
    closed = client.request.get(link)
    assert closed.status == 404
    assert "This link is closed" in closed.text()
