"""Cut a data line into its code, stations, values, standard errors and heights."""

import re
from typing import NamedTuple

from traverses.formats.instruments import values
from traverses.formats.instruments.values import Damaged

SEXAGESIMAL = re.compile(r"([+-]?)(\d{1,3})-(\d\d?)-(\d\d?(?:\.\d*)?)", re.ASCII)
QUADRANT = re.compile(r"([NS])(\d[\d.-]*)([EW])", re.ASCII | re.IGNORECASE)
FLAGS = ("!", "*", "&")
UNMEASURED = "?"

STATION_COUNTS = {
    **dict.fromkeys(("C", "E", "T", "TE", "DB", "DN", "DM"), 1),
    **dict.fromkeys(("D", "B", "V", "DV", "BM", "L"), 2),
    **dict.fromkeys(("A", "M", "SS"), 3),
    **dict.fromkeys(("TB", "DE"), 0),
}
_GLUED_CODE = re.compile(r"([A-Za-z]{1,2})(\d.*)", re.ASCII)
_FLAG = re.compile(r"([!*&])")
_REMARK = re.compile(r"#|['\"‘’]")


class Line(NamedTuple):
    code: str
    stations: list[str]
    words: list[str]
    """The values, then their standard errors or flags."""
    heights: str
    """Such as 1.55/1.30."""
    description: str

    def split(self, count: int) -> tuple[list[str], list[str]]:
        """Return that many values, and a standard error or a flag for each."""
        given, errors = self.words[:count], self.words[count:]
        if len(given) < count or len(errors) > count or any(word in FLAGS for word in given):
            raise Damaged("record_layout", " ".join(self.words) or self.code)
        return given, errors + [""] * (count - len(errors))


def without_remarks(text: str) -> tuple[str, str]:
    """Return the data and the description."""
    if not (mark := _REMARK.search(text)):
        return text, ""
    return text[: mark.start()], "" if mark[0] == "#" else text[mark.end() :].partition("#")[0]


def code_and_words(data: str) -> tuple[str, list[str]]:
    code, *words = data.replace(",", " ").split() or [""]
    if code.upper() not in STATION_COUNTS and (glued := _GLUED_CODE.fullmatch(code)):
        return glued[1].upper(), [glued[2], *words]
    return code.upper(), words


def cut(code: str, words: list[str], description: str, separator: str) -> Line:
    count = STATION_COUNTS[code]
    is_joined = count > 1 and words and separator in words[0]
    names, rest = (words[0].split(separator), words[1:]) if is_joined else (words[:count], words[count:])
    if len(names) != count:
        raise Damaged("record_layout", " ".join((code, *words)))
    stations = [values.name(name) for name in names]
    if len(set(stations)) < count:
        raise Damaged("record_same_point", stations[0])
    heights = rest.pop() if rest and "/" in rest[-1] and code not in ("TB", "TE") else ""
    if _FLAG.search(joined := " ".join(rest)):
        rest = _FLAG.sub(r" \1 ", joined).split()
    return Line(code, stations, rest, heights, description)


def dimensions_shown(line: Line) -> int | None:
    """Return 2 or 3 if the line can be read in only one way."""
    words = line.words
    numbers = next((index for index, word in enumerate(words) if word in FLAGS), len(words))
    if line.heights or line.code in ("V", "DV"):
        return 3
    if line.code == "C":
        return 3 if numbers == 3 or len(words) > 4 else None
    if line.code not in ("M", "SS", "T", "DM", "BM") or numbers < 2:
        return None
    return 2 if numbers == 2 else 3 if SEXAGESIMAL.fullmatch(words[2]) or len(words) > 4 else None
