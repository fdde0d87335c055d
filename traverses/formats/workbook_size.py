"""Measure a workbook before it is opened: a small file can unpack to gigabytes, or span billions of empty cells."""

import io
import re
import zipfile
import zlib

from traverses.engine.problems import Origin, refusal
from traverses.formats.limits import LARGEST_UNPACKED, MEGABYTE, check_cells, check_rows

# A cell that closes itself has only a style, and takes no room.
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)??r=["']([A-Za-z]{1,7})(\d{1,12})["'][^<>]*+(?<!/)>""")
_SHEET = re.compile(rb"<(?:\w+:)?sheetData")
_WINDOW = 4 * MEGABYTE


def check_workbook(file: str, data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            if sum(member.file_size for member in members) > LARGEST_UNPACKED:
                raise refusal("workbook_too_large", Origin(file), limit=LARGEST_UNPACKED // MEGABYTE)
            cells = 0
            for member in members:
                with archive.open(member) as packed:
                    # A part that is larger than it claims is cut off here, and then fails its checksum.
                    part = packed.read(member.file_size + 1)
                if _SHEET.search(part):
                    cells += _cells_spanned(file, part, cells)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise refusal("broken_workbook", Origin(file)) from None


def _cells_spanned(file: str, sheet: bytes, earlier: int) -> int:
    """From the end, where the last row is."""
    width = height = 0
    for start in reversed(range(0, len(sheet), _WINDOW)):
        if places := _FILLED_CELL.findall(sheet, start, start + _WINDOW + 1000):
            width = max(width, *map(_column_number, {letters for letters, _ in places}))
            height = max(height, *map(int, {digits for _, digits in places}))
            check_rows(file, height)
            check_cells(file, earlier + width * height)
    return width * height


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))
