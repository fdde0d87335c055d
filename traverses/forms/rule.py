"""An office's own tolerance rule. A limit that is left empty is not tested."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from traverses.engine.rules import Limit
from traverses.formats.parsing import TYPED, parse_small_angle, parse_small_length
from traverses.forms.fields import ParsedField, seen_field
from traverses.models import OfficeRule
from traverses.reports import names
from traverses.reports.settings import short, small_angle_text
from traverses.workflow.history import fingerprint
from traverses.workflow.rules import describe_rule

BY_LENGTH = ("longitudinal", "lateral", "linear", "height", "relative_ellipse")
CONSTANT = ("position_error", "major_semi_axis", "external_reliability")
_ON_POINTS = (*CONSTANT, "relative_ellipse")
_TERMS = {"a": ("mm · √m", 1e-3), "b": ("ppm", 1e-6), "c": ("mm", 1e-3)}
_GROWTH = {"root-of-angles": _("× √angles"), "root-of-sides": _("× √sides"), "constant": _("whatever the traverse")}


def _positive(text: str) -> float:
    if not 0 <= (value := TYPED.read(text)) < 1e9:
        raise forms.ValidationError(_("Give a number that is not negative."))
    return value


def _ratio(text: str) -> float:
    digits = "".join(text.rpartition(":")[2].split())
    if not (digits.isascii() and digits.isdecimal() and 10 <= int(digits[:12]) <= 10**8):
        raise forms.ValidationError(_("Give it as 1:10000, without separators."))
    return 1 / int(digits)


class RuleForm(forms.ModelForm):  # type: ignore[type-arg]
    angular = ParsedField(
        parse_small_angle, label=_("Angular misclosure"), required=False, help_text=_("2 mgon or 10 sec")
    )
    angular_growth = forms.ChoiceField(label=_("Growing"), choices=list(_GROWTH.items()))
    angular_added = ParsedField(parse_small_angle, label=_("Plus"), required=False)
    ratio = ParsedField(_ratio, label=_("Closure ratio"), required=False, help_text="1:10000")
    seen = seen_field()

    class Meta:
        model = OfficeRule
        fields = ["title", "source", "retired"]
        help_texts = {"source": _("The regulation or instruction, as reports will name it")}
        labels = {"title": _("Title"), "source": _("Source"), "retired": _("Retired: no further project can choose it")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for check in BY_LENGTH:
            for term, (unit, _size) in _TERMS.items():
                self.fields[f"{check}_{term}"] = ParsedField(_positive, label=unit, required=False)
        for check in CONSTANT:
            self.fields[check] = ParsedField(
                parse_small_length, label=_(names.CHECKS[check]), required=False, help_text="20 mm"
            )
        if self.instance.pk:
            rule = self.instance.rule
            self.fields["seen"].initial = fingerprint(describe_rule(self.instance))
            texts = (pair for limit in rule.limits for pair in _texts(limit))
            self.initial = {**self.initial, **dict(texts)}

    def by_length(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(gettext(names.CHECKS[check]), [self[f"{check}_{term}"] for term in _TERMS]) for check in BY_LENGTH]

    def constants(self) -> list[forms.BoundField]:
        return [self[check] for check in CONSTANT]

    def limits(self) -> Iterator[Limit]:
        """Of the fields that could be read."""
        values = self.cleaned_data
        first, added, growth = (values.get(name) for name in ("angular", "angular_added", "angular_growth"))
        if first and growth in ("root-of-angles", "root-of-sides"):
            yield Limit("angular", growth, first, added or 0.0)
        elif first or added:
            yield Limit("angular", "constant", (first or 0.0) + (added or 0.0))
        for check in BY_LENGTH:
            terms = [(values.get(f"{check}_{term}") or 0.0) * size for term, (_unit, size) in _TERMS.items()]
            if any(terms):
                yield Limit(check, "by-length", *terms)
        yield from (Limit(check, "constant", values[check]) for check in ("ratio", *CONSTANT) if values.get(check))

    def clean(self) -> None:
        limits = list(self.limits())
        if not limits and not self.errors:
            raise forms.ValidationError(_("Give at least one limit."))
        if all(limit.check == "height" for limit in limits) and not self.errors:
            raise forms.ValidationError(_("Give a limit in plan too, or a survey would pass on its heights alone."))
        self.instance.misclosure_limits = [asdict(limit) for limit in limits if limit.check not in _ON_POINTS]
        self.instance.point_limits = [asdict(limit) for limit in limits if limit.check in _ON_POINTS]


def _as_typed(angle: float) -> str:
    """Whichever unit shows it without rounding is the one that it was typed in."""
    both = (small_angle_text(angle, "gon"), small_angle_text(angle, "dms"))
    return min(both, key=lambda text: (round(abs(parse_small_angle(text) - angle), 14), len(text)))


def _texts(limit: Limit) -> Iterator[tuple[str, str]]:
    if limit.check == "angular":
        for name, value in (("angular", limit.a), ("angular_added", limit.b)):
            yield name, _as_typed(value) if value else ""
        yield "angular_growth", limit.formula
    elif limit.check == "ratio":
        yield "ratio", f"1:{round(1 / limit.a)}"
    elif limit.check in CONSTANT:
        yield limit.check, f"{short(1000 * limit.a)} mm"
    else:
        for term, (_unit, size) in _TERMS.items():
            yield f"{limit.check}_{term}", short(getattr(limit, term) / size or None, 6)
