"""The recipe of a computation."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from traverses.formats.cells import clean_name
from traverses.formats.settings_text import control_precision, parse_route, route_text
from traverses.forms.fields import ParsedField, Ticks, choices_of, seen_field
from traverses.models import Computation, ObservationSet
from traverses.reports import names
from traverses.reports.settings import short
from traverses.workflow.history import fingerprint
from traverses.workflow.recipes import RECIPE, describe_computation

_METHODS = {"": gettext_noop("Chosen from the data")} | names.METHODS
_CONTROL = {
    "fixed": gettext_noop("Fixed: they keep their coordinates"),
    "weighted": gettext_noop("Weighted: their coordinates are observations"),
    "free": gettext_noop("Free: the network is only fitted to them"),
}


class ComputationForm(forms.ModelForm):  # type: ignore[type-arg]
    sets = Ticks(ObservationSet.objects.none(), label=_("Observations"))
    method = forms.ChoiceField(label=_("Method"), choices=choices_of(_METHODS), required=False)
    route = ParsedField(
        parse_route,
        label=_("Route"),
        required=False,
        help_text=_(
            "The stations in order, with the orientation targets at the ends: P,A,1,2,E,Q. "
            "Leave it empty to have it found from the data."
        ),
    )
    schmid_split = ParsedField(
        clean_name,
        label=_("Split of the ring"),
        required=False,
        help_text=_("The station where the first run of angle changes starts. Empty takes the most effective one."),
    )
    node_weights = forms.ChoiceField(label=_("Weight of a traverse"), choices=choices_of(names.NODE_WEIGHTS))
    control_role = forms.ChoiceField(label=_("Control points"), choices=choices_of(_CONTROL), required=False)
    control_sd = ParsedField(
        control_precision, label=_("Precision of weighted control"), required=False, help_text=_("Of each coordinate")
    )
    seen = seen_field()

    class Meta:
        model = Computation
        fields = ["sets", *RECIPE]
        labels = {
            "name": _("Name"),
            "robust": _("Search for several blunders at once, by robust estimation"),
            "reweight": _("Weight each kind of observation by the precision that its residuals show"),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        sets = self.instance.project.sets.all()
        self.fields["sets"].queryset = sets  # type: ignore[attr-defined]
        texts = {"route": route_text(self.instance.route), "control_sd": f"{short(1000 * self.instance.control_sd)} mm"}
        self.initial = {**self.initial, **texts}
        if self.instance.pk:
            self.fields["seen"].initial = fingerprint(describe_computation(self.instance, self.instance.sets.all()))
        else:
            self.initial |= {"sets": sets}

    def clean_route(self) -> list[str]:
        return list(self.cleaned_data["route"] or ())

    def clean_control_role(self) -> str:
        return self.cleaned_data["control_role"] or "fixed"

    def clean_control_sd(self) -> float:
        sd: float = self.cleaned_data["control_sd"] or self.instance.control_sd
        return sd

    def clean_schmid_split(self) -> str:
        return self.cleaned_data["schmid_split"] or ""
