"""How much a file may hold. Each limit is far above a real job, and is checked before the work that it bounds."""

from traverses.engine.problems import Origin, refusal
from traverses.formats.records import LONGEST_NAME

__all__ = [
    "DEEPEST_XML",
    "LARGEST_FILE",
    "LARGEST_UNPACKED",
    "LONGEST_LINE",
    "LONGEST_NAME",
    "MEGABYTE",
    "MOST_ATTRIBUTES",
    "MOST_CELLS",
    "MOST_ELEMENTS",
    "MOST_REMARKS",
    "MOST_ROWS",
    "check_cells",
    "check_rows",
    "check_size",
]

MEGABYTE = 1_000_000

LARGEST_FILE = 150 * MEGABYTE
LARGEST_UNPACKED = 300 * MEGABYTE
"""Of a workbook."""
MOST_ROWS = 2_000_000
MOST_CELLS = 20_000_000
LONGEST_LINE = 100_000
"""In characters. XML has no such limit."""
MOST_ELEMENTS = 5_000_000
MOST_ATTRIBUTES = 10_000_000
MOST_REMARKS = 1_000_000
"""Comments, CDATA sections and processing instructions."""
DEEPEST_XML = 100


def check_size(file: str, size: int) -> None:
    """Refuse a file by its size in bytes, which a caller may know before it reads the file."""
    if size > LARGEST_FILE:
        raise refusal("file_too_large", Origin(file), limit=LARGEST_FILE // MEGABYTE)


def check_rows(file: str, count: int) -> None:
    if count > MOST_ROWS:
        raise refusal("too_many_rows", Origin(file), limit=MOST_ROWS)


def check_cells(file: str, count: int) -> None:
    if count > MOST_CELLS:
        raise refusal("table_too_large", Origin(file), limit=MOST_CELLS)
