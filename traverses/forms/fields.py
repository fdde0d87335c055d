"""Form fields that read values with the product's one parser."""

from collections.abc import Callable
from typing import Any

from django import forms

from traverses.engine.problems import Problem, problem
from traverses.engine.units import Units
from traverses.formats.formatting import ANGLE_UNIT_NAMES, LENGTH_UNIT_NAMES
from traverses.formats.parsing import Unreadable
from traverses.reports.messages import ON_A_PAGE, sentence

ANGLE_CHOICES = list(ANGLE_UNIT_NAMES.items())
LENGTH_CHOICES = list(LENGTH_UNIT_NAMES.items())


def in_words(fault: Problem, units: Units | None = None) -> str:
    text = sentence(fault, units or Units(), ON_A_PAGE)
    return f"{text[:1].upper()}{text[1:]}."


class ParsedField(forms.CharField):
    """Cleans to what `parse` makes of the text, or to None if it is empty."""

    def __init__(self, parse: Callable[[str], Any] = str, **options: Any) -> None:
        super().__init__(**options)
        self.parse = parse
        self.widget.attrs |= {"autocomplete": "off", "spellcheck": "false"}

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self.parse(text) if text else None
        except Unreadable as fault:
            raise forms.ValidationError(in_words(problem(fault.code, text=text[:40], column=str(self.label)))) from None
