"""The office's closures against their limits, and the scale error that they may share."""

from datetime import timedelta
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_noop

from traverses.engine.scale_error import scale_error
from traverses.figures.office import Closed, longitudinal_misclosures, shares_of_limits
from traverses.formats.formatting import number
from traverses.forms.fields import translated
from traverses.models import Closure
from traverses.views.access import Request, office_of
from traverses.views.responses import whole_number
from traverses.workflow.permissions import require_supervisor

_MOST = 2000
_PERIODS = {
    0: gettext_noop("All time"),
    30: gettext_noop("Last 30 days"),
    90: gettext_noop("Last 90 days"),
    365: gettext_noop("Last year"),
}
_FIELDS = ("name", "length", "span", "longitudinal", "shares")


def closures(request: Request) -> HttpResponse:
    require_supervisor(request.user)
    found = Closure.objects.filter(
        run__computation__project__office=office_of(request), run__computation__project__example=""
    )
    if (days := whole_number(request.GET.get("days"))) in _PERIODS and days:
        found = found.filter(run__made_at__gte=timezone.now() - timedelta(days=days))
    for word in request.GET.get("q", "").replace("\0", "").split()[:10]:
        found = found.filter(run__computation__project__name__icontains=word)
    about = ("run__computation__project", "run__computation__project__name", "run__computation")
    rows = list(found.order_by("-pk").values_list(*about, *_FIELDS)[:_MOST])
    # A traverse that was computed by two methods counts once, as it was computed last.
    latest = {(row[0], row[3], round(row[4], 1)): row[1:] for row in reversed(rows)}
    closed = [
        Closed(f"{project}: {name}", reverse("computation", args=[pk]), *rest)
        for project, pk, name, *rest in latest.values()
    ]
    judged = sorted((one for one in closed if one.shares), key=lambda one: -max(one.shares.values()))
    context = {
        "periods": translated(_PERIODS),
        "days": days,
        "count": len(closed),
        "is_cut": len(rows) == _MOST,
        "judged": len(judged),
        "failed": sum(max(one.shares.values()) > 1 for one in judged),
        "worst": [(one, round(100 * max(one.shares.values()))) for one in judged[:10]],
        "shares": shares_of_limits(judged) if judged else None,
        **_scale([one for one in closed if one.longitudinal is not None and one.span > 1]),
    }
    return render(request, "office/overview.html", context)


def _scale(closed: list[Closed]) -> dict[str, Any]:
    if not closed:
        return {}
    fit = scale_error([one.span for one in closed], [one.longitudinal or 0 for one in closed])
    left_out = fit.outliers if fit else ()
    kept, outliers = ([one for i, one in enumerate(closed) if (i in left_out) == wanted] for wanted in (False, True))
    return {
        "longitudinal": longitudinal_misclosures(kept, fit and fit.scale, outliers),
        "fit": fit,
        "fitted": len(kept),
        "ppm": fit and f"{number(1e6 * fit.scale, 0, sign=True)} ± {number(1e6 * fit.sd, 0)} ppm",
    }
