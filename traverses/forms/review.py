"""Submitting, deciding, publishing and adopting."""

from datetime import date, datetime, time, timedelta
from typing import Any

from django import forms
from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from traverses.formats.settings_text import parse_route
from traverses.forms.fields import ParsedField, Ticks, text_area
from traverses.models import Membership, Project, Run, User
from traverses.reports import amendments
from traverses.workflow.reviewing import amendments_with_reasons

_MOST_REASONS = 100


class SubmissionForm(forms.Form):
    """It asks why each corrected row was corrected."""

    note = text_area(label=_("Note for the supervisor"), required=False)

    def __init__(self, *args: Any, run: Run, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        by_row: dict[str, list[amendments.Amendment]] = {}
        for one in amendments_with_reasons(run, None):
            by_row.setdefault(one.origin.key, []).append(one)
        self.keys = list(by_row)[:_MOST_REASONS]
        for index, key in enumerate(self.keys):
            label = " ".join(amendments.sentence(one._replace(reason="")) for one in by_row[key])
            self.fields[f"reason-{index}"] = forms.CharField(
                label=label, initial=by_row[key][0].reason, required=False, max_length=500
            )

    def reason_fields(self) -> list[forms.BoundField]:
        return [self[f"reason-{index}"] for index in range(len(self.keys))]

    def reasons(self) -> dict[str, str]:
        return {key: self.cleaned_data[f"reason-{index}"] for index, key in enumerate(self.keys)}


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=[(name, name) for name in ("approve", "return", "take-back")])
    comment = text_area(label=_("Comment"), required=False)


class PublicationForm(forms.Form):
    title = forms.CharField(label=_("Title for the client"), max_length=255)
    note = text_area(label=_("Note for the client"), required=False)
    language = forms.ChoiceField(label=_("Language"), choices=settings.LANGUAGES)


class LinkForm(forms.Form):
    label = forms.CharField(label=_("Whom it is for"), max_length=200, required=False)
    last_day = forms.DateField(
        label=_("Last day"),
        required=False,
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
        initial=lambda: timezone.localdate() + timedelta(days=90),
        help_text=_("Empty: until it is revoked"),
    )

    def clean_last_day(self) -> datetime | None:
        day: date | None = self.cleaned_data["last_day"]
        if day and not timezone.localdate() <= day < date(9000, 1, 1):
            raise forms.ValidationError(_("Choose a day that is yet to come."))
        return timezone.make_aware(datetime.combine(day, time.max)) if day else None


class ClientsForm(forms.Form):
    clients = Ticks(User.objects.none(), label=_("Client accounts"), required=False)

    def __init__(self, *args: Any, project: Project, **kwargs: Any) -> None:
        super().__init__(*args, initial={"clients": project.clients.all()}, **kwargs)  # type: ignore[misc]
        accounts = User.objects.filter(membership__office=project.office, membership__role=Membership.Role.CLIENT)
        self.fields["clients"].queryset = accounts.order_by("last_name", "username")  # type: ignore[attr-defined]


class AdoptionForm(forms.Form):
    project = forms.ModelChoiceField(Project.objects.none(), label=_("Into the project"), empty_label=None)
    points = ParsedField(
        parse_route,
        label=_("Points"),
        required=False,
        help_text=_(
            "Names, separated by commas. Empty takes every new point but the side shots, which nothing checks."
        ),
    )

    def __init__(self, *args: Any, own: Project, **kwargs: Any) -> None:
        super().__init__(*args, initial={"project": own}, **kwargs)  # type: ignore[misc]
        self.fields["project"].queryset = own.office.projects.filter(archived=False).order_by("name")  # type: ignore[attr-defined]
