"""Pages that fill from the top. They are laid out first and drawn afterwards, when their number is known.

ReportLab's own tables take too long over thousands of rows, and its paragraphs read markup in users' text.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from reportlab.lib.colors import Color
from reportlab.pdfgen.canvas import Canvas

from traverses.reports.exports.pdf.lettering import RULE, Style, printable

MM = 72 / 25.4
A4 = (210 * MM, 297 * MM)
LEFT, RIGHT, BOTTOM, TOP = 20 * MM, 195 * MM, 22 * MM, 276 * MM
WIDTH = RIGHT - LEFT

BODY, HEADING = Style(9), Style(10.5, bold=True)

Words = tuple[float, float, str, Style]
"""The start of the baseline, and printable words."""


@dataclass
class Page:
    words: list[Words] = field(default_factory=list)
    shapes: list[Callable[[Canvas], None]] = field(default_factory=list)
    bookmarks: list[tuple[str, float]] = field(default_factory=list)

    def box(self, left: float, bottom: float, width: float, height: float, colour: Color) -> None:
        def fill(canvas: Canvas) -> None:
            canvas.setFillColor(colour)
            canvas.rect(left, bottom, width, height, stroke=0, fill=1)

        self.shapes.append(fill)

    def rule(self, y: float, width: float = WIDTH, colour: Color = RULE, weight: float = 0.5) -> None:
        self.box(LEFT, y - weight / 2, width, weight, colour)

    def draw(self, canvas: Canvas) -> None:
        for shape in self.shapes:
            shape(canvas)
        draw_words(canvas, self.words)


def draw_words(canvas: Canvas, words: Iterable[Words]) -> None:
    pen, current = canvas.beginText(), None
    for x, y, text, style in words:
        if style != current:
            pen.setFont(style.font, style.size)
            pen.setFillColor(style.colour)
            current = style
        pen.setTextOrigin(x, y)
        pen.textLine(text)
    canvas.drawText(pen)


class Pages:
    def __init__(self) -> None:
        self.all = [Page()]
        self.y = TOP

    @property
    def page(self) -> Page:
        return self.all[-1]

    @property
    def room(self) -> float:
        return self.y - BOTTOM

    def need(self, height: float) -> bool:
        """Turn the page unless that much is left of it. Return whether it was turned."""
        if height <= self.room or self.y == TOP:
            return False
        self.all.append(Page())
        self.y = TOP
        return True

    def skip(self, height: float) -> None:
        if self.y != TOP:
            self.y -= height

    def line(self, style: Style) -> float:
        """Take one line, and return its baseline."""
        self.need(style.leading)
        self.y -= style.leading
        return self.y + 0.36 * style.size

    def paragraph(self, text: str, style: Style = BODY, *, indent: float = 0, bullet: str = "") -> None:
        for index, words in enumerate(style.wrap(printable(text), WIDTH - indent)):
            baseline = self.line(style)
            if bullet and not index:
                self.page.words.append((LEFT, baseline, bullet, style))
            self.page.words.append((LEFT + indent, baseline, words, style))

    def heading(self, text: str, keep: float = 3 * BODY.leading, *, bookmark: bool = True) -> None:
        """`keep` is the height that must follow on the same page."""
        self.skip(11)
        self.need(HEADING.leading + 2 + keep)
        if bookmark:
            self.page.bookmarks.append((printable(text), self.y))
        self.paragraph(text, HEADING)
        self.y -= 2
