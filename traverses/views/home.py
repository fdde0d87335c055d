"""Each kind of person's first page."""

from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import render

from traverses.models import Review
from traverses.views.access import Request, for_clients, office_of
from traverses.workflow.publishing import visible_to
from traverses.workflow.reviewing import queue

_FEW = 8
REVIEW_ROW = ("run__computation__project", "submitted_by", "decided_by")


@for_clients
def home(request: Request) -> HttpResponse:
    user = request.user
    if user.is_client:
        return render(request, "clients/home.html", {"publications": visible_to(user)[:500]})
    office = office_of(request)
    own = user.submissions.filter(run__computation__project__archived=False).select_related(*REVIEW_ROW)
    later = Review.objects.filter(run__computation=OuterRef("run__computation"), pk__gt=OuterRef("pk"))
    context = {
        "returned": own.filter(~Exists(later), status=Review.Status.RETURNED)[:50],
        "submitted": own.filter(status__in=(Review.Status.SUBMITTED, Review.Status.APPROVED))[:_FEW],
        "projects": office.projects.filter(archived=False).order_by("-changed_at")[:_FEW],
    }
    if user.supervises:
        waiting = queue(office)
        return render(
            request,
            "home.html",
            {**context, "waiting": waiting.select_related(*REVIEW_ROW)[:_FEW], "count": waiting.count()},
        )
    return render(request, "home.html", context)
