"""An indirect connection, entered as its triangle."""

import math
from collections.abc import Callable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from traverses.engine.geometry import on_circle
from traverses.formats.cells import clean_name
from traverses.formats.formatting import Formatter
from traverses.formats.parsing import parse_angle, parse_length
from traverses.formats.records import check_value
from traverses.forms.fields import ParsedField
from traverses.models import Computation, Project

_POINTS = ("known_point", "far_point", "station", "base_end", "next_station")


class IndirectForm(forms.Form):
    known_point = ParsedField(clean_name, label=_("Known point A"), help_text=_("The one that cannot be occupied."))
    far_point = ParsedField(clean_name, label=_("Far known point P"))
    station = ParsedField(clean_name, label=_("Station 1"))
    base_end = ParsedField(clean_name, label=_("End of the base a"))
    base = ParsedField(label=_("Base 1–a"))
    hand = forms.ChoiceField(
        label=_("Seen from 1, a lies"), choices=[("right", _("right of A")), ("left", _("left of A"))]
    )
    at_station = ParsedField(label=_("γ at 1"), help_text=_("Inside the triangle."))
    at_base_end = ParsedField(label=_("δ at a"), help_text=_("Inside the triangle."))
    to_far_point = ParsedField(label=_("At 1, from A to P"), help_text=_("Clockwise."))
    next_station = ParsedField(clean_name, label=_("Next station 2"), required=False)
    to_next_station = ParsedField(
        label=_("At 1, from A to 2"),
        required=False,
        help_text=_("Clockwise. Not needed if the traverse has this angle."),
    )
    computation = forms.ModelChoiceField(
        Computation.objects.none(), label=_("Add it to the computation"), required=False, empty_label=_("None")
    )

    def __init__(self, *args: Any, project: Project, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.project = project
        units, show = project.units, Formatter(project.units)
        self._measure("base", show.length_unit, lambda text: check_value("distance", parse_length(text, units.length)))
        for name in ("at_station", "at_base_end", "to_far_point", "to_next_station"):
            self._measure(name, show.angle_unit, lambda text: check_value("angle", parse_angle(text, units.angle)))
        self.fields["computation"].queryset = project.computations.all()  # type: ignore[attr-defined]
        self.fields["computation"].initial = project.computations.last()

    def _measure(self, name: str, unit: str, parse: Callable[[str], float]) -> None:
        field = self.fields[name]
        assert isinstance(field, ParsedField)
        field.label, field.parse = f"{field.label} [{unit}]", parse

    def clean(self) -> None:
        values = self.cleaned_data
        control = self.project.stations.filter(kind="control", east__isnull=False, north__isnull=False)
        for field in ("known_point", "far_point"):
            if (name := values.get(field)) and not control.filter(name=name).exists():
                self.add_error(field, _('"{name}" is not among the project\'s control points.').format(name=name))
        if self.errors:
            return
        named = [values[field] for field in _POINTS if values[field]]
        if twice := next((name for name in named if named.count(name) > 1), None):
            fault = _('"{name}" stands for two of the points; give each its own name.')
            raise forms.ValidationError(fault.format(name=twice))
        gamma, delta = values["at_station"], values["at_base_end"]
        if min(gamma, delta, math.pi - gamma - delta) <= 0:
            corners = "–".join(values[field] for field in ("known_point", "station", "base_end"))
            fault = _("γ and δ make no triangle {corners}; check the two angles.")
            raise forms.ValidationError(fault.format(corners=corners))
        if (values["next_station"] is None) != (values["to_next_station"] is None):
            self.add_error("next_station", _("Give both the next station and its angle, or neither."))

    def sights(self) -> list[dict[str, Any]]:
        """The field book that these angles would have come from."""
        values = self.cleaned_data
        known, far, station, base_end, following = (values[field] for field in _POINTS)
        turn = 1 if values["hand"] == "right" else -1
        rows = [
            (station, known, 0.0, None),
            (station, base_end, turn * values["at_station"], values["base"]),
            (station, far, values["to_far_point"], None),
            *([(station, following, values["to_next_station"], None)] if following else []),
            (base_end, station, 0.0, None),
            (base_end, known, turn * values["at_base_end"], None),
        ]
        return [
            {"station": start, "target": end, "direction": on_circle(direction), "distance": distance}
            for start, end, direction, distance in rows
        ]
