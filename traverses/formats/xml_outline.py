"""Find the start tags of XML without parsing it: how many there are, how deep they nest, and their lines.

A Python callback for each element would take longer than all the rest of reading, and could refuse only late.
"""

import re

import numpy as np

from traverses.engine.problems import Origin, refusal
from traverses.formats.limits import DEEPEST_XML, MOST_ATTRIBUTES, MOST_ELEMENTS, MOST_REMARKS

_NO_MARKUP = re.compile(rb"<(?:!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:\]\]>|\Z)|\?.*?(?:\?>|\Z))", re.S)
_CHUNK = 1 << 18


def start_lines(file: str, xml: bytes, first_line: int) -> list[int]:
    """Return the line of each element in document order, or refuse what is past the limits. Lines end in LF."""
    text = np.frombuffer(_without_remarks(file, xml), np.uint8)
    found, depth, line, count, attributes = [], 0, first_line, 0, 0
    for start in range(0, len(text), _CHUNK):
        chunk = text[start : start + _CHUNK + 1]
        here, following = chunk[:-1], chunk[1:]
        marks = np.flatnonzero((here == ord("<")) | ((here == ord("/")) & (following == ord(">"))))
        marks = marks[(following[marks] != ord("!")) & (following[marks] != ord("?"))]
        opens = (here[marks] == ord("<")) & (following[marks] != ord("/"))
        depths = depth + np.cumsum(np.where(opens, 1, -1))
        line_ends = np.flatnonzero(here == ord("\n"))
        lines = line + np.searchsorted(line_ends, marks[opens])
        if (too_deep := depths[opens] > DEEPEST_XML).any():
            raise refusal("xml_too_deep", Origin(file, int(lines[too_deep][0])), limit=DEEPEST_XML)
        found.append(lines)
        count += len(lines)
        if count > MOST_ELEMENTS:
            raise refusal("xml_too_many", Origin(file), limit=MOST_ELEMENTS)
        attributes += int(np.count_nonzero(here == ord("=")))
        if attributes > MOST_ATTRIBUTES:
            raise refusal("xml_too_many_attributes", Origin(file), limit=MOST_ATTRIBUTES)
        depth, line = max(int(depths[-1]), 0) if len(depths) else depth, line + len(line_ends)
    return [number for lines in found for number in lines.tolist()]


def _without_remarks(file: str, xml: bytes) -> bytes:
    """What looks like a tag in a comment is none. Most files have no remark but their declaration."""
    start = xml.find(b"?>") + 2 if xml.startswith(b"<?xml ") else 0
    if b"!" not in xml and xml.find(b"?", start) < 0:
        return xml
    bare, count = _NO_MARKUP.subn(lambda found: b"\n" * found[0].count(b"\n"), xml, MOST_REMARKS + 1)
    if count > MOST_REMARKS:
        raise refusal("xml_too_many_remarks", Origin(file), limit=MOST_REMARKS)
    return bare
