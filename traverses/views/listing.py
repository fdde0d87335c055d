"""Long tables of a result, filtered, sorted and paged on the server."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django.core.paginator import Page, Paginator
from django.http import QueryDict

from traverses.reports.table import Heading, Row, Table

T = TypeVar("T")

_PAGE = 50
_DIGITS = re.compile(r"(\d+)", re.ASCII)


def natural(name: str) -> list[Any]:
    """Sorts P2 before P10."""
    return [int(part) if index % 2 else part for index, part in enumerate(_DIGITS.split(name.casefold()))]


def size(value: float | None) -> float | None:
    return None if value is None else abs(value)


def page_of(items: Sequence[T], query: QueryDict, names: Callable[[T], Sequence[str]], length: int = _PAGE) -> Page[T]:
    """Keep the items that match `q`, and open on the page of the point `at`, or on `page`."""
    if wanted := query.get("q", "").strip().casefold():
        items = [item for item in items if any(wanted in name.casefold() for name in names(item))]
    number: Any = query.get("page")
    if point := query.get("at"):
        number = next((index for index, item in enumerate(items) if point in names(item)), 0) // length + 1
    return Paginator(items, length).get_page(number)


@dataclass(frozen=True)
class Listing(Generic[T]):
    title: str
    items: Sequence[T]
    headings: tuple[Heading, ...]
    row: Callable[[T], Row]
    names: Callable[[T], Sequence[str]]
    keys: Sequence[Callable[[T], Any] | None]
    """What each column sorts by."""
    order: str = ""
    """The number of a column from 0, with a minus for the largest first."""
    notes: tuple[str, ...] = ()

    def context(self, query: QueryDict) -> dict[str, Any]:
        keys = {str(index): key for index, key in enumerate(self.keys) if key}
        order = query.get("sort", self.order)
        items, descending = self.items, order.startswith("-")
        if key := keys.get(order.removeprefix("-")):
            values = list(map(key, items))
            ranked = sorted(
                (i for i, value in enumerate(values) if value is not None), key=values.__getitem__, reverse=descending
            )
            items = [items[i] for i in (*ranked, *(i for i, value in enumerate(values) if value is None))]
        page = page_of(items, query, self.names)
        sorts = [
            self._sort(str(index), heading, order) if str(index) in keys else None
            for index, heading in enumerate(self.headings)
        ]
        table = Table(self.title, self.headings, [self.row(item) for item in page], self.notes)
        return {"listing": table, "page": page, "sorts": sorts, "searchable": len(self.items) > 12}

    @staticmethod
    def _sort(column: str, heading: Heading, order: str) -> tuple[str, str]:
        """Return the order that a click asks for, and the present one. Figures start with the largest."""
        if order.removeprefix("-") == column:
            return (column, "descending") if order.startswith("-") else (f"-{column}", "ascending")
        return f"-{column}" if heading.numeric else column, ""
