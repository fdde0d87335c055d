"""The verdict in a sentence, and each misclosure against its limit."""

from collections.abc import Sequence
from typing import NamedTuple

from traverses.engine.checks import Check, overall_verdict
from traverses.engine.classical.working import TraverseResult
from traverses.engine.result import Result
from traverses.formats.formatting import Formatter, number
from traverses.language import gettext as _
from traverses.language import gettext_noop, ngettext, pgettext
from traverses.reports import names
from traverses.reports.table import Heading, Row, Table, text

_REMARKS = {
    "residual_convention": (
        gettext_noop(
            "By Surveyweb's convention, a network must also keep its normalized residuals within their critical value."
        )
    ),
    "ring_convention": (
        gettext_noop(
            "A ring has no longitudinal or lateral misclosure. By Surveyweb's convention, its linear misclosure is "
            "tested against the root of the sum of the squares of those two limits."
        )
    ),
}


class Gauge(NamedTuple):
    """One misclosure as a page shows it. Without a check it has only a value."""

    title: str
    value: str
    limit: str = ""
    percent: int | None = None
    verdict: str = ""


def headline(result: Result) -> str:
    if result.rule is None:
        return _("No tolerance rule is chosen, so nothing is judged.")
    failed = [check for check in result.checks if check.verdict == "fail"]
    tested = [check for check in result.checks if check.share is not None]
    if result.verdict == "unchecked":
        return _("Not everything that the rule asks for can be checked in this survey.")
    worst = max(tested, key=lambda check: check.share or 0)
    if failed:
        count = ngettext("{count} of {total} checks fails.", "{count} of {total} checks fail.", len(failed))
    else:
        count = _("The check passes.") if len(tested) == 1 else _("All {total} checks pass.")
    if worst.subject != "network" and len({check.subject for check in tested}) > 1:
        closest = _("The {check} of {subject} uses {percent} % of its limit.")
    else:
        closest = _("The {check} uses {percent} % of its limit.")
    name = _(names.CHECKS_IN_A_SENTENCE[worst.name])
    closest = closest.format(check=name, subject=worst.subject, percent=percent(worst))
    return f"{count.format(count=len(failed), total=len(tested))} {closest}"


def percent(check: Check) -> int | None:
    """A failed check never rounds down to 100 %."""
    if check.share is None:
        return None
    return max(round(check.share * 100), 101) if check.verdict == "fail" else round(check.share * 100)


def quantity(name: str, value: float | None, show: Formatter, *, sign: bool = False) -> str:
    if name == "ratio":
        return show.ratio(value)
    if name == "normalized_residual":
        return number(value, 2)
    if name == "angular":
        return show.with_unit(show.small_angle(value, sign=sign), show.small_angle_unit)
    return show.with_unit(show.length(value, sign=sign), show.length_unit)


def gauges(traverse: TraverseResult, checks: Sequence[Check], show: Formatter) -> list[Gauge]:
    """Every misclosure that the traverse has, with its check if the rule makes one."""
    by_name = {check.name: check for check in checks if check.subject == traverse.name}
    found = []
    heights = {"height": by_name["height"].value} if "height" in by_name else {}
    for name, value in (traverse.misclosures | heights).items():
        title, check = _(names.CHECKS[name]), by_name.get(name)
        shown = quantity(name, value, show, sign=name != "linear")
        if check and check.value is not None:
            found.append(Gauge(title, shown, quantity(name, check.limit, show), percent(check), check.verdict))
        elif value is not None:
            found.append(Gauge(title, shown))
        elif check:
            found.append(Gauge(title, pgettext("misclosure", "none"), verdict="unchecked"))
    return found


def check_headings() -> tuple[Heading, ...]:
    return (
        text(_("Check")),
        text(_("Of")),
        Heading(_("Value")),
        Heading(_("Limit")),
        Heading(_("Used"), "%"),
        text(_("Verdict")),
    )


def check_row(check: Check, show: Formatter) -> Row:
    values = (quantity(check.name, value, show) for value in (check.value, check.limit))
    used = "" if check.share is None else str(percent(check))
    cells = (_(names.CHECKS[check.name]), names.subject(check), *values, used, _(names.VERDICTS[check.verdict]))
    return Row(cells, tuple(name for name in check.subject.split("–") if name != "…"), check.verdict)


def worst_first(checks: Sequence[Check]) -> list[Check]:
    """The failed ones, then what the rule asks for and cannot be checked, then the rest."""
    return sorted(checks, key=lambda check: -(float(check.required) if check.share is None else check.share))


def rule_notes(result: Result) -> tuple[str, ...]:
    if result.rule is None:
        return ()
    remarks = dict.fromkeys(_(_REMARKS[check.remark]) for check in result.checks if check.remark in _REMARKS)
    title, source = names.rule_title(result.rule), names.rule_source(result.rule)
    lead = _("Rule: {title}. Source: {source}.").format(title=title, source=source)
    return (f"{lead} {names.rule_note(result.rule)}".strip(), *remarks)


def closure_table(traverse: TraverseResult, checks: Sequence[Check], show: Formatter) -> Table:
    headings = (
        text(_("Misclosure")),
        Heading(_("Value")),
        Heading(_("Limit")),
        Heading(_("Used"), "%"),
        text(_("Verdict")),
    )
    rows = []
    for gauge in gauges(traverse, checks, show):
        used = "" if gauge.percent is None else str(gauge.percent)
        rows.append(Row((gauge.title, gauge.value, gauge.limit, used, _(names.VERDICTS.get(gauge.verdict, "")))))
    length = show.with_unit(show.length(traverse.length), show.length_unit)
    return Table(f"{_(names.FORMS[traverse.form])} {traverse.name}, {length}", headings, rows)


def traverse_row(traverse: TraverseResult, checks: Sequence[Check], show: Formatter) -> Row:
    """`checks` are the traverse's own."""
    shares = [share for check in checks if (share := percent(check)) is not None]
    verdict = overall_verdict(checks)
    cells = (
        *(traverse.name, names.short_form(traverse.form), show.length(traverse.length, 1)),
        show.small_angle(traverse.angular_misclosure),
        *(show.length(value, sign=True) for value in (traverse.longitudinal, traverse.lateral)),
        *(show.length(traverse.misclosure), show.ratio(traverse.relative_misclosure)),
        *(str(max(shares)) if shares else "", _(names.VERDICTS[verdict])),
    )
    return Row(cells, traverse.stations, verdict)


def traverse_headings(show: Formatter) -> tuple[Heading, ...]:
    return (
        *(text(_("Traverse")), text(pgettext("traverse", "Form")), Heading(_("Length"), show.length_unit)),
        Heading(_("Angular"), show.small_angle_unit),
        *(Heading(title, show.length_unit) for title in (_("Longitudinal"), _("Lateral"), _("Linear"))),
        *(Heading(_("Ratio")), Heading(_("Used"), "%"), text(_("Verdict"))),
    )


def checks_by_subject(result: Result) -> dict[str, list[Check]]:
    found: dict[str, list[Check]] = {traverse.name: [] for traverse in result.traverses}
    for check in result.checks:
        found.setdefault(check.subject, []).append(check)
    return found
