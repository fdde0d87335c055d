"""The page where users make and revoke their own tokens for the API."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from traverses.forms.tokens import TokenForm
from traverses.views.access import Request, for_clients
from traverses.workflow.tokens import make_token, revoke_token, tokens_of


@for_clients
def tokens(request: Request) -> HttpResponse:
    if not request.user.role:
        raise PermissionDenied(_("This account belongs to no office."))
    form, secret = TokenForm(request.POST if request.method == "POST" else None), ""
    if form.is_valid():
        label, end = form.cleaned_data["label"], form.cleaned_data["last_day"]
        form, secret = TokenForm(), make_token(user=request.user, label=label, expires_at=end)
    context = {"form": form, "secret": secret, "tokens": tokens_of(request.user).filter(revoked_at=None)}
    return render(request, "accounts/tokens.html", context)


@for_clients
@require_POST
def revoke(request: Request, token_id: int) -> HttpResponse:
    revoke_token(token=get_object_or_404(tokens_of(request.user), pk=token_id))
    messages.success(request, _("The token is revoked."))
    return redirect("tokens")
