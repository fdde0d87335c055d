"""The DXF drawing, read back from its group codes."""

import io
import math
import re

import ezdxf
import pytest

from tests.engine.support import places, refused
from tests.exports.support import APPROVAL, AWKWARD, FOREIGN, IN_PLAN, named, report_of, result_of
from traverses.engine.units import Units
from traverses.reports.exports import export


def tags_of(report):
    lines = export("dxf", report).decode().split("\n")[:-1]
    return [(int(code), value) for code, value in zip(lines[::2], lines[1::2], strict=True)]


def entities(report, layer):
    """Each as a dictionary from a group code to its values, joined by | where there are several."""
    tags, found = tags_of(report), []
    start = tags.index((2, "ENTITIES")) + 1
    for code, value in tags[start : tags.index((0, "ENDSEC"), start)]:
        if code == 0:
            found.append({})
        found[-1][code] = f"{found[-1][code]}|{value}" if code in found[-1] else value
    return [entity for entity in found if entity[8] == layer]


def vector(entity, code=10):
    return tuple(float(entity[code + step]) for step in (0, 10, 20))


def document(report):
    return ezdxf.read(io.StringIO(export("dxf", report).decode()))


@pytest.mark.parametrize("kind", IN_PLAN)
def test_points_and_labels_of_every_kind_of_result(kind):
    report = report_of(result_of(kind))
    points = {entity[1000].split("|")[0]: vector(entity)[:2] for entity in entities(report, "POINTS")}
    assert points == places(report.result)
    assert [entity[1] for entity in entities(report, "LABELS")] == list(points)
    audit = document(report).audit()
    assert (audit.errors, audit.fixes) == ([], [])


@pytest.mark.parametrize(("length", "metres", "code"), [("ft", 0.3048, "2"), ("usft", 1200 / 3937, "21")])
def test_drawing_is_in_the_projects_unit_and_never_mirrored(length, metres, code):
    report = report_of(result_of("space"), Units("gon", length, "sw"))
    tags = tags_of(report)
    assert tags[tags.index((9, "$INSUNITS")) + 1] == (70, code)
    assert vector(entities(report, "POINTS")[0]) == pytest.approx([v / metres for v in (412_000, 5_318_000, 500)])


def test_lines_and_heights():
    report = report_of(result_of("space"))
    heights = sorted((vector(line)[2], vector(line, 11)[2]) for line in entities(report, "LINES"))
    assert heights == [pytest.approx((height, height + 2)) for height in range(500, 510, 2)]
    assert [text[1] for text in entities(report, "HEIGHTS")] == [f"{height}.000" for height in range(500, 512, 2)]
    assert [(vector(line)[2], vector(line, 11)[2]) for line in entities(report, "SIGHTS")] == [(0, 0)] * 2
    assert len(entities(report, "CONTROL")) == 4


def test_ellipses_are_at_the_stated_magnification():
    report = report_of(result_of("town"), Units(length="ft"))
    factor = float(re.search(r"magnified (\d+) times", document(report).query("MTEXT")[0].plain_text())[1])
    adjusted = [point for point in report.result.points if point.accuracy]
    for entity, point in zip(entities(report, "ELLIPSES"), adjusted, strict=True):
        major, minor, bearing = point.accuracy.ellipse
        reach = factor * major / 0.3048
        assert vector(entity)[:2] == pytest.approx((point.east / 0.3048, point.north / 0.3048), abs=1e-6)
        assert vector(entity, 11) == pytest.approx((reach * math.sin(bearing), reach * math.cos(bearing), 0))
        assert float(entity[40]) == pytest.approx(minor / major)


def test_names_are_not_read_as_formatting():
    names = (*AWKWARD, *FOREIGN, "{a}", "a^Jb", r"\U+0041", "%%%d", "%<x>%")
    report = report_of(named(names), project=r"100%%d \P", approval=APPROVAL)
    assert set(names) <= {entity[1000].split("|")[0] for entity in entities(report, "POINTS")}
    assert not any("%%" in entity[1] or "\\U+" in entity[1] for entity in entities(report, "LABELS"))
    space = document(report).modelspace()
    shown = [e.plain_text(fast=False) if e.dxftype() == "MTEXT" else e.plain_text() for e in space.query("TEXT MTEXT")]
    assert set(names) <= set(shown)
    assert "Project: 100%%d \\P\n" in shown[-1]


def test_heights_alone_make_no_drawing():
    (message,) = refused(export, "dxf", report_of(result_of("levelling")))
    assert "nothing to draw" in message
