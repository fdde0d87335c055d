"""The frame of the plan: its scale, the coordinates along its edges, the scale bar and the north arrow."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from reportlab.pdfgen.canvas import Canvas

from traverses.engine.classical.working import EastNorth
from traverses.engine.units import METRES
from traverses.formats.formatting import Formatter, number
from traverses.language import gettext as _
from traverses.language import pgettext
from traverses.reports.exports.drawing import bounds, round_below
from traverses.reports.exports.pdf.labels import Box, Spot
from traverses.reports.exports.pdf.lettering import INK, MUTED, PAPER, Style, printable
from traverses.reports.exports.pdf.pages import LEFT, MM, RIGHT, WIDTH, draw_words

SMALL = Style(7)

PAPER_METRE = 1000 * MM
_MARGIN = 13 * MM
_LOWEST, HIGHEST = 90 * MM, 205 * MM
_SCALES = (1, 1.5, 2, 2.5, 3, 4, 5, 7.5, 10)
_GRID = "#e1e5e9"


def round_scale(needed: float) -> float:
    decade = 10.0 ** math.floor(math.log10(max(needed, 10)))
    return next(step * decade for step in _SCALES if step * decade >= needed)


def fit(places: Collection[EastNorth]) -> tuple[float, float]:
    """Return the round scale number at which the places fit on a page, and the height that they then take."""
    west, south, east, north = bounds(places)
    needed = PAPER_METRE * max((east - west) / (WIDTH - 2 * _MARGIN), (north - south) / (HIGHEST - 2 * _MARGIN))
    scale = round_scale(needed)
    return scale, max(_LOWEST, (north - south) * PAPER_METRE / scale + 2 * _MARGIN)


@dataclass(frozen=True)
class Frame:
    box: Box
    centre: EastNorth
    scale: float
    show: Formatter

    @property
    def per_metre(self) -> float:
        return PAPER_METRE / self.scale

    @property
    def arrow_box(self) -> Box:
        return Box(RIGHT - 20, self.box.top - 42, RIGHT - 4, self.box.top - 4)

    def spot(self, place: EastNorth) -> Spot:
        left, bottom, right, top = self.box
        return (
            (left + right) / 2 + (place[0] - self.centre[0]) * self.per_metre,
            (bottom + top) / 2 + (place[1] - self.centre[1]) * self.per_metre,
        )

    def clipped(self, start: Spot, end: Spot) -> tuple[Spot, Spot] | None:
        """The part of a line that lies in the frame."""
        first, last = 0.0, 1.0
        for axis in (0, 1):
            low, high, run = self.box[axis] - start[axis], self.box[axis + 2] - start[axis], end[axis] - start[axis]
            if run:
                first, last = max(first, min(low / run, high / run)), min(last, max(low / run, high / run))
            elif not low <= 0 <= high:
                return None
        near, far = ((start[0] + t * (end[0] - start[0]), start[1] + t * (end[1] - start[1])) for t in (first, last))
        return (near, far) if first <= last else None

    def _step(self, paper: float) -> tuple[float, int]:
        """A round length in the project's unit that takes at most so much paper: in metres, and its decimals."""
        unit = METRES[self.show.units.length]
        step = round_below(paper / self.per_metre / unit)
        return step * unit, max(0, -math.floor(math.log10(step)))

    def _grid_lines(self, axis: int) -> Iterator[tuple[float, str]]:
        step, decimals = self._step(65 * MM)
        reach = ((self.box[axis + 2] - self.box[axis]) / 2 - 9 * MM) / self.per_metre
        first, last = math.ceil((self.centre[axis] - reach) / step), math.floor((self.centre[axis] + reach) / step)
        for value in (count * step for count in range(first, last + 1)):
            shown = self.show.length(self.show.on_axes(value, value)[axis], decimals)
            yield self.spot((value, value))[axis], printable(f"{self.show.axis_names[axis]} {shown}")

    def draw_grid(self, canvas: Canvas) -> None:
        left, bottom, right, top = self.box
        style, upright, level = Style(6.5, colour=MUTED), list(self._grid_lines(0)), list(self._grid_lines(1))
        canvas.setLineWidth(0.4)
        canvas.setStrokeColor(_GRID)
        canvas.lines([(x, bottom, x, top) for x, _text in upright] + [(left, y, right, y) for y, _text in level])
        canvas.setStrokeColor(INK)
        canvas.rect(left, bottom, right - left, top - bottom)
        draw_words(canvas, [(x - style.width(text) / 2, bottom - 8, text, style) for x, text in upright])
        canvas.saveState()
        canvas.rotate(90)
        draw_words(canvas, [(y - style.width(text) / 2, 3 - left, text, style) for y, text in level])
        canvas.restoreState()

    def draw_north_arrow(self, canvas: Canvas) -> None:
        left, bottom, right, top = self.arrow_box
        middle, style = (left + right) / 2, Style(9, bold=True)
        canvas.setStrokeColor(INK)
        canvas.setLineWidth(0.5)
        for side, colour in ((-5, INK), (5, PAPER)):
            canvas.setFillColor(colour)
            polygon(canvas, (middle, top - 13), (middle + side, bottom + 2), (middle, bottom + 8))
        letter = printable(pgettext("compass", "N"))
        draw_words(canvas, [(middle - style.width(letter) / 2, top - 10, letter, style)])

    def draw_scale_bar(self, canvas: Canvas, y: float) -> None:
        step, decimals = self._step(50 * MM)
        length = step * self.per_metre
        canvas.setStrokeColor(INK)
        canvas.setFillColor(INK)
        canvas.setLineWidth(0.5)
        for part in range(5):
            canvas.rect(LEFT + part * length / 5, y, length / 5, 3, fill=1 - part % 2)
        end = printable(self.show.with_unit(self.show.length(step, decimals), self.show.length_unit))
        scale = printable(_("Scale 1:{number} on A4 at full size").format(number=number(self.scale, 0)))
        words = [(LEFT - 1.5, y + 6, "0", SMALL), (LEFT + length - SMALL.width(end) / 2, y + 6, end, SMALL)]
        draw_words(canvas, [*words, (RIGHT - SMALL.width(scale), y, scale, SMALL)])


def polygon(canvas: Canvas, first: Spot, *others: Spot) -> None:
    path = canvas.beginPath()
    path.moveTo(*first)
    for corner in others:
        path.lineTo(*corner)
    path.close()
    canvas.drawPath(path, fill=1)
