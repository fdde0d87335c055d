"""The report that an office hands in."""

import io
import threading
from dataclasses import replace

from reportlab import rl_config
from reportlab.pdfgen.canvas import Canvas

from traverses.formats.formatting import Formatter
from traverses.language import gettext as _
from traverses.reports import verdict
from traverses.reports.document import coordinate_table
from traverses.reports.exports import content
from traverses.reports.exports.drawing import has_plan
from traverses.reports.exports.pdf.lettering import AMBER, ESCAPE, GREEN, INK, MUTED, RED, Style, printable
from traverses.reports.exports.pdf.pages import A4, BODY, BOTTOM, LEFT, MM, RIGHT, TOP, WIDTH, Page, Pages
from traverses.reports.exports.pdf.plan import add_plan
from traverses.reports.exports.pdf.tables import NOTE, add_table
from traverses.reports.exports.report import Report

_LEADING_CHECKS = 12
_VERDICT_COLOURS = {"pass": GREEN, "fail": RED, "unchecked": AMBER}
_LABEL = Style(7, colour=MUTED)
# All documents share one font object, which keeps a position in its file while it is embedded.
_EMBEDDING = threading.Lock()

# Streams in ASCII take longer to write and are a quarter larger.
rl_config.useA85 = False


def write(report: Report) -> bytes:
    pages, checks = Pages(), content.check_table(report)
    _add_title_block(pages, report)
    _add_verdict(pages, report)
    if len(checks.rows) > _LEADING_CHECKS:
        title = _("The worst {count} of {total} checks").format(count=_LEADING_CHECKS, total=len(checks.rows))
        add_table(pages, replace(checks, title=title, rows=checks.rows[:_LEADING_CHECKS]))
    else:
        add_table(pages, checks)
    add_table(pages, content.finding_table(report))
    for title, sentences in content.remarks(report):
        pages.heading(title)
        for sentence in sentences:
            pages.paragraph(sentence, indent=9, bullet="•")
    add_table(pages, content.exclusion_table(report))
    if has_plan(report.result):
        add_plan(pages, report)
    add_table(pages, coordinate_table(report.result, Formatter(report.units)))
    titles = set()
    for table in content.working(report):
        add_table(pages, table, bookmark=table.title not in titles)
        titles.add(table.title)
    if len(checks.rows) > _LEADING_CHECKS:
        add_table(pages, checks)
    if any(ESCAPE in words[2] for page in pages.all for words in page.words):
        pages.skip(8)
        pages.paragraph(_("A character that the font lacks is printed as its Unicode number: [U+…]."), NOTE)
    return _render(pages, report)


def _add_title_block(pages: Pages, report: Report) -> None:
    pages.paragraph(_("Computation report"), Style(18, bold=True))
    pages.skip(4)
    pages.page.rule(pages.y, colour=INK, weight=1)
    column, row = WIDTH / 3, list[tuple[float, str, list[str]]]()
    used = 0
    for label, value in content.facts(report):
        words = printable(value)
        columns = min(3, 1 + int((BODY.width(words) + 8) // column))
        if used + columns > 3:
            _add_facts(pages, row)
            row, used = [], 0
        row.append((LEFT + used * column, printable(label), BODY.wrap(words, columns * column - 8)))
        used += columns
    _add_facts(pages, row)
    pages.page.rule(pages.y, colour=INK, weight=1)


def _add_facts(pages: Pages, row: list[tuple[float, str, list[str]]]) -> None:
    pages.skip(2)
    baseline = pages.line(_LABEL)
    pages.page.words += [(left, baseline, label, _LABEL) for left, label, _lines in row]
    for index in range(max(len(lines) for _left, _label, lines in row)):
        baseline = pages.line(BODY)
        pages.page.words += [(left, baseline, lines[index], BODY) for left, _label, lines in row if index < len(lines)]
    pages.skip(2)
    pages.page.rule(pages.y)


def _add_verdict(pages: Pages, report: Report) -> None:
    result = report.result
    pages.skip(11)
    lead = _("Verdict: {verdict}").format(verdict=content.verdict_word(report))
    pages.paragraph(lead, Style(13, True, _VERDICT_COLOURS[result.verdict]))
    pages.paragraph(verdict.headline(result))
    for note in verdict.rule_notes(result):
        pages.paragraph(note, NOTE)
    pages.heading(_("Approval"))
    pages.paragraph(content.approval(report))


def _add_margins(page: Page, report: Report, number: int, count: int) -> None:
    """A page that is handed on alone still says what it belongs to, and whether that is approved."""

    def line(y: float, left: str, right: str, share: float) -> None:
        right = NOTE.shortened(printable(right), share * WIDTH)
        left = NOTE.shortened(printable(left), WIDTH - NOTE.width(right) - 12)
        page.words += [(LEFT, y, left, NOTE), (RIGHT - NOTE.width(right), y, right, NOTE)]

    if number > 1:
        line(TOP + 6 * MM, content.title(report), report.office, 0.4)
        page.rule(TOP + 4.5 * MM)
    page.rule(BOTTOM - 4 * MM)
    status = _("Verdict: {verdict}. Approved.") if report.approval else _("Verdict: {verdict}. Not approved.")
    position = _("Page {number} of {count}").format(number=number, count=count)
    line(BOTTOM - 7.5 * MM, status.format(verdict=content.verdict_word(report)), position, 0.5)
    if checksum := content.checksum(report):
        line(BOTTOM - 11 * MM, _("Checksum {checksum}").format(checksum=checksum), "", 0)


def _render(pages: Pages, report: Report) -> bytes:
    output = io.BytesIO()
    canvas = Canvas(output, pagesize=A4, invariant=True, pageCompression=True, initialFontName=BODY.font)
    canvas.setTitle(content.one_line(content.title(report)))
    canvas.setAuthor(content.one_line(report.office))
    canvas.setSubject(_("Computation report"))
    canvas.setCreator(f"Surveyweb {report.version}".strip())
    if moment := content.dated(report):
        offset = moment.strftime("%z")
        stamp = moment.strftime("D:%Y%m%d%H%M%S") + (offset and f"{offset[:3]}'{offset[3:5]}'")
        canvas.setDateFormatter(lambda *_now: stamp)
    for number, page in enumerate(pages.all, 1):
        _add_margins(page, report, number, len(pages.all))
        page.draw(canvas)
        for index, (title, top) in enumerate(page.bookmarks):
            canvas.bookmarkHorizontalAbsolute(f"{number}.{index}", top)
            canvas.addOutlineEntry(title, f"{number}.{index}")
        canvas.showPage()
    with _EMBEDDING:
        canvas.save()
    return output.getvalue()
