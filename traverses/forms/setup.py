"""The form of the first visit."""

from typing import Any

from django import forms
from django.contrib.auth.forms import BaseUserCreationForm
from django.utils.crypto import constant_time_compare

from traverses.models import User
from traverses.workflow.installation import setup_code


class SetupForm(BaseUserCreationForm):  # type: ignore[type-arg]
    code = forms.CharField(label="Set-up code", help_text="Surveyweb printed it in the window where it was started.")
    office = forms.CharField(label="Name of your office", max_length=200)
    field_order = ["code", "office", "first_name", "last_name", "username"]

    class Meta:
        model = User
        fields = ["first_name", "last_name", "username"]
        labels = {"username": "Your login name"}
        help_texts = {"username": ""}

    def __init__(self, *args: Any, needs_code: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not needs_code:
            del self.fields["code"]
        del self.fields["username"].widget.attrs["autofocus"]
        self.fields["office"].widget.attrs["autofocus"] = True
        self.fields["password1"].help_text = "At least 8 characters, and not a common password."
        self.fields["password2"].help_text = ""

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"]
        if not constant_time_compare(code, setup_code()):
            raise forms.ValidationError("This is not the set-up code.")
        return code
