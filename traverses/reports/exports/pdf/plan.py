"""The plan of the report: north up, at a round scale."""

import math
from collections import defaultdict
from collections.abc import Callable
from functools import partial

from reportlab.pdfgen.canvas import Canvas

from traverses.engine.classical.working import EastNorth
from traverses.engine.least_squares.findings import Ellipse
from traverses.formats.formatting import Formatter
from traverses.language import gettext as _
from traverses.language import gettext_noop, ngettext
from traverses.reports.exports.content import is_local
from traverses.reports.exports.drawing import Drawing, LineKind, bounds, drawing_of, ellipse_note, is_control, span
from traverses.reports.exports.pdf.frame import SMALL, Frame, fit, polygon
from traverses.reports.exports.pdf.labels import Box, Labels, Spot
from traverses.reports.exports.pdf.lettering import BLUE, INK, MUTED, RED, Style, printable
from traverses.reports.exports.pdf.pages import LEFT, MM, RIGHT, Page, Pages, Words
from traverses.reports.exports.pdf.tables import NOTE
from traverses.reports.exports.report import Report

_LINES: dict[LineKind, tuple[str, str, float, list[float]]] = {
    "direction": (gettext_noop("direction only"), MUTED, 0.4, [3, 2]),
    "side shot": (gettext_noop("side shot"), MUTED, 0.4, [0.6, 1.2]),
    "measured": (gettext_noop("measured line"), BLUE, 0.9, []),
}
_RADIUS = 2.2
_LONGEST_LABEL = 32 * MM
_BELOW = 48.0


def add_plan(pages: Pages, report: Report) -> None:
    drawing = drawing_of(report.result)
    focus = _focus(drawing)
    scale, height = fit(focus)
    pages.heading(_("Plan"), height + _BELOW + 4 * NOTE.leading)
    west, south, east, north = bounds(focus)
    box = Box(LEFT, pages.y - height, RIGHT, pages.y)
    plan = _Plan(drawing, Frame(box, ((west + east) / 2, (south + north) / 2), scale, Formatter(report.units)))
    labels, unnamed = plan.labels()
    pages.page.shapes.append(plan.draw)
    pages.page.words += labels
    plan.add_legend(pages.page, box.bottom - _BELOW + 6)
    pages.y -= height + _BELOW
    if drawing.ellipses:
        pages.paragraph(ellipse_note(drawing.magnification), NOTE)
    if is_local(report.result):
        pages.paragraph(_("The frame is local: its origin or its north is arbitrary."), NOTE)
    if unnamed:
        note = ngettext(
            "{count} name has no room on the plan. The DXF drawing has them all.",
            "{count} names have no room on the plan. The DXF drawing has them all.",
            unnamed,
        )
        pages.paragraph(note.format(count=unnamed), NOTE)


def _focus(drawing: Drawing) -> list[EastNorth]:
    """Far control that was only sighted would shrink the survey to a dot."""
    reached = {name for line in drawing.lines for name in (line[:1] if line.kind == "direction" else line[:2])}
    near = [place for name, place in drawing.places.items() if name in reached or not is_control(drawing.points[name])]
    everything = list(drawing.places.values())
    return near if len(near) > 2 and span(everything) > 1.4 * span(near) else everything


def _symbol(canvas: Canvas, spot: Spot, radius: float, *, control: bool) -> None:
    x, y = spot
    canvas.setDash([])
    canvas.setLineWidth(radius / 3.5)
    canvas.setStrokeColor(INK)
    canvas.setFillColor(INK if control else "#ffffff")
    if control:
        polygon(
            canvas, (x, y + 1.6 * radius), (x - 1.4 * radius, y - 0.8 * radius), (x + 1.4 * radius, y - 0.8 * radius)
        )
    else:
        canvas.circle(x, y, radius, fill=1)


def _strokes(canvas: Canvas, kind: LineKind, ends: list[tuple[float, ...]], thinning: float = 1) -> None:
    _name, colour, width, dash = _LINES[kind]
    canvas.setStrokeColor(colour)
    canvas.setLineWidth(max(width * thinning, 0.2))
    canvas.setDash(dash)
    canvas.lines(ends)


def _ellipse(canvas: Canvas, spot: Spot, ellipse: Ellipse, factor: float, width: float = 0.6) -> None:
    major, minor = factor * ellipse.major, factor * ellipse.minor
    canvas.saveState()
    canvas.setDash([])
    canvas.setStrokeColor(RED)
    canvas.setLineWidth(width)
    canvas.translate(*spot)
    canvas.rotate(90 - math.degrees(ellipse.bearing))
    canvas.ellipse(-major, -minor, major, minor)
    canvas.restoreState()


