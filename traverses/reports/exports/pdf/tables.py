"""Set any table within the width of the page, with its headings on every page that it runs over."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from traverses.language import gettext as _
from traverses.reports.exports.pdf.lettering import INK, MUTED, RED, SHADE, Style, printable
from traverses.reports.exports.pdf.pages import LEFT, WIDTH, Pages
from traverses.reports.table import Heading, Table

NOTE = Style(7.5, colour=MUTED)

_SIZE, _SMALL_SIZE = 8.0, 6.5
# Widths are in units of the type size until that is chosen.
_GAP, _WIDEST_GAP, _NARROW_TEXT = 0.9, 3.0, 7.0
_KEPT_WHOLE = 24
_BOLD_ROWS = frozenset({"sum", "fail"})
_COLOURS = {"fail": RED, "excluded": MUTED, "target": MUTED}


class Column(NamedTuple):
    heading: Heading
    left: float
    width: float


def add_table(pages: Pages, table: Table, *, bookmark: bool = True) -> None:
    used = [i for i in range(len(table.headings)) if any(row.cells[i] for row in table.rows)]
    if not used:
        return
    rows = [([printable(row.cells[i]) for i in used], row.style) for row in table.rows]
    headings = [table.headings[i] for i in used]
    headings = [h._replace(title=printable(h.title), unit=printable(h.unit and f"[{h.unit}]")) for h in headings]
    grid = _Grid(pages, headings, rows)
    lines = len(rows) + 2 * len(table.notes) if len(rows) <= _KEPT_WHOLE else 5
    pages.heading(table.title, (lines + 3) * grid.plain.leading, bookmark=bookmark)
    grid.add_headings()
    for index, (cells, style) in enumerate(rows):
        grid.add_row(table.title, cells, style, shaded=index % 2 == 1)
    pages.page.rule(pages.y, grid.width)
    pages.skip(2)
    for note in table.notes:
        pages.paragraph(note, NOTE)


def _fit(headings: Sequence[Heading], natural: Sequence[float]) -> tuple[float, list[float], float]:
    """Return the type size, the widths and the gap. Type shrinks a little, then text wraps; numbers never do."""
    gaps = _GAP * len(natural)
    least = [w if heading.numeric else min(w, _NARROW_TEXT) for heading, w in zip(headings, natural, strict=True)]
    size = min(_SIZE, WIDTH / (sum(natural) + gaps))
    if size < _SMALL_SIZE:
        roomy = sum(min(width, 3 * narrow) for width, narrow in zip(natural, least, strict=True))
        size = min(_SIZE, max(WIDTH / (roomy + gaps), _SMALL_SIZE), WIDTH / (sum(least) + gaps))
    widths, spare = list(least), WIDTH / size - gaps - sum(least)
    wanting = sorted(range(len(least)), key=lambda index: natural[index] - least[index])
    for served, index in enumerate(wanting):
        share = min(natural[index] - least[index], spare / (len(wanting) - served))
        widths[index] += share
        spare -= share
    return size, [size * width for width in widths], size * min(_GAP + spare / len(widths), _WIDEST_GAP)


class _Grid:
    def __init__(self, pages: Pages, headings: list[Heading], rows: list[tuple[list[str], str]]) -> None:
        bold = Style(1, bold=True)
        natural = [
            max(map(bold.width, {*heading.title.split(), heading.unit, *(cells[index] for cells, _style in rows)}))
            for index, heading in enumerate(headings)
        ]
        titled = [max(width, bold.width(heading.title)) for width, heading in zip(natural, headings, strict=True)]
        size, widths, gap = _fit(headings, titled if _SIZE * (sum(titled) + _GAP * len(titled)) <= WIDTH else natural)
        lefts = accumulate((width + gap for width in widths), initial=LEFT + gap / 2)
        self.pages, self.plain = pages, Style(size)
        self.columns = list(map(Column, headings, lefts, widths))
        self.width = sum(widths) + gap * len(widths)

    def add_headings(self) -> None:
        pages, bold = self.pages, self.plain._replace(bold=True)
        pages.page.rule(pages.y, self.width, INK)
        pages.y -= 1
        for cells in self._lines([column.heading.title for column in self.columns], bold):
            self._add_line(cells, bold)
        if any(units := [column.heading.unit for column in self.columns]):
            self._add_line(units, self.plain._replace(colour=MUTED))
        pages.y -= 1
        pages.page.rule(pages.y, self.width, INK)
        pages.y -= 0.25

    def add_row(self, title: str, cells: list[str], kind: str, *, shaded: bool) -> None:
        pages, style = self.pages, Style(self.plain.size, kind in _BOLD_ROWS, _COLOURS.get(kind, INK))
        lines = self._lines(cells, style)
        for index, line in enumerate(lines):
            # Only a row that is too tall to keep together is split.
            if pages.need(style.leading * (1 if index else min(len(lines), _KEPT_WHOLE))):
                pages.heading(_("{title} (continued)").format(title=title), bookmark=False)
                self.add_headings()
            if kind == "sum" and not index:
                pages.page.rule(pages.y, self.width)
            elif shaded and kind != "sum":
                pages.page.box(LEFT, pages.y - style.leading, self.width, style.leading, SHADE)
            self._add_line(line, style)

    def _lines(self, cells: list[str], style: Style) -> list[list[str]]:
        wrapped = [style.wrap(cell, column.width) for cell, column in zip(cells, self.columns, strict=True)]
        return [[lines[i] if i < len(lines) else "" for lines in wrapped] for i in range(max(map(len, wrapped)))]

    def _add_line(self, cells: list[str], style: Style) -> None:
        baseline = self.pages.line(style)
        self.pages.page.words += [
            (left + width - style.width(cell) if heading.numeric else left, baseline, cell, style)
            for cell, (heading, left, width) in zip(cells, self.columns, strict=True)
            if cell
        ]
