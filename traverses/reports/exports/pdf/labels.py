"""Find a free place for each name on the plan."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from traverses.reports.exports.pdf.lettering import Style

Spot = tuple[float, float]

_CELL = 12.0
_SIDES = ((1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.bottom <= y <= self.top

    def meets(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )


class Labels:
    """Keeps what is taken in a grid of cells, so that the work grows only with the number of points."""

    def __init__(self, frame: Box) -> None:
        self.frame = frame
        self.taken: defaultdict[tuple[int, int], list[Box]] = defaultdict(list)

    def take(self, box: Box) -> None:
        for cell in _cells(box):
            self.taken[cell].append(box)

    def place(self, spot: Spot, name: str, style: Style, clearance: float, lines: Sequence[float]) -> Spot | None:
        """Return the start of the baseline, if there is room: away from the lines that leave at these angles."""
        width, height = style.width(name), 0.9 * style.size
        for across, up in sorted(_SIDES, key=lambda side: -_openness(side, lines)):
            left = spot[0] + across * (clearance + width / 2) - width / 2
            bottom = spot[1] + up * (clearance * (0.5 if across else 1) + height / 2) - height / 2
            box = Box(left - 0.5, bottom, left + width + 0.5, bottom + height)
            is_inside = self.frame.holds(box.left, box.bottom) and self.frame.holds(box.right, box.top)
            if is_inside and not any(box.meets(other) for cell in _cells(box) for other in self.taken.get(cell, ())):
                self.take(box)
                return left, bottom + 0.13 * style.size
        return None


def _openness(side: tuple[int, int], lines: Sequence[float]) -> float:
    """The angle to the nearest line. A name is wider than high, so a corner counts as nearly level."""
    angle = math.atan2(side[1], 2 * side[0])
    return min([0.8, *(abs(math.remainder(angle - line, math.tau)) for line in lines)])


def _cells(box: Box) -> Iterator[tuple[int, int]]:
    left, bottom, right, top = (int(edge // _CELL) for edge in box)
    return product(range(left, right + 1), range(bottom, top + 1))
