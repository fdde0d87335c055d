"""What is wrong with the input, as a code with values. traverses.reports.messages puts it into words."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

Value = str | int | float | tuple[str, ...]


class Origin(NamedTuple):
    """Where a value was recorded."""

    file: str = ""
    line: int | None = None
    key: str = ""
    """Names the stored row, so that a page can link to it. The engine only hands it on."""


NOWHERE = Origin()


@dataclass(frozen=True)
class Problem:
    code: str
    values: dict[str, Value] = field(default_factory=dict)
    origin: Origin = NOWHERE


def problem(code: str, origin: Origin = NOWHERE, /, **values: Value) -> Problem:
    return Problem(code, values, origin)


class Refusal(Exception):
    """The input cannot be used. Holds every fault that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(", ".join(found.code for found in self.problems))


def refusal(code: str, origin: Origin = NOWHERE, /, **values: Value) -> Refusal:
    return Refusal([Problem(code, values, origin)])
