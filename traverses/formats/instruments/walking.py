"""Hand a file's lines or elements to a reader, one by one, and go on after a damaged one."""

from collections.abc import Callable, Iterable
from xml.etree.ElementTree import Element

from traverses.engine.problems import Origin
from traverses.formats.instruments import reasons
from traverses.formats.instruments.book import Book
from traverses.formats.instruments.values import Damaged
from traverses.formats.safe_xml import Document, read_xml
from traverses.formats.text import bounded_lines, decode

_FRAMING = "\x02\x1a\ufeff"


def text_lines(book: Book, data: bytes) -> list[str]:
    decoded = decode(data, book.report.file, book.options.encoding, mark_damage=True)
    book.guessed_encoding = "" if decoded.certain else decoded.encoding
    if book.options.encoding:
        book.report.leave_open("encoding")
    return bounded_lines(decoded.text, book.report.file)


def walk_lines(
    book: Book, text: Iterable[str], read: Callable[[str], str | None], recover: Callable[[str], None]
) -> None:
    """`read` returns the reason for skipping a line, if any. `recover` forgets what a damaged line may have changed."""
    report = book.report
    for number, padded in enumerate(text, 1):
        line = padded.strip().strip(_FRAMING).strip()
        if not line or line in ("\x03", "<STX>"):
            continue
        report.origin = Origin(report.file, number)
        try:
            report.count(read(line))
        except Damaged as fault:
            if fault.code == "record_unknown" and _is_chatter(book, line):
                report.count(reasons.BEFORE_DATA)
            else:
                report.damaged(fault)
                recover(line)


def doubt_last_line(book: Book, text: list[str]) -> None:
    """Where fields have no fixed width, a number that was cut off still looks like a number."""
    last = Origin(book.report.file, len(text))
    if any(found and found[-1].origin == last for found in (book.sights, book.points)):
        book.report.origin = last
        book.report.once("last_line_open")


def xml_document(book: Book, data: bytes) -> Document:
    document = read_xml(book.report.file, data, book.options.encoding)
    book.guessed_encoding = "" if document.encoding_certain else document.encoding
    return document


def walk_elements(
    book: Book, document: Document, elements: Iterable[Element], read: Callable[[Element], str | None]
) -> None:
    report = book.report
    for element in elements:
        report.origin = document.origin(element)
        try:
            report.count(read(element))
        except Damaged as fault:
            report.damaged(fault)


def _is_chatter(book: Book, line: str) -> bool:
    """What a terminal program or a person wrote above the records has few digits."""
    started = book.report.used or book.report.skipped.keys() - {reasons.BEFORE_DATA, reasons.COMMENT}
    return not started and sum(map(str.isdigit, line)) < len(line) / 3
