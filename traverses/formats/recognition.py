"""Tell from its first lines which program wrote a file."""

import re

from traverses.engine.problems import Origin, refusal
from traverses.formats.text import beginning

_XML_ROOT = re.compile(
    r"\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^>\[]|\[.*?\])*+>)\s*)*+<(?:[\w.-]+:)?([\w.-]+)", re.S
)
_XML_READERS = {"gama-local": "gama.reader", "gama-xml": "gama.reader"}


def reader_for(file: str, data: bytes) -> str | None:
    """Return the module that reads the file, or None for what may be a table."""
    head = beginning(data)
    if root := _XML_ROOT.match(head):
        if root[1] not in _XML_READERS:
            raise refusal("xml_unknown", Origin(file), root=root[1][:40])
        return _XML_READERS[root[1]]
    return None
