"""Turn the bytes of a text file into text."""

import codecs
import re
from collections.abc import Iterable
from typing import NamedTuple

from traverses.engine.problems import Origin, Problem, problem, refusal
from traverses.formats.limits import LONGEST_LINE, check_rows
from traverses.language import gettext_noop

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": gettext_noop("Western European"),
    "cp1250": gettext_noop("Central European"),
    "cp1251": gettext_noop("Cyrillic"),
    "cp1253": gettext_noop("Greek"),
    "cp1254": gettext_noop("Turkish"),
    "cp1257": gettext_noop("Baltic"),
    "cp932": gettext_noop("Japanese"),
    "gbk": gettext_noop("Chinese"),
    "cp949": gettext_noop("Korean"),
}
_HIGH_BYTES = bytes(byte >> 7 for byte in range(256))
_SAMPLE = 200_000
HEAD = 65_536
"""How many bytes a file is recognised by."""
_LINE_END = re.compile(r"\r\n|\r|\n")


class Decoded(NamedTuple):
    text: str
    encoding: str
    certain: bool
    """False for a code page, which a file does not name."""


def decode(data: bytes, file: str, encoding: str | None = None, *, mark_damage: bool = False) -> Decoded:
    """A byte-order mark or valid UTF-8 decides; `encoding` serves only for the files that remain.

    With `mark_damage`, a stray byte in Unicode becomes U+FFFD, which no name or number may hold, and is no refusal.
    """
    marked = _unicode_form(data)
    if b"\0" in data:
        # A serial transfer may fill its last block with zeros. Some of them can belong to a wide character.
        width = 4 if marked == "utf-32" else 2 if marked and "16" in marked else 1
        data = data[: -(-len(data.rstrip(b"\0")) // width) * width] or data
        if not marked and data.count(0) > len(data) / 100:
            raise refusal("binary_file", Origin(file))
    try:
        return Decoded(data.decode(marked or "utf-8"), (marked or "utf-8").removesuffix("-sig"), True)
    except UnicodeDecodeError as fault:
        if marked or (not encoding and _is_mostly_utf8(data)):
            if mark_damage:
                return Decoded(
                    data.decode(marked or "utf-8", "replace"), (marked or "utf-8").removesuffix("-sig"), True
                )
            line = len(lines(fault.object[: fault.start].decode(marked or "utf-8", "replace")))
            raise refusal(
                "damaged_text", Origin(file, line), encoding=(marked or "utf-8")[:6].upper().strip("-")
            ) from None
    code_page = encoding or _likely_code_page(data)
    try:
        return Decoded(data.decode(code_page), code_page, bool(encoding))
    except UnicodeError:
        raise refusal("damaged_text", Origin(file), encoding=code_page) from None


def beginning(data: bytes) -> str:
    """Return enough of a file to recognise it by, whatever its encoding."""
    head = data[:HEAD]
    return head.decode(_unicode_form(head) or "latin-1", "replace")


def encoding_doubts(names: Iterable[tuple[str, Origin]], encoding: str) -> tuple[Problem, ...]:
    """Return a warning about the first name that a wrongly guessed code page would have changed."""
    for name, origin in names:
        if not name.isascii():
            return (problem("code_page_assumed", origin, encoding=encoding, point=name),)
    return ()


def lines(text: str) -> list[str]:
    """Split on the three line ends alone, so that line numbers are those of an editor."""
    return _LINE_END.split(text.rstrip("\x1a"))


def bounded_lines(text: str, file: str) -> list[str]:
    """Return the lines of a whole file, or refuse one that is past the limits."""
    check_rows(file, max(text.count("\n"), text.count("\r") if "\r" in text else 0))
    start = 0
    while (end := start + LONGEST_LINE + 1) <= len(text):
        last = max(text.rfind("\n", start, end), text.rfind("\r", start, end))
        if last < 0:
            line = 1 + max(text.count("\n", 0, start), text.count("\r", 0, start))
            raise refusal("line_too_long", Origin(file, line), limit=LONGEST_LINE)
        start = last + 1
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.rstrip("\x1a").split("\n")


def _unicode_form(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) <= len(even) / 20:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) <= len(odd) / 20:
        return "utf-16-be"
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken > broken


def _likely_code_page(data: bytes) -> str:
    """Western European unless whole words are foreign to it. Short files are too little for statistics."""
    first = max(data.translate(_HIGH_BYTES).find(1) - 30, 0)
    sample = data[first : first + _SAMPLE]
    foreign = re.search(rb"[\x80-\xff]{3}", sample) or any(byte in data for byte in b"\x81\x8d\x8f\x90\x9d")
    if not foreign:
        return "cp1252"
    from charset_normalizer import from_bytes  # Slow to load, and seldom needed.

    words = b" ".join(re.findall(rb"\w{0,30}[\x80-\xff][\x40-\xff]{0,60}", sample)[:2000])
    for match in from_bytes(words * 4, cp_isolation=list(CODE_PAGES)):
        try:
            data.decode(match.encoding)
        except UnicodeError:
            continue
        return match.encoding
    return "latin-1"
