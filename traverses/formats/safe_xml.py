"""Read XML with line numbers. Entities are refused, and nothing outside the file is ever opened."""

import codecs
import re
from typing import NamedTuple, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from traverses.engine.problems import Origin, refusal
from traverses.formats.text import decode, lines

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]{1,40})["']""")
_EXTERNAL_TYPE = re.compile(r"<!DOCTYPE[^<>\[]*>")


class Document(NamedTuple):
    """Its tags are local names, without a namespace."""

    file: str
    root: Element
    lines: dict[Element, int]
    encoding: str
    encoding_certain: bool

    def origin(self, element: Element) -> Origin:
        return Origin(self.file, self.lines[element])


def read_xml(file: str, data: bytes, encoding: str | None = None) -> Document:
    decoded = decode(data, file, encoding or _declared_encoding(data))
    text = decoded.text.lstrip()
    blank_lines = len(lines(decoded.text[: len(decoded.text) - len(text)])) - 1
    # Beside an external document type, expat would drop an unknown entity from a value without a word.
    text = _EXTERNAL_TYPE.sub(lambda found: re.sub(r"[^\r\n]", "", found[0]), text, count=1)
    root, line_numbers = _parse(file, text.rstrip("\x1a\0 \r\n"), blank_lines)
    return Document(file, root, line_numbers, decoded.encoding, decoded.certain)


def _parse(file: str, text: str, blank_lines: int) -> tuple[Element, dict[Element, int]]:
    parser, builder = expat.ParserCreate("utf-8"), TreeBuilder()
    line_numbers: dict[Element, int] = {}
    open_element = builder.start

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = open_element(tag.rpartition(":")[2] if ":" in tag else tag, attributes)
        line_numbers[element] = parser.CurrentLineNumber + blank_lines

    def refuse_entity(*_: object) -> NoReturn:
        raise refusal("xml_entity", Origin(file, parser.CurrentLineNumber + blank_lines))

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(text.encode(errors="replace"), True)
    except expat.ExpatError as fault:
        origin = Origin(file, fault.lineno + blank_lines)
        raise refusal("xml_broken", origin, reason=expat.ErrorString(fault.code)) from None
    finally:
        parser.StartElementHandler = parser.EntityDeclHandler = parser.SkippedEntityHandler = None
    return builder.close(), line_numbers


def _declared_encoding(data: bytes) -> str | None:
    """Only a code page is of use: a file that claims Unicode and is none has been saved again."""
    if not (declared := _DECLARED_ENCODING.match(data[:500])):
        return None
    try:
        name = codecs.lookup(declared[1].decode().lower().replace("cp-", "cp")).name
    except LookupError:
        return None
    return name if name.startswith(("cp", "iso", "koi", "mac", "gb", "big5", "euc", "shift")) else None
