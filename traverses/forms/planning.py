"""A plan's settings, and the forms that draw it without a pointer."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from traverses.engine.planning import PlannedSight
from traverses.formats.cells import clean_name
from traverses.formats.formatting import Formatter
from traverses.formats.parsing import parse_length
from traverses.formats.records import check_value
from traverses.forms.fields import ParsedField, choices_of, seen_field
from traverses.forms.instrument import InstrumentForm
from traverses.models import Plan
from traverses.reports.planning import MEASURES
from traverses.workflow.history import fingerprint
from traverses.workflow.planning import describe_plan


class PlanForm(InstrumentForm):
    seen = seen_field()

    class Meta:
        model = Plan
        fields = ["name", "tolerance_rule"]
        labels = {"name": _("Name")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["seen"].initial = fingerprint(describe_plan(self.instance))


class PointForm(forms.Form):
    name = ParsedField(clean_name, label=_("Name"), required=False)

    def __init__(self, *args: Any, show: Formatter, **kwargs: Any) -> None:
        super().__init__(*args, auto_id="point-%s", **kwargs)  # type: ignore[misc]
        self.show = show
        for name, title in zip(("east", "north"), show.axis_names, strict=True):
            label = f"{title} [{show.length_unit}]"
            self.fields[name] = ParsedField(lambda text: parse_length(text, show.units.length), label=label)

    def place(self) -> tuple[float, float]:
        east, north = self.show.on_axes(self.cleaned_data["east"], self.cleaned_data["north"])
        return east or 0.0, north or 0.0


class SightForm(forms.Form):
    station = ParsedField(clean_name, label=_("Station"), widget=forms.TextInput({"list": "plan-names"}))
    target = ParsedField(clean_name, label=_("Target"), widget=forms.TextInput({"list": "plan-names"}))
    measure = forms.ChoiceField(label=pgettext_lazy("what is measured", "Measure"), choices=choices_of(MEASURES))
    both_ways = forms.BooleanField(label=_("Both ways"), required=False, initial=True)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, auto_id="sight-%s", **kwargs)  # type: ignore[misc]

    def sight(self) -> PlannedSight:
        values = self.cleaned_data
        return PlannedSight(
            values["station"], values["target"], values["measure"] != "distance", values["measure"] != "direction"
        )


class ClickForm(forms.Form):
    """A click on the map, in the map's unit. `current` is the point of the click before."""

    tool = forms.ChoiceField(choices=[(tool, tool) for tool in ("traverse", "direction", "station", "move", "remove")])
    east = forms.FloatField()
    north = forms.FloatField()
    point = forms.CharField(required=False)
    current = forms.CharField(required=False)


class ReachForm(forms.Form):
    def __init__(self, *args: Any, show: Formatter, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["reach"] = ParsedField(
            lambda text: check_value("distance", parse_length(text, show.units.length)),
            label=_("Longest possible sight [{unit}]").format(unit=show.length_unit),
        )
