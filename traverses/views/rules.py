"""The office's own tolerance rules."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from traverses.engine.rules import RULES
from traverses.engine.units import Units
from traverses.figures.office import limit_figures
from traverses.formats.formatting import Formatter
from traverses.forms.fields import refusals_in
from traverses.forms.rule import RuleForm
from traverses.models import OfficeRule
from traverses.reports.settings import of_limits
from traverses.views.access import Request, office_of
from traverses.views.responses import page
from traverses.workflow.permissions import require_supervisor
from traverses.workflow.rules import save_rule


def _limits(own: OfficeRule) -> dict[str, str]:
    return {_(check): limit for check, limit in of_limits(own.rule, Formatter(Units())).items()}


def index(request: Request) -> HttpResponse:
    require_supervisor(request.user)
    own = [(one, _limits(one)) for one in office_of(request).rules.all()]
    return render(request, "office/rules.html", {"own": own, "built_in": RULES.values()})


def edit(request: Request, rule_id: int | None = None) -> HttpResponse:
    """htmx sends the form after each keystroke, for the plot alone."""
    office = office_of(request)
    rule = get_object_or_404(office.rules, pk=rule_id) if rule_id is not None else OfficeRule(office=office)
    require_supervisor(request.user)
    form = RuleForm(request.POST or None, instance=rule)
    if form.is_valid() and not request.htmx:
        with refusals_in(form):
            save_rule(rule=rule, user=request.user, seen=form.cleaned_data["seen"])
            messages.success(request, _("The rule is saved. Runs that were judged before keep their verdicts."))
            return redirect("rules")
    limits = list(form.limits()) if form.is_bound else rule.rule.limits
    return page(request, "office/rule.html", {"form": form, "figures": list(limit_figures(limits))}, "plots")
