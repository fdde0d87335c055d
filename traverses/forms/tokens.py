"""A new token for the API."""

from django import forms
from django.utils.translation import gettext_lazy as _

from traverses.forms.review import LinkForm


class TokenForm(LinkForm):
    label = forms.CharField(label=_("What it is for"), max_length=200)
