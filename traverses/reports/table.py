"""A table of formatted cells that any medium can show."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from traverses.engine.problems import NOWHERE, Origin


class Heading(NamedTuple):
    title: str
    unit: str = ""
    numeric: bool = True


def text(title: str) -> Heading:
    return Heading(title, numeric=False)


class Row(NamedTuple):
    cells: tuple[str, ...]
    points: tuple[str, ...] = ()
    """The point or the line that the row is about, for marking it on the map."""
    style: str = ""
    origin: Origin = NOWHERE
    link: str = ""
    """Where the first cell leads, on a page."""
    action: tuple[str, str] | None = None
    """The title and the URL of a link at its end."""
    step: tuple[str, str] | None = None
    """The title of a button at its end, and the query that it posts to the page."""


@dataclass(frozen=True)
class Table:
    title: str
    headings: tuple[Heading, ...]
    rows: Sequence[Row]
    notes: tuple[str, ...] = ()


def as_text(table: Table) -> str:
    """Lay the table out for a terminal, without its empty columns."""
    lines = [[h.title for h in table.headings], [h.unit and f"[{h.unit}]" for h in table.headings]]
    lines += [list(row.cells) for row in table.rows]
    used = [index for index in range(len(table.headings)) if any(line[index] for line in lines[2:])]
    widths = {index: max(len(line[index]) for line in lines) for index in used}

    def lay_out(cells: list[str]) -> str:
        fitted = (cells[i].rjust(widths[i]) if table.headings[i].numeric else cells[i].ljust(widths[i]) for i in used)
        return "  ".join(fitted).rstrip()

    head, body = [laid for line in lines[:2] if (laid := lay_out(line))], [lay_out(line) for line in lines[2:]]
    ruler = "-" * (sum(widths.values()) + 2 * len(used) - 2)
    return "\n".join([table.title, *head, ruler, *body, *table.notes])
