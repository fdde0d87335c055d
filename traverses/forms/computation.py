"""The recipe of a computation."""

from typing import Any

from django import forms

from traverses.formats.cells import clean_name
from traverses.formats.settings_text import parse_route, route_text
from traverses.forms.fields import ParsedField
from traverses.models import Computation, ObservationSet
from traverses.reports import names


class ComputationForm(forms.ModelForm):  # type: ignore[type-arg]
    sets = forms.ModelMultipleChoiceField(
        ObservationSet.objects.none(), label="Observations", widget=forms.CheckboxSelectMultiple
    )
    method = forms.ChoiceField(choices=[("", "Chosen from the data"), *names.METHODS.items()], required=False)
    route = ParsedField(
        parse_route,
        label="Route",
        required=False,
        help_text="The stations in order, with the orientation targets at the ends: P,A,1,2,E,Q. "
        "Leave it empty to have it found from the data.",
    )
    schmid_split = ParsedField(
        clean_name,
        label="Split of the ring",
        required=False,
        help_text="The station where the first run of angle changes starts. Empty takes the most effective one.",
    )
    node_weights = forms.ChoiceField(label="Weight of a traverse", choices=list(names.NODE_WEIGHTS.items()))

    class Meta:
        model = Computation
        fields = ["name", "sets", "method", "route", "schmid_split", "node_weights"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        sets = self.instance.project.sets.all()
        self.fields["sets"].queryset = sets  # type: ignore[attr-defined]
        self.initial = {**self.initial, "route": route_text(self.instance.route)}
        if not self.instance.pk:
            self.initial |= {"sets": sets}

    def clean_route(self) -> list[str]:
        return list(self.cleaned_data["route"] or ())

    def clean_schmid_split(self) -> str:
        return self.cleaned_data["schmid_split"] or ""
