"""Who changed, ran, decided and published what."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpResponse

from traverses.models import Event
from traverses.views.access import Request, find_project, office_of
from traverses.views.event_words import for_reading
from traverses.views.responses import page
from traverses.workflow.permissions import require_administrator


def _page(request: Request, events: QuerySet[Event], **context: Any) -> HttpResponse:
    for word in request.GET.get("q", "").replace("\0", "").split()[:10]:
        names = Q(user__username__icontains=word) | Q(user__last_name__icontains=word)
        actions = [one for one in Event.Action if word.casefold() in (one.value, one.label.casefold())]
        events = events.filter(names | Q(subject__icontains=word) | Q(remark__icontains=word) | Q(action__in=actions))
    shown = Paginator(events.select_related("user"), 50).get_page(request.GET.get("page"))
    shown.object_list = list(map(for_reading, shown))
    return page(request, "history.html", {"page": shown, **context}, "events")


def of_project(request: Request, project_id: int) -> HttpResponse:
    project = find_project(request, project_id)
    return _page(request, project.events.all(), project=project)


def of_office(request: Request) -> HttpResponse:
    require_administrator(request.user)
    return _page(request, office_of(request).events.filter(project=None))
