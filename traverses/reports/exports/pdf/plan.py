"""The plan of the report: north up, at a round scale, and enlarged in parts where it is crowded."""

import math
from collections.abc import Sequence
from functools import partial

from reportlab.pdfgen.canvas import Canvas

from traverses.engine.classical.working import EastNorth
from traverses.formats.formatting import Formatter
from traverses.language import gettext as _
from traverses.language import ngettext, pgettext
from traverses.reports.exports.content import is_local
from traverses.reports.exports.drawing import Drawing, bounds, drawing_of, ellipse_note, span
from traverses.reports.exports.pdf.frame import HIGHEST, PAPER_METRE, Frame, fit, round_scale
from traverses.reports.exports.pdf.labels import Box
from traverses.reports.exports.pdf.lettering import Style
from traverses.reports.exports.pdf.network import Network
from traverses.reports.exports.pdf.pages import LEFT, MM, RIGHT, WIDTH, Pages, draw_words
from traverses.reports.exports.pdf.tables import NOTE
from traverses.reports.exports.report import Report

_BELOW = 48.0
_PALE = "#a9d3b9"
_LINE_IN_A_PART, _OVERLAP, _MOST_PARTS = 11 * MM, 20 * MM, 20

Area = tuple[float, float, float, float]
"""West, south, east and north."""


def add_plan(pages: Pages, report: Report) -> None:
    drawing = drawing_of(report.result)
    focus = _focus(drawing)
    whole = _open_sheet(pages, report, drawing, pgettext("drawing", "Plan"), bounds(focus), *fit(focus))
    scale = round_scale(PAPER_METRE * drawing.spacing / _LINE_IN_A_PART)
    is_too_small = whole.is_crowded and len(whole.labels().keys() & whole.spots.keys()) < len(whole.spots)
    parts = _parts(focus, scale) if is_too_small else []
    if parts:
        pages.page.shapes.append(partial(_draw_outlines, frame=whole.frame, parts=parts))
    named = _close_sheet(pages, report, whole, control_only=is_too_small)
    if parts:
        pages.paragraph(_("The numbered parts follow at a larger scale."), NOTE)
    for number, area in enumerate(parts, 1):
        title = _("Plan, part {number} of {count}").format(number=number, count=len(parts))
        named |= _close_sheet(pages, report, _open_sheet(pages, report, drawing, title, area, scale, HIGHEST))
    if unnamed := len(drawing.points) - len(named):
        note = ngettext(
            "{count} point is not named on the plan. The DXF drawing has all names.",
            "{count} points are not named on the plan. The DXF drawing has all names.",
            unnamed,
        )
        pages.paragraph(note.format(count=unnamed), NOTE)


def _focus(drawing: Drawing) -> list[EastNorth]:
    """Far control that was only sighted would shrink the survey to a dot."""
    reached = {name for line in drawing.lines for name in (line[:1] if line.kind == "direction" else line[:2])}
    near = [place for name, place in drawing.places.items() if name in reached or not drawing.points[name].fixed]
    everything = list(drawing.places.values())
    return near if len(near) > 2 and span(everything) > 1.4 * span(near) else everything


def _parts(focus: Sequence[EastNorth], scale: float) -> list[Area]:
    """Equal areas that fit a page each, in reading order, without the empty ones. None if they would be too many."""
    west, south, east, north = bounds(focus)
    columns = math.ceil((east - west) * PAPER_METRE / scale / (WIDTH - _OVERLAP)) or 1
    rows = math.ceil((north - south) * PAPER_METRE / scale / (HIGHEST - _OVERLAP)) or 1
    width, height = max((east - west) / columns, 0.001), max((north - south) / rows, 0.001)
    filled = {(min(int((north - n) / height), rows - 1), min(int((e - west) / width), columns - 1)) for e, n in focus}
    return [
        (west + column * width, north - (row + 1) * height, west + (column + 1) * width, north - row * height)
        for row, column in (sorted(filled) if len(filled) <= _MOST_PARTS else ())
    ]


def _draw_outlines(canvas: Canvas, frame: Frame, parts: Sequence[Area]) -> None:
    style = Style(40, bold=True, colour=_PALE)
    canvas.setStrokeColor(_PALE)
    canvas.setLineWidth(2)
    for number, area in enumerate(parts, 1):
        (left, bottom), (right, top) = frame.spot(area[:2]), frame.spot(area[2:])
        canvas.rect(left, bottom, right - left, top - bottom)
        start = (left + right - style.width(str(number))) / 2, (bottom + top) / 2 - 13
        draw_words(canvas, [(*start, str(number), style)])


def _open_sheet(
    pages: Pages, report: Report, drawing: Drawing, title: str, area: Area, scale: float, height: float
) -> Network:
    pages.heading(title, height + _BELOW + 4 * NOTE.leading)
    centre = (area[0] + area[2]) / 2, (area[1] + area[3]) / 2
    return Network(drawing, Frame(Box(LEFT, pages.y - height, RIGHT, pages.y), centre, scale, Formatter(report.units)))


def _close_sheet(pages: Pages, report: Report, network: Network, *, control_only: bool = False) -> set[str]:
    """Return the points that are named on it."""
    labels = network.labels(control_only=control_only)
    pages.page.shapes.append(network.draw)
    pages.page.words += labels.values()
    pages.y = network.frame.box.bottom - _BELOW
    network.add_legend(pages.page, pages.y + 6)
    if network.drawing.ellipses:
        pages.paragraph(ellipse_note(network.drawing.magnification), NOTE)
    if is_local(report.result):
        pages.paragraph(_("The frame is local: its origin or its north is arbitrary."), NOTE)
    return set(labels)
