"""Tags and filters that every template has."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from traverses.engine.problems import Origin, Problem
from traverses.engine.rules import Rule
from traverses.engine.units import Units
from traverses.formats.json_text import encode
from traverses.forms.fields import after_a_place, in_words
from traverses.models import Project
from traverses.reports import names, settings
from traverses.reports.messages import place_of
from traverses.reports.table import Table
from traverses.workflow.stored_words import origin_in_words

register = template.Library()

_SIGNS = {"pass": "✓", "fail": "✕", "unchecked": "○"}
_MOST_PROBLEMS = 1000


@register.filter
def badge(verdict: str) -> str:
    """A sign and a word, so that the colour never stands alone."""
    if verdict not in _SIGNS:
        return ""
    markup = '<span class="badge {}"><span aria-hidden="true">{}</span> {}</span>'
    return format_html(markup, verdict, _SIGNS[verdict], _(names.VERDICTS[verdict]))


@register.filter
def method_name(method: Any) -> str:
    return _(names.METHODS[method]) if method in names.METHODS else _("Chosen from the data")


@register.filter
def rule_title(rule: Rule) -> str:
    return names.rule_title(rule)


@register.filter
def rule_source(rule: Rule) -> str:
    return names.rule_source(rule)


@register.filter
def rule_note(rule: Rule) -> str:
    return names.rule_note(rule)


@register.filter
def setting_label(key: str) -> str:
    return settings.label(key)


@register.filter
def as_json(value: Any) -> str:
    return encode(value).decode()


@register.filter
def worded(problem: Problem, units: Units) -> str:
    """Without its place."""
    return in_words(problem, units)


def _row_url(project: Project, origin: Origin) -> str:
    return f"{reverse('row-by-key', args=[project.pk])}?{urlencode({'key': origin.key})}" if origin.key else ""


@register.inclusion_tag("parts/problems.html")
def problems(found: Sequence[Problem], project: Project, first: int = _MOST_PROBLEMS) -> dict[str, Any]:
    """Those beyond the `first` are folded away."""
    units = project.units
    lines = [
        (place, _row_url(project, one.origin), after_a_place(one, units) if place else in_words(one, units))
        for one in found[:_MOST_PROBLEMS]
        for place in [place_of(origin_in_words(one.origin))]
    ]
    return {"lines": lines[:first], "folded": lines[first:], "left_off": len(found) - len(lines)}


@register.inclusion_tag("parts/table.html", takes_context=True)
def table(context: template.Context, shown: Table, sorts: Sequence[Any] = ()) -> dict[str, Any]:
    """Columns that are empty throughout are left out."""
    used = [i for i in range(len(shown.headings)) if not shown.rows or any(row.cells[i] for row in shown.rows)]
    return {
        "table": shown,
        "query": context["request"].GET,
        "has_actions": any(row.action or row.step for row in shown.rows),
        "headings": [(shown.headings[i], sorts[i] if sorts else None) for i in used],
        "rows": [(row, [(row.cells[i], shown.headings[i].numeric) for i in used]) for row in shown.rows],
    }
