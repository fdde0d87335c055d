"""Form fields that read values with the product's one parser."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from traverses.engine.problems import Problem, Refusal, problem
from traverses.engine.units import Units
from traverses.formats.formatting import ANGLE_UNIT_NAMES, LENGTH_UNIT_NAMES
from traverses.formats.parsing import Unreadable
from traverses.reports.messages import ON_A_PAGE, sentence
from traverses.workflow.permissions import Forbidden
from traverses.workflow.stored_words import TYPED_STATIONS


def translated(titles: Mapping[Any, str]) -> dict[Any, str]:
    return {key: _(title) for key, title in titles.items()}


def choices_of(titles: Mapping[Any, str]) -> Callable[[], list[tuple[Any, str]]]:
    """A form's class is made once, before any reader's language is known."""
    return lambda: list(translated(titles).items())


ANGLE_CHOICES = choices_of(ANGLE_UNIT_NAMES)
LENGTH_CHOICES = choices_of(LENGTH_UNIT_NAMES)


def in_words(fault: Problem, units: Units | None = None) -> str:
    text = after_a_place(fault, units or Units())
    return text[:1].upper() + text[1:]


def after_a_place(fault: Problem, units: Units) -> str:
    if fault.values.get("other") == TYPED_STATIONS:
        fault = replace(fault, values=fault.values | {"other": _(TYPED_STATIONS)})
    return f"{sentence(fault, units, ON_A_PAGE)}."


@contextmanager
def refusals_in(form: forms.BaseForm) -> Iterator[None]:
    """Show on the form why the workflow has refused it, and keep what was typed."""
    try:
        yield
    except Forbidden:
        raise
    except Refusal as refused:
        for fault in refused.problems:
            form.add_error(None, in_words(fault))
        if "seen" in form.fields and refused.problems[0].code == "settings_changed_meanwhile":
            # The user has now been told, and may overrule it.
            form.data = form.data.copy()  # type: ignore[attr-defined]
            form.data["seen"] = ""


def seen_field() -> forms.CharField:
    """Holds the fingerprint of what a form started from."""
    return forms.CharField(widget=forms.HiddenInput, required=False)


def text_area(rows: int = 3, **options: Any) -> forms.CharField:
    return forms.CharField(widget=forms.Textarea({"rows": rows}), max_length=5000, **options)


class Ticks(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    widget = forms.CheckboxSelectMultiple

    def clean(self, value: Any) -> Any:
        """SQLite cannot even look for an id of 30 digits."""
        if any(len(str(one)) > 18 for one in value or ()):
            raise forms.ValidationError(self.error_messages["invalid_list"])
        return super().clean(value)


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
