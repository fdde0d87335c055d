"""What a result leads with, on its own page and on that of its review."""

from typing import Any

from django.utils.translation import gettext as _

from traverses.engine.result import Result
from traverses.formats.formatting import Formatter
from traverses.reports import names, suspects, verdict
from traverses.reports.network_verdicts import findings
from traverses.workflow.blunders import can_be_tried

_MOST_SUSPECTS = 30


def summary(result: Result, show: Formatter) -> dict[str, Any]:
    """The verdict, with the misclosures of the traverse that comes nearest to its limits."""
    closed = [t for t in result.traverses if not result.adjustment or t.misclosure is not None]
    worst = max(closed, key=lambda t: (t.tolerance_used or 0, t.relative_misclosure or 0), default=None)
    return {
        "result": result,
        "headline": verdict.headline(result),
        "rule_notes": verdict.rule_notes(result),
        # What concerns the whole result must not be folded away behind remarks on single lines.
        "warnings": sorted(result.warnings, key=lambda warning: warning.origin.line is not None),
        "findings": findings(result, show),
        "worst": worst,
        "worst_title": worst and f"{_(names.FORMS[worst.form])} {worst.name}",
        "worst_length": worst and show.with_unit(show.length(worst.length, 1), show.length_unit),
        "worst_gauges": verdict.gauges(worst, result.checks, show) if worst else (),
        "suspects": [
            (suspects.sentence(one, result, show), one, can_be_tried(one)) for one in result.suspects[:_MOST_SUSPECTS]
        ],
    }
