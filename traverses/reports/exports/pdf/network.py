"""Draw points, lines, ellipses and names in the frame of a plan."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial

from reportlab.lib.colors import Color
from reportlab.pdfgen.canvas import Canvas

from traverses.engine.least_squares.findings import Ellipse
from traverses.language import gettext as _
from traverses.language import gettext_noop
from traverses.reports.exports.drawing import Drawing, LineKind, is_control
from traverses.reports.exports.pdf.frame import SMALL, Frame, polygon
from traverses.reports.exports.pdf.labels import Box, Labels, Spot
from traverses.reports.exports.pdf.lettering import BLUE, INK, MUTED, PAPER, RED, Style, printable
from traverses.reports.exports.pdf.pages import LEFT, MM, RIGHT, Page, Words

_LINES: dict[LineKind, tuple[str, Color, float, list[float]]] = {
    "direction": (gettext_noop("direction only"), MUTED, 0.4, [3, 2]),
    "side shot": (gettext_noop("side shot"), MUTED, 0.4, [0.6, 1.2]),
    "measured": (gettext_noop("measured line"), BLUE, 0.9, []),
}
_RADIUS, _DOT = 2.2, 0.45
_LONGEST_LABEL = 32 * MM


def _symbols(canvas: Canvas, spots: Iterable[Spot], radius: float, *, control: bool) -> None:
    canvas.setDash([])
    canvas.setLineWidth(radius / 3.5)
    canvas.setStrokeColor(INK)
    canvas.setFillColor(INK if control else PAPER)
    for x, y in spots:
        if control:
            base = y - 0.8 * radius
            polygon(canvas, (x, y + 1.6 * radius), (x - 1.4 * radius, base), (x + 1.4 * radius, base))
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


class Network:
    """The part of a drawing that lies in a frame."""

    def __init__(self, drawing: Drawing, frame: Frame) -> None:
        self.drawing, self.frame = drawing, frame
        spots = {name: frame.spot(place) for name, place in drawing.places.items()}
        self.spots = {name: spot for name, spot in spots.items() if frame.box.holds(*spot)}
        self.radius = min(_RADIUS, max(0.35, drawing.spacing * frame.per_metre / 14))
        self.factor = drawing.magnification * frame.per_metre
        self.strokes: defaultdict[LineKind, list[tuple[float, ...]]] = defaultdict(list)
        self.angles: defaultdict[str, list[float]] = defaultdict(list)
        self.exits: dict[str, Spot] = {}
        """Where the first line to each point beyond the frame leaves it."""
        for start, end, kind in drawing.lines:
            if not (ends := frame.clipped(spots[start], spots[end])):
                continue
            self.strokes[kind].append((*ends[0], *ends[1]))
            for name, (near, far) in ((start, ends), (end, ends[::-1])):
                self.angles[name].append(math.atan2(far[1] - near[1], far[0] - near[0]))
                if name not in self.spots and (start in self.spots or end in self.spots):
                    self.exits.setdefault(name, near)

    def _radius(self, name: str) -> float:
        return max(self.radius, 1.3) if is_control(self.drawing.points[name]) else self.radius

    @property
    def is_crowded(self) -> bool:
        return self.radius < 0.7 * _RADIUS

    def labels(self, *, control_only: bool = False) -> dict[str, Words]:
        """Return the names that have room. Control gets its names first, then the junctions."""
        labels, points = Labels(self.frame.box), self.drawing.points
        labels.take(self.frame.arrow_box)
        # Mere dots get no names, and those of control may cover them.
        visible = {name: spot for name, spot in self.spots.items() if self._radius(name) > _DOT}
        for name, (x, y) in visible.items():
            radius = self._radius(name)
            labels.take(Box(x - radius, y - radius, x + radius, y + radius))
        anchors = visible | {name: spot for name, spot in self.exits.items() if is_control(points[name])}
        found = {}
        for name in sorted(anchors, key=lambda n: (n in self.exits, not is_control(points[n]), -len(self.angles[n]))):
            if control_only and not is_control(points[name]):
                continue
            style = Style(6 if self.is_crowded else 7, is_control(points[name]), MUTED if name in self.exits else INK)
            label = printable(_("to {point}").format(point=name) if name in self.exits else name)
            label = style.shortened(label, _LONGEST_LABEL)
            if start := labels.place(anchors[name], label, style, self._clearance(name), self.angles[name]):
                found[name] = (*start, label, style)
        return found

    def _clearance(self, name: str) -> float:
        """Beside the point's ellipse, unless that would part the name from its point."""
        if name in self.exits:
            return 6
        accuracy = self.drawing.points[name].accuracy
        reach = (accuracy.sd_east or 0) * self.factor if accuracy else 0
        return max(1.5 * self._radius(name), min(reach, 12)) + 1.2

    def draw(self, canvas: Canvas) -> None:
        drawing, frame, thinning = self.drawing, self.frame, self.radius / _RADIUS
        frame.draw_grid(canvas)
        canvas.saveState()
        outline = canvas.beginPath()
        outline.rect(LEFT, frame.box.bottom, RIGHT - LEFT, frame.box.top - frame.box.bottom)
        canvas.clipPath(outline, stroke=0)
        for kind in _LINES:
            _strokes(canvas, kind, self.strokes[kind], thinning)
        for control in (False, True):
            if names := [name for name in self.spots if is_control(drawing.points[name]) == control]:
                _symbols(canvas, map(self.spots.__getitem__, names), self._radius(names[0]), control=control)
        for name, spot in self.spots.items():
            if ellipse := drawing.ellipses.get(name):
                _ellipse(canvas, spot, ellipse, self.factor, max(0.6 * thinning, 0.15))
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
                entry(title, partial(_symbols, spots=[(x, y)], radius=_RADIUS, control=control))
        for kind in reversed(_LINES):
            if self.strokes[kind]:
                entry(_(_LINES[kind][0]), partial(_strokes, kind=kind, ends=[(x - 7, y, x + 7, y)]))
        if self.drawing.ellipses:
            entry(_("error ellipse"), partial(_ellipse, spot=(x, y), ellipse=Ellipse(6, 3, 1.2), factor=1))
