"""The precision of an instrument and the tolerance rule, which a project and a plan both have."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from traverses.formats import settings_text
from traverses.forms.fields import ParsedField
from traverses.models import Project
from traverses.reports.names import rule_title
from traverses.reports.settings import precision_texts

_STORED_IN = {
    "direction": ("sd_direction",),
    "distance": ("sd_distance", "sd_distance_ppm"),
    "centring": ("instrument_centring", "target_centring"),
}


class InstrumentForm(forms.ModelForm):  # type: ignore[type-arg]
    direction = ParsedField(
        lambda text: (settings_text.direction_precision(text),),
        label=_("Direction"),
        help_text=_("1 mgon, 10 cc or 3 sec"),
    )
    distance = ParsedField(settings_text.distance_precision, label=_("Distance"), help_text=_("3 mm, or 2 mm + 2 ppm"))
    centring = ParsedField(
        settings_text.centring_precision,
        label=_("Centring"),
        required=False,
        help_text=_("Instrument; target: 0.5 mm; 1 mm"),
    )
    tolerance_rule = forms.ChoiceField(label=_("Tolerance rule"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        project = self.instance if isinstance(self.instance, Project) else self.instance.project
        self.rules = project.office.rules_on_offer(self.instance.tolerance_rule)
        choices = [*((rule.id, rule_title(rule)) for rule in self.rules), ("", _("None: judge nothing"))]
        self.fields["tolerance_rule"].choices = choices  # type: ignore[attr-defined]
        texts = precision_texts(self.instance.precision, project.units.angle)
        self.initial = {**self.initial, **dict(zip(_STORED_IN, texts, strict=True))}

    def edited(self) -> tuple[Any, list[str]]:
        """Return the unsaved instance and its changed fields. An untouched precision keeps its unrounded value."""
        for name in _STORED_IN.keys() & set(self.changed_data):
            for field, value in zip(_STORED_IN[name], self.cleaned_data[name] or (0, 0), strict=True):
                setattr(self.instance, field, value)
        stored = (field for name in self.changed_data for field in _STORED_IN.get(name, (name,)))
        return self.instance, [field for field in stored if field != "seen"]
