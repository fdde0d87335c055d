"""Accounts: the first visit, invitations, and the office."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import BaseUserCreationForm
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext_lazy as _

from traverses.models import Invitation, Membership, Office, User
from traverses.workflow.installation import setup_code

PASSWORD_HELP = _("At least 8 characters, and not a common password.")


class NewAccountForm(BaseUserCreationForm):  # type: ignore[type-arg]
    code = forms.CharField(
        label=_("Set-up code"), help_text=_("Surveyweb printed it in the window where it was started.")
    )
    office = forms.CharField(label=_("Name of your office"), max_length=200)
    field_order = ["code", "office", "first_name", "last_name", "username"]

    class Meta:
        model = User
        fields = ["first_name", "last_name", "username"]
        labels = {"username": _("Your login name")}
        help_texts = {"username": ""}

    def __init__(self, *args: Any, needs_code: bool = False, founds: bool = True, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, is_needed in (("code", needs_code), ("office", founds)):
            if not is_needed:
                del self.fields[name]
        del self.fields["username"].widget.attrs["autofocus"]
        self.fields["office" if founds else "first_name"].widget.attrs["autofocus"] = True
        self.fields["password1"].help_text = PASSWORD_HELP
        self.fields["password2"].help_text = ""

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"]
        if not constant_time_compare(code, setup_code()):
            raise forms.ValidationError(_("This is not the set-up code."))
        return code


class ProfileForm(forms.ModelForm):  # type: ignore[type-arg]
    language = forms.ChoiceField(
        label=_("Language"), choices=[("", _("As the browser asks")), *settings.LANGUAGES], required=False
    )

    class Meta:
        model = User
        fields = ["first_name", "last_name", "email", "language"]


class InvitationForm(forms.ModelForm):  # type: ignore[type-arg]
    label = forms.CharField(label=_("Whom it is for"), max_length=200)
    role = forms.ChoiceField(label=_("Role"), choices=Membership.Role.choices, initial=Membership.Role.SURVEYOR)

    class Meta:
        model = Invitation
        fields = ["label", "email", "role"]
        labels = {"email": _("E-mail address, if you like")}

    def __init__(self, *args: Any, office: Office, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if office.founded_installation:
            role: Any = self.fields["role"]
            role.choices = [*role.choices, (Invitation.Purpose.FOUND, _("Administrator of another office"))]

    def invitation(self) -> Invitation:
        invitation: Invitation = self.instance
        founds = invitation.role == Invitation.Purpose.FOUND
        invitation.purpose = Invitation.Purpose.FOUND if founds else Invitation.Purpose.JOIN
        invitation.role = "" if founds else invitation.role
        return invitation


class OfficeForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Office
        fields = ["name", "allows_own_approval"]
        labels = {"name": _("Name of the office"), "allows_own_approval": _("People may approve their own runs")}
        help_texts = {"allows_own_approval": _("For an office with one supervisor who also computes.")}
