"""The PDF, read back with pypdf."""

import io
import math
import re
from dataclasses import replace
from itertools import combinations

import pytest
from pypdf import PdfReader

from tests.engine.support import STATED, adjust, places
from tests.exports.support import (
    APPROVAL,
    AWKWARD,
    FOREIGN,
    KINDS,
    PUBLISHED,
    blundered,
    named,
    report_of,
    result_of,
)
from tests.simulation import observe, town
from traverses.engine.units import Units
from traverses.reports.exports import export
from traverses.reports.exports.pdf.lettering import Style
from traverses.reports.exports.report import Report

MM = 72 / 25.4


def pages_of(report):
    return PdfReader(io.BytesIO(export("pdf", report)), strict=True).pages


def words_on(page):
    """Each piece of upright text, with its box."""
    found, size, start = [], None, None
    fonts = page["/Resources"]["/Font"]
    for operands, operator in page.get_contents().operations:
        if operator == b"Tf":
            font, size = fonts[operands[0]], float(operands[1])
        elif operator == b"Tm":
            start = [float(value) for value in operands[4:]]
        elif operator == b"Tj":
            codes = operands[0].original_bytes
            width = size * sum(font["/Widths"][code] for code in codes) / 1000
            if not re.match(rb"North [\d]", codes):
                found.append((codes.decode("latin-1"), (*start, start[0] + width, start[1] + 0.66 * size), size))
            start = [start[0] + width, start[1]]
    return found


def text_of(report):
    return " ".join(" ".join(page.extract_text() for page in pages_of(report)).split())


def plan_of(report):
    return next(page for page in pages_of(report) if "Scale 1:" in page.extract_text())


