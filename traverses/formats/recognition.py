"""Tell from its first lines which program wrote a file."""

import re

from traverses.engine.problems import Origin, refusal
from traverses.formats.text import beginning, lines

_XML_ROOT = re.compile(
    r"\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^>\[]|\[.*?\])*+>)\s*)*+<(?:[\w.-]+:)?([\w.-]+)", re.S
)
_XML_READERS = {
    "gama-local": "gama.reader",
    "gama-xml": "gama.reader",
    "JOBFile": "instruments.jobxml",
    "LandXML": "instruments.landxml",
}

# For each format: a line that no table would hold, and what most of its lines look like.
_SIGNS = {
    "gsi": (r"\*?\d\d[\d.]{4}[+-](?:\S{8}|\S{16})(?: \d\d[\d.]{4}[+-]|$)", r"\*?\d\d[\d.]{4}[+-]"),
    "m5": (r"For[ _]M5\|", r"For[ _]M5"),
    "sdr": (r"00[A-Z]{2}SDR|0[289](?:F1|F2|TP|KI|CO)[^,;\t]{24}", r"\d\d[A-Z][A-Z\d]"),
    "rw5": (
        r"(?:--)?(?:JB, ?NM|MO, ?AD\d)|(?:OC|BK|SS|TR|BD), ?OP[^,]*, ?(?:N |BP|FP)|(?:SP|GPS), ?PN[^,]*, ?(?:N |LA)",
        r"--|[A-Z][A-Z\d]S?,",
    ),
    "nikon": (
        r"CO, ?(?:\w+ RAW data|Dist Units:|Angle Units:)|(?:SS|F1)(?:,[^,]*){5}, ?\d+:\d\d:\d\d",
        r"\*?(?:CO|ST|SS|F1|F2|UP|MP|MC|CC|RE|CP|SO) ?,",
    ),
    "gts7": (
        r"GTS-700|UNITS\s+\w,\w$|STN\s+[^,]+,[\d.-]+(?:,|$)|(?:SD|HV)\s+[\d.-]+,[\d.-]+(?:,[\d.]+)?$",
        r"(?:JOB|DATE|NAME|INST|UNITS|SCALE|ATMOS|TEMP|STN|XYZ|BKB|BS|FS|SS|CTL|SD|HV|HD|NOTE|OFFSET)\s",
    ),
    "starnet.reader": (
        r"(?i)\.(?:[23]D|UN|ORD|DEL|INST|INC|SEP)|(?:[DBVL]|DV|BM)\s+[^\s-]+-[^\s-]+\s+[NS+-]?\d"
        r"|(?:[AM]|SS)\s+[^\s-]+(?:-[^\s-]+){2}\s+-?\d|[AM](?:\s+\S+){3}\s+\d+-\d+-\d"
        r"|(?:TB|DB)\s+\S+\s*(?:$|['#])|C\s*\S+(?:[\s,]+[\d.-]+){2,3}[\s,]*[!*&]",
        r"(?i)\.[A-Z23]|(?:[ABCDELMPTV]|D[BEMNV]|T[BE]|SS|BM|[CEP]H)(?:[\s\d]|$)|G\d",
    ),
}
_OTHER_FORMATS = {
    r"For[ _](?:R[45]|REC ?500)\|": "Zeiss R4, R5 or Rec500",
    r"_['+!].*_[(+*].*_": "Topcon GTS-6 or FC-5",
}
_JOB_SUFFIXES = (".job", ".dbx", ".xcf", ".x01", ".mjf", ".tsj", ".crd", ".crdb", ".survey")
_LOOKED_AT = 400


def reader_for(file: str, data: bytes) -> str | None:
    """Return the module that reads the file, or None for what may be a table."""
    head = beginning(data)
    if root := _XML_ROOT.match(head):
        if root[1] in _XML_READERS:
            return _XML_READERS[root[1]]
        if root[1] != "STX":
            raise refusal("xml_unknown", Origin(file), root=root[1][:40])
    filled = [line for padded in lines(head) if (line := padded[:300].strip().lstrip("\x02")) and line[0] != "#"]
    filled = filled[:_LOOKED_AT]
    for module, (telling, usual) in _SIGNS.items():
        if _count(telling, filled) and _count(usual, filled) >= len(filled) / 2:
            return f"instruments.{module}"
    _refuse_other_formats(file, head, filled)
    return None


def _count(pattern: str, filled: list[str]) -> int:
    match = re.compile(pattern).match
    return sum(1 for line in filled if match(line))


def _refuse_other_formats(file: str, head: str, filled: list[str]) -> None:
    if "\0" in head.rstrip("\0") and (file.lower().endswith(_JOB_SUFFIXES) or "Trimble" in head[:100]):
        raise refusal("binary_job", Origin(file))
    for pattern, name in _OTHER_FORMATS.items():
        if _count(pattern, filled[:3]):
            raise refusal("format_unread", Origin(file), format=name)
