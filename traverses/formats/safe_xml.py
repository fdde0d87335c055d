"""Read XML with line numbers. Entities are refused, and nothing outside the file is ever opened."""

import codecs
import re
from typing import NamedTuple, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from traverses.engine.problems import Origin, refusal
from traverses.formats.text import HEAD, decode
from traverses.formats.xml_outline import start_lines

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]{1,40})["']""")
_EXTERNAL_TYPE = re.compile(rb"<!DOCTYPE[^<>\[]*>")


class Document(NamedTuple):
    """Its tags are local names, without a namespace."""

    file: str
    root: Element
    lines: dict[Element, int]
    encoding: str
    encoding_certain: bool

    def origin(self, element: Element) -> Origin:
        return Origin(self.file, self.lines.get(element))


def read_xml(file: str, data: bytes, encoding: str | None = None) -> Document:
    decoded = decode(data, file, encoding or _declared_encoding(data))
    whole = decoded.text.encode(errors="replace")
    whole = whole.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in whole else whole
    xml = whole.lstrip()
    first_line = 1 + whole.count(b"\n", 0, len(whole) - len(xml))
    # Beside an external document type, expat would drop an unknown entity from a value without a word.
    if external := _EXTERNAL_TYPE.search(xml, 0, HEAD * 4):
        xml = xml.replace(external[0], b"\n" * external[0].count(b"\n"), 1)
    xml = xml.rstrip(b"\x1a\0 \n")
    line_numbers = start_lines(file, xml, first_line)
    root = _parse(file, xml, first_line)
    return Document(file, root, dict(zip(root.iter(), line_numbers, strict=False)), decoded.encoding, decoded.certain)


def _parse(file: str, xml: bytes, first_line: int) -> Element:
    names: dict[str, str] = {}
    parser, builder = expat.ParserCreate("utf-8", intern=names), TreeBuilder()

    def refuse_entity(*_: object) -> NoReturn:
        raise refusal("xml_entity", Origin(file, first_line + parser.CurrentLineNumber - 1))

    def refuse_default(_element: str, _attribute: str, _kind: str, default: str | None, _required: int) -> None:
        if default is not None:
            raise refusal("xml_defaults", Origin(file, first_line + parser.CurrentLineNumber - 1))

    parser.buffer_text = True
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    parser.AttlistDeclHandler = refuse_default
    try:
        parser.Parse(xml, True)
    except expat.ExpatError as fault:
        origin = Origin(file, first_line + fault.lineno - 1)
        raise refusal("xml_broken", origin, reason=expat.ErrorString(fault.code)) from None
    finally:
        parser.AttlistDeclHandler = parser.EntityDeclHandler = parser.SkippedEntityHandler = None
    root = builder.close()
    if any(":" in name and not name.startswith(("xml", "xsi:")) for name in names):
        for element in root.iter():
            element.tag = element.tag.rpartition(":")[2]
    return root


def _declared_encoding(data: bytes) -> str | None:
    """Only a code page is of use: a file that claims Unicode and is none has been saved again."""
    if not (declared := _DECLARED_ENCODING.match(data[:500])):
        return None
    try:
        name = codecs.lookup(declared[1].decode().lower().replace("cp-", "cp")).name
    except LookupError:
        return None
    return name if name.startswith(("cp", "iso", "koi", "mac", "gb", "big5", "euc", "shift")) else None
