"""The calculators' forms. Each opens on an example, so that its figure shows at once."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from traverses.engine.geometry import SAME_PLACE
from traverses.engine.kovarik import Ray
from traverses.engine.units import METRES, RADIANS, Units
from traverses.formats.formatting import with_decimal_mark
from traverses.formats.parsing import TYPED, Unreadable, parse_angle, parse_length, parse_small_length
from traverses.formats.records import check_value
from traverses.formats.settings_text import direction_precision
from traverses.forms.fields import ANGLE_CHOICES, LENGTH_CHOICES, ParsedField

_RAYS = 8


def _side_precision(text: str) -> float:
    if not (value := parse_small_length(text)):
        raise Unreadable("precision_zero")
    return value


def _weight(text: str) -> float:
    if (value := TYPED.read(text)) < 1e-6:
        raise Unreadable("distance_not_positive")
    return value


class Calculator(forms.Form):
    example: dict[str, str] = {}

    def __init__(self, query: QueryDict) -> None:
        super().__init__(query or {name: with_decimal_mark(text) for name, text in self.example.items()})
        angles: Any = self.data.get("angles")
        lengths: Any = self.data.get("lengths")
        self.units = Units(angles if angles in RADIANS else "gon", lengths if lengths in METRES else "m")
        self.add_fields()

    def add_fields(self) -> None:
        """Add the fields that depend on the units."""
        self.fields["angles"] = forms.ChoiceField(label=_("Angles"), choices=ANGLE_CHOICES, required=False)
        self.fields["lengths"] = forms.ChoiceField(label=_("Lengths"), choices=LENGTH_CHOICES, required=False)

    def single_fields(self) -> list[forms.BoundField]:
        """All but those of a numbered row, with the units last."""
        fields = [field for field in self if not field.name[-1].isdigit()]
        return sorted(fields, key=lambda field: field.name in ("angles", "lengths"))

    def angle(self, text: str) -> float:
        return check_value("bearing", parse_angle(text, self.units.angle))

    def coordinate(self, text: str) -> float:
        return parse_length(text, self.units.length)

    def distance(self, text: str) -> float:
        return check_value("distance", self.coordinate(text))


class NodeAccuracyForm(Calculator):
    example = {"traverses": "3", "sides": "5", "length": "100", "sd_distance": "10 mm", "sd_angle": "30 cc"}

    traverses = forms.IntegerField(label=_("Traverses z"), min_value=1, max_value=20)
    sides = forms.IntegerField(label=_("Sides of each n"), min_value=1, max_value=100)

    def add_fields(self) -> None:
        self.fields["length"] = ParsedField(self.distance, label=_("Length of a side s [m]"))
        self.fields["sd_distance"] = ParsedField(_side_precision, label=_("Precision of a side"))
        self.fields["sd_angle"] = ParsedField(direction_precision, label=_("Precision of an angle"))


class PositionErrorForm(Calculator):
    example = {"sd_direction": "5 cc"} | {
        f"{name}{number}": value
        for number, ray in enumerate((("20", "1400", "known"), ("135", "2100", "known"), ("290", "1700", "known")), 1)
        for name, value in zip(("bearing", "length", "at"), ray, strict=True)
    }

    sd_direction = ParsedField(direction_precision, label=_("Precision of a direction"))

    def add_fields(self) -> None:
        super().add_fields()
        places = [("known", _("known point")), ("new", _("new point")), (_("both"), _("both"))]
        for n in range(1, _RAYS + 1):
            self.fields[f"bearing{n}"] = ParsedField(
                self.angle, label=_("Bearing {number}").format(number=n), required=False
            )
            self.fields[f"length{n}"] = ParsedField(
                self.distance, label=_("Length {number}").format(number=n), required=False
            )
            self.fields[f"weight{n}"] = ParsedField(
                _weight, label=_("Weight {number}").format(number=n), required=False
            )
            self.fields[f"at{n}"] = forms.ChoiceField(
                label=_("Ray {number} observed at").format(number=n), choices=places, required=False
            )
        for field in self.fields.values():
            field.widget.attrs |= {"aria-label": field.label} if field.label else {}

    def ray_rows(self) -> Iterator[list[forms.BoundField]]:
        for number in range(1, _RAYS + 1):
            yield [self[f"{name}{number}"] for name in ("bearing", "length", "weight", "at")]

    def clean(self) -> None:
        for bearing, length, *_others in self.ray_rows() if not self.errors else ():
            if (self.cleaned_data[bearing.name] is None) != (self.cleaned_data[length.name] is None):
                fault = _("Give both {bearing} and {length}, or neither.")
                self.add_error(None, fault.format(bearing=bearing.label, length=length.label))

    def rays(self, observed_at: str) -> list[Ray]:
        rows = ([self.cleaned_data[field.name] for field in row] for row in self.ray_rows())
        return [
            Ray(bearing, length, weight or 1.0)
            for bearing, length, weight, at in rows
            if length is not None and (at or "known") in (observed_at, _("both"))
        ]


class BearingForm(Calculator):
    example = {"east": "1000", "north": "2000", "to_east": "1120", "to_north": "2090"}

    def add_fields(self) -> None:
        super().add_fields()
        labels = {
            "east": _("From: east"),
            "north": _("From: north"),
            "to_east": _("To: east"),
            "to_north": _("To: north"),
        }
        self.fields |= {name: ParsedField(self.coordinate, label=label) for name, label in labels.items()}

    def clean(self) -> None:
        values = self.cleaned_data
        if not self.errors and all(abs(values[f"to_{axis}"] - values[axis]) < SAME_PLACE for axis in ("east", "north")):
            raise forms.ValidationError(_("The two points lie at one place, so there is no bearing between them."))


class SubtenseForm(Calculator):
    example = {"angle": "1.5915", "bar_length": "2", "sd_angle": "3 cc"}

    def add_fields(self) -> None:
        super().add_fields()
        self.fields["angle"] = ParsedField(self.angle, label=_("Subtense angle α"))
        self.fields["bar_length"] = ParsedField(self.distance, label=_("Length of the bar b"))
        self.fields["sd_angle"] = ParsedField(direction_precision, label=_("Precision of the angle"))


class PolarForm(Calculator):
    example = {"east": "1000", "north": "2000", "bearing": "59.0334", "distance": "150"}

    def add_fields(self) -> None:
        super().add_fields()
        self.fields["east"] = ParsedField(self.coordinate, label=_("From: east"))
        self.fields["north"] = ParsedField(self.coordinate, label=_("From: north"))
        self.fields["bearing"] = ParsedField(self.angle, label=_("Bearing"))
        self.fields["distance"] = ParsedField(self.distance, label=_("Distance"))
