"""A project's name, units, instrument and tolerance rule."""

from typing import Any

from django import forms

from traverses.engine.geometry import ARC_SECOND, GON
from traverses.engine.rules import RULES
from traverses.engine.units import AXES
from traverses.formats import settings_text
from traverses.formats.formatting import axes_name, trimmed
from traverses.forms.fields import ANGLE_CHOICES, LENGTH_CHOICES, ParsedField
from traverses.models import Project

_STORED_IN = {
    "direction": ("sd_direction",),
    "distance": ("sd_distance", "sd_distance_ppm"),
    "centring": ("instrument_centring", "target_centring"),
}


def _short(value: float) -> str:
    return trimmed(f"{value:.3f}", 0)


class ProjectForm(forms.ModelForm):  # type: ignore[type-arg]
    angle_unit = forms.ChoiceField(label="Angles", choices=ANGLE_CHOICES)
    length_unit = forms.ChoiceField(label="Lengths", choices=LENGTH_CHOICES)
    axes = forms.ChoiceField(label="Axes", choices=[(axes, axes_name(axes)) for axes in ("", *AXES)], required=False)
    direction = ParsedField(
        lambda text: (settings_text.direction_precision(text),), label="Direction", help_text="1 mgon, 10 cc or 3 sec"
    )
    distance = ParsedField(settings_text.distance_precision, label="Distance", help_text="3 mm, or 2 mm + 2 ppm")
    centring = ParsedField(
        settings_text.centring_precision, label="Centring", required=False, help_text="Instrument, target: 0.5 mm, 1 mm"
    )
    tolerance_rule = forms.ChoiceField(
        choices=[*((rule.id, rule.title) for rule in RULES.values()), ("", "None: judge nothing")], required=False
    )

    class Meta:
        model = Project
        fields = ["name", "client", "description", "angle_unit", "length_unit", "axes", "tolerance_rule"]
        widgets = {"description": forms.Textarea({"rows": 2}), "name": forms.TextInput({"autofocus": True})}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        project: Project = self.instance
        size, unit = (ARC_SECOND, "sec") if project.angle_unit in ("deg", "dms") else (GON / 1000, "mgon")
        centring = (project.instrument_centring, project.target_centring)
        self.initial = {
            **self.initial,
            "direction": f"{_short(project.sd_direction / size)} {unit}",
            "distance": f"{_short(project.sd_distance * 1000)} mm + {_short(project.sd_distance_ppm)} ppm",
            "centring": ", ".join(f"{_short(value * 1000)} mm" for value in centring) if any(centring) else "",
        }

    def edited_project(self) -> tuple[Project, list[str]]:
        """Return the unsaved project and its changed fields. An untouched precision keeps its unrounded value."""
        for name in _STORED_IN.keys() & set(self.changed_data):
            for field, value in zip(_STORED_IN[name], self.cleaned_data[name] or (0, 0), strict=True):
                setattr(self.instance, field, value)
        return self.instance, [field for name in self.changed_data for field in _STORED_IN.get(name, (name,))]
