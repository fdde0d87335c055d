"""A project's name, units, instrument and tolerance rule; and its coordinate system and reductions."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from traverses.engine.map_grid import MapGrid
from traverses.engine.options import Reduction
from traverses.engine.problems import Refusal
from traverses.engine.reducing.reduce import implausible
from traverses.engine.units import AXES
from traverses.formats.formatting import Formatter, axes_name
from traverses.formats.parsing import TYPED, parse_length
from traverses.forms.fields import (
    ANGLE_CHOICES,
    LENGTH_CHOICES,
    ParsedField,
    choices_of,
    in_words,
    seen_field,
    text_area,
)
from traverses.forms.instrument import InstrumentForm
from traverses.models import Project
from traverses.reports.settings import STEPS, short
from traverses.workflow.history import fingerprint
from traverses.workflow.projects import describe_project


class ProjectForm(InstrumentForm):
    description = text_area(2, label=_("Description"), required=False)
    angle_unit = forms.ChoiceField(label=_("Angles"), choices=ANGLE_CHOICES)
    length_unit = forms.ChoiceField(label=_("Lengths"), choices=LENGTH_CHOICES)
    axes = forms.ChoiceField(label=_("Axes"), choices=lambda: [(a, axes_name(a)) for a in ("", *AXES)], required=False)
    seen = seen_field()

    class Meta:
        model = Project
        fields = ["name", "client", "description", "angle_unit", "length_unit", "axes", "tolerance_rule"]
        labels = {"name": _("Name"), "client": _("Client")}
        widgets = {"name": forms.TextInput({"autofocus": True})}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["seen"].initial = fingerprint(describe_project(self.instance))


class ReductionForm(forms.ModelForm):  # type: ignore[type-arg]
    epsg = forms.CharField(
        label=_("EPSG code of the map grid"), required=False, help_text=_("25832 for ETRS89 / UTM 32N")
    )
    grid_factor = ParsedField(
        TYPED.read, label=_("Constant grid factor"), required=False, help_text=_("In place of the projection's")
    )
    mean_height = ParsedField(label=_("Mean height"), required=False, help_text=_("Serves for points without a height"))
    geoid_height = ParsedField(label=_("Geoid height"), required=False, help_text=_("Above the ellipsoid"))
    refraction = ParsedField(TYPED.read, label=_("Refraction coefficient"))
    applied = forms.MultipleChoiceField(
        label=_("Steps that are in the distances"),
        choices=choices_of(STEPS),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    applied_factor = ParsedField(
        TYPED.read, label=_("Scale set in the instrument"), help_text=_("It is taken out first; 1 for none")
    )
    seen = seen_field()

    class Meta:
        model = Project
        fields = [
            *("epsg", "grid_factor", "to_ellipsoid", "mean_height", "geoid_height", "refraction"),
            *("applied", "applied_factor"),
        ]
        labels = {"to_ellipsoid": _("Reduce to the ellipsoid, even without an EPSG code")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        project, show = self.instance, Formatter(self.instance.units)
        self.fields["seen"].initial = fingerprint(describe_project(project))
        texts = {name: short(getattr(project, name), 9) for name in ("grid_factor", "refraction", "applied_factor")}
        for name in ("mean_height", "geoid_height"):
            field: Any = self.fields[name]
            field.parse = lambda text: parse_length(text, project.units.length)
            field.label = f"{field.label} [{show.length_unit}]"
            texts[name] = show.recorded_length(getattr(project, name), 0)
        self.initial = {**self.initial, **texts}

    def clean_epsg(self) -> int | None:
        text = self.cleaned_data["epsg"].upper().removeprefix("EPSG").lstrip(": ")
        if not text:
            return None
        if not (text.isascii() and text.isdecimal() and len(text) < 9):
            raise forms.ValidationError(_("An EPSG code is a whole number."))
        try:
            MapGrid(int(text))
        except Refusal as refused:
            raise forms.ValidationError(in_words(refused.problems[0])) from None
        return int(text)

    def clean_geoid_height(self) -> float:
        return self.cleaned_data["geoid_height"] or 0.0

    def clean(self) -> None:
        numbers = {name: value for name, value in self.cleaned_data.items() if isinstance(value, float)}
        for name, value in numbers.items():
            for fault in implausible(replace(Reduction(), **{name: value})):  # type: ignore[arg-type]
                self.add_error(name, in_words(fault))

    def edited(self) -> tuple[Project, list[str]]:
        return self.instance, [name for name in self.changed_data if name != "seen"]