class _Plan:
    def __init__(self, drawing: Drawing, frame: Frame) -> None:
        self.drawing, self.frame = drawing, frame
        spots = {name: frame.spot(place) for name, place in drawing.places.items()}
        self.spots = {name: spot for name, spot in spots.items() if frame.box.holds(*spot)}
        self.radius = min(_RADIUS, max(0.35, drawing.spacing * frame.per_metre / 11))
        self.strokes: defaultdict[LineKind, list[tuple[float, ...]]] = defaultdict(list)
        self.angles: defaultdict[str, list[float]] = defaultdict(list)
        self.exits: dict[str, Spot] = {}
        """Where the first line to each point beyond the frame leaves it."""
        for line in drawing.lines:
            start, end = line[:2] if line.start in self.spots else (line.end, line.start)
            if start not in self.spots:
                continue
            near, far = spots[start], spots[end]
            if end not in self.spots:
                far = frame.exit(near, far)
                self.exits.setdefault(end, far)
            self.strokes[line.kind].append((*near, *far))
            angle = math.atan2(far[1] - near[1], far[0] - near[0])
            self.angles[start].append(angle)
            self.angles[end].append(angle + math.pi)

    def _radius(self, name: str) -> float:
        return max(self.radius, 1.3) if is_control(self.drawing.points[name]) else self.radius

    def labels(self) -> tuple[list[Words], int]:
        """Return the names that have room, control and junctions first, and the number of the others."""
        labels, points = Labels(self.frame.box), self.drawing.points
        labels.take(self.frame.arrow_box)
        for name, (x, y) in self.spots.items():
            # Where points are mere dots, the names of control may cover them.
            if (radius := self._radius(name)) > 0.6:
                labels.take(Box(x - radius, y - radius, x + radius, y + radius))
        size = 7.5 if self.radius == _RADIUS else 5.5
        words: list[Words] = []
        for name in sorted(self.spots | self.exits, key=lambda n: (not is_control(points[n]), -len(self.angles[n]))):
            if self._radius(name) <= 0.6:
                break
            style = Style(size, is_control(points[name]), MUTED if name in self.exits else INK)
            label = printable(_("to {point}").format(point=name) if name in self.exits else name)
            label = style.shortened(label, _LONGEST_LABEL)
            spot = self.exits.get(name) or self.spots[name]
            if start := labels.place(spot, label, style, self._clearance(name), self.angles[name]):
                words.append((*start, label, style))
        return words, len(points) - len(words)

    def _clearance(self, name: str) -> float:
        return 1.5 * self._radius(name) + 1.2

    def draw(self, canvas: Canvas) -> None:
        drawing, frame, thinning = self.drawing, self.frame, self.radius / _RADIUS
        frame.draw_grid(canvas)
        canvas.saveState()
        outline = canvas.beginPath()
        outline.rect(LEFT, frame.box.bottom, RIGHT - LEFT, frame.box.top - frame.box.bottom)
        canvas.clipPath(outline, stroke=0)
        for kind in _LINES:
            _strokes(canvas, kind, self.strokes[kind], thinning)
        for name, spot in self.spots.items():
            _symbol(canvas, spot, self._radius(name), control=is_control(drawing.points[name]))
        factor = drawing.magnification * frame.per_metre
        for name, ellipse in drawing.ellipses.items():
            _ellipse(canvas, frame.spot(drawing.places[name]), ellipse, factor, max(0.6 * thinning, 0.15))
        canvas.restoreState()
        frame.draw_north_arrow(canvas)
        frame.draw_scale_bar(canvas, frame.box.bottom - 27)

    def add_legend(self, page: Page, baseline: float) -> None:
        x, y = LEFT + 7, baseline + 2.2

        def entry(title: str, sample: Callable[[Canvas], None]) -> None:
            nonlocal x
            page.shapes += [Canvas.saveState, sample, Canvas.restoreState]
            page.words.append((x + 10, baseline, printable(title), SMALL))
            x += SMALL.width(printable(title)) + 30

        roles = {is_control(point) for point in self.drawing.points.values()}
        for control, title in ((True, _("control point")), (False, _("new point"))):
            if control in roles:
                entry(title, partial(_symbol, spot=(x, y), radius=_RADIUS, control=control))
        for kind in reversed(_LINES):
            if self.strokes[kind]:
                entry(_(_LINES[kind][0]), partial(_strokes, kind=kind, ends=[(x - 7, y, x + 7, y)]))
        if self.drawing.ellipses:
            entry(_("error ellipse"), partial(_ellipse, spot=(x, y), ellipse=Ellipse(6, 3, 1.2), factor=1))
