"""An office's own tolerance rules."""

from django.db.models import F, Max
from django.utils.translation import gettext_noop

from traverses.engine.units import Units
from traverses.formats.formatting import Formatter
from traverses.models import OfficeRule, User
from traverses.reports.settings import of_limits, yes_or_no
from traverses.workflow.history import Action, record, record_changes, refuse_if_changed
from traverses.workflow.people import locked_office
from traverses.workflow.permissions import require_supervisor
from traverses.workflow.stored_words import in_english


@in_english()
def describe_rule(rule: OfficeRule) -> dict[str, str]:
    limits = of_limits(rule.rule, Formatter(Units()))
    return {
        gettext_noop("Title"): rule.title,
        gettext_noop("Source"): rule.source,
        **limits,
        gettext_noop("Retired"): yes_or_no(rule.retired),
    }


def save_rule(*, rule: OfficeRule, user: User, seen: str = "") -> None:
    """Runs keep their verdicts. Those judged by the rule as it was become outdated."""
    require_supervisor(user)
    office = rule.office
    with locked_office(office):
        if rule.pk:
            before = describe_rule(office.rules.get(pk=rule.pk))
            refuse_if_changed(seen, before, describe_rule(rule))
            record_changes(office, user, rule.title, before, describe_rule(rule))
            office.projects.filter(tolerance_rule=rule.rule_id).update(revision=F("revision") + 1)
        else:
            rule.number = (office.rules.aggregate(last=Max("number"))["last"] or 0) + 1
            record(office, user, Action.CREATED, rule.title)
        rule.save()