def overlaps(page):
    """The large, pale numbers of the parts lie under the plan on purpose."""
    boxes = [(text, box) for text, box, size in words_on(page) if size < 30]
    return [
        (first, second)
        for (first, a), (second, b) in combinations(boxes, 2)
        if min(a[2], b[2]) - max(a[0], b[0]) > 0.01 and min(a[3], b[3]) > max(a[1], b[1])
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_result_has_its_coordinates_and_numbered_pages(kind):
    result = result_of(kind)
    texts = [" ".join(page.extract_text().split()) for page in pages_of(report_of(result))]
    for number, text in enumerate(texts, 1):
        assert f"Page {number} of {len(texts)}" in text
        assert "Not approved." in text
        assert "5e" * 32 in text
    whole = " ".join(texts).replace("−", "-")
    for point in result.points:
        values = (f"{value:z.3f}" for value in point[1:4] if value is not None)
        assert " ".join((point.name, *values)) in whole
    assert ("Scale 1:" in whole) == (kind != "levelling")
    assert ("The frame is local" in whole) == kind.startswith("free")
    assert "[U+" not in whole


def test_title_block_approval_and_publication():
    text = text_of(report_of(result_of("ring"), approval=APPROVAL, published=PUBLISHED, epsg=25832))
    for part in ("Hill & Dale", "Mill Lane", "Town of Weir", "Main ring", "J. Brandt", "EPSG:25832", "Revision"):
        assert part in text
    assert "R. Okafor on 2026-03-02 12:05 UTC. Reason: The client accepts 5 cm & <more>, see letter" in text
    assert PUBLISHED.checksum in text
    assert "5e5e" not in text
    assert "Not approved" not in text


def test_local_coordinates_do_not_claim_the_system_of_the_project():
    assert "EPSG" not in text_of(report_of(result_of("free"), epsg=25832))


def test_every_check_stands_with_its_limit():
    result, text = result_of("town"), text_of(report_of(result_of("town")))
    lateral = [check for check in result.checks if check.name == "lateral"]
    assert len(lateral) == 12
    for check in lateral:
        assert f"{check.subject} {check.value:z.3f} m {check.limit:.3f} m".replace(" -", " −") in text


def test_units_axes_and_signs():
    result = result_of("ring")
    text = text_of(report_of(result, Units("dms", "ft", "sw")))
    east, north = places(result)["2"]
    assert f"2 −{east / 0.3048:.3f} −{north / 0.3048:.3f}" in text
    assert re.search(r"\d+°\d\d′\d\d\.\d″", text)
    assert "Angle β" in text
    assert "Δy" in text
    assert "w = v/(σ√r)" in text_of(report_of(result_of("space")))


def test_names_stay_as_typed_and_fonts_are_embedded():
    report = report_of(named(AWKWARD + FOREIGN))
    plan, text = plan_of(report), text_of(report)
    for name in AWKWARD + FOREIGN:
        assert name in plan.extract_text()
        assert re.search(rf" {re.escape(name)} \d{{6}}\.", text)
    assert all("/FontFile2" in font["/FontDescriptor"] for font in plan["/Resources"]["/Font"].values())
    assert not plan.images


def test_a_character_that_the_font_lacks_is_spelled_out():
    text = text_of(report_of(named(["点1"])))
    assert "[U+70B9]1" in text
    assert "its Unicode number" in text


@pytest.mark.parametrize("method", ["compass", "least-squares"])
def test_what_the_client_does_not_see(method):
    report = report_of(blundered(method), approval=APPROVAL, corrections=("book.csv: 12.3 became 13.2.",))
    office, client = text_of(report), text_of(replace(report, for_client=True))
    for text in (office, client):
        assert all(part in text for part in ("Verdict: Fail", "4–E wrong prism", "accepts 5 cm", "Residuals"))
    for internal in ("Suspects", ".csv", "12.3 became 13.2"):
        assert internal in office
        assert internal not in client


def test_the_client_is_told_that_nothing_checks_the_coordinates():
    assert "nothing checks its coordinates" in text_of(report_of(result_of("free"), for_client=True))


def test_long_text_stays_on_the_page_and_clear_of_other_text():
    names = ["W" * 100, "Church tower, north-west corner, knob below the weathercock, as found in 1954"]
    reason = " ".join(f"word{number}" for number in range(1200))
    report = report_of(named(names), project="Long " * 60, approval=replace(APPROVAL, reason=reason))
    for page in pages_of(report):
        assert all(box[0] > 15 * MM and box[2] < 196 * MM and box[1] > 10 * MM for _, box, _ in words_on(page))
        assert overlaps(page) == []
    assert "word1199" in text_of(report)


def test_a_crowded_plan_is_enlarged_until_every_point_is_named():
    result = adjust(town(7).survey, "node", rule="statistical", precision=STATED)
    plans = [page for page in pages_of(report_of(result))[:14] if "Scale 1:" in page.extract_text()]
    assert len(plans) > 2
    assert [pair for page in plans for pair in overlaps(page)] == []
    shown = {text.removeprefix("to ") for page in plans for text, _, _ in words_on(page)}
    assert set(places(result)) <= shown


def test_names_without_room_are_counted():
    heap = {f"S{number}": (50 + number / 100, 40.0) for number in range(40)}
    truth = {"A": (0.0, 0.0), "1": (100.0, 0.0), "E": (200.0, 50.0), **heap}
    result = adjust(observe(truth, "AE", [("A", "1", "E")], shots=[("1", name) for name in heap]).survey, "compass")
    plan = plan_of(report_of(result))
    labels = {text for text, _, size in words_on(plan) if size == 7}
    missing = int(re.search(r"(\d+) points are not named", plan.extract_text())[1])
    assert missing == len(set(truth) - labels) > 20
    assert overlaps(plan) == []


def paths_of(page):
    """The straight lines and the rectangles that are drawn."""
    lines, rectangles, start = [], [], None
    for operands, operator in page.get_contents().operations:
        if operator == b"m":
            start = tuple(map(float, operands))
        elif operator == b"l":
            lines.append((float(operands[0]) - start[0], float(operands[1]) - start[1]))
        elif operator == b"re":
            rectangles.append(tuple(map(float, operands)))
    return lines, rectangles


@pytest.mark.parametrize(("length", "metres"), [("m", 1), ("ft", 0.3048)])
def test_plan_and_scale_bar_are_at_the_stated_scale_with_north_up(length, metres):
    result = result_of("ring")
    plan = plan_of(report_of(result, Units("gon", length, "sw")))
    per_metre = 1000 * MM / int(re.search(r"Scale 1:(\d+)", plan.extract_text())[1])
    lines, rectangles = paths_of(plan)
    side = [per_metre * (end - start) for start, end in zip(places(result)["1"], places(result)["2"], strict=True)]
    assert min(math.dist(line, side) for line in lines) < 0.01
    stated = next(text for text, _, _ in words_on(plan) if re.fullmatch(rf"\d+ {length}", text))
    bar = sum(width for _, _, width, height in rectangles if height == 3)
    assert bar == pytest.approx(float(stated.split()[0]) * metres * per_metre, abs=0.01)


def test_ellipses_are_drawn_at_the_stated_magnification():
    result = result_of("space")
    plan = plan_of(report_of(result))
    scale, factor = (int(re.search(p, plan.extract_text())[1]) for p in (r"Scale 1:(\d+)", r"magnified (\d+) times"))
    tips, turn = [], None
    for operands, operator in plan.get_contents().operations:
        if operator == b"cm":
            turn = [float(value) for value in operands[:2]]
        elif operator == b"m" and turn:
            tips.append([float(operands[0]) * part for part in turn])
            turn = None
    major, _, bearing = next(point for point in result.points if point.name == "2").accuracy.ellipse
    reach = major * factor * 1000 * MM / scale
    assert min(math.dist(tip, (reach * math.sin(bearing), reach * math.cos(bearing))) for tip in tips) < 0.01


def test_a_bare_report_needs_no_title_block():
    assert "Verdict: Pass" in text_of(Report(result_of("ring"), Units()))


def test_wrapping_loses_nothing():
    words = "short " + "x" * 90 + " and the end"
    lines = Style(9).wrap(words, 100)
    assert "".join(lines).replace(" ", "") == words.replace(" ", "")
    assert max(map(Style(9).width, lines)) <= 100.01
