"""The role of each point in one computation."""

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from traverses.formats.formatting import Formatter
from traverses.forms.fields import translated
from traverses.models import Computation
from traverses.reports import names
from traverses.views.access import Request, find_computation
from traverses.views.computations import run_and_show
from traverses.views.listing import page_of
from traverses.views.responses import page
from traverses.workflow.loading import load_points
from traverses.workflow.recipes import set_roles


def _named_in(computation: Computation) -> set[str]:
    fields = {"sheet": ("station",), "field-book": ("station", "target"), "network": ("station", "backsight", "target")}
    return {
        name
        for held in computation.sets.all()
        for field in fields[held.kind]
        for name in held.rows.order_by().values_list(field, flat=True).distinct()
    }


def roles(request: Request, computation_id: int) -> HttpResponse:
    computation = find_computation(request, computation_id)
    project = computation.project
    if request.method == "POST":
        # Only what the user has changed, so that a colleague's choice for another point stays.
        rows = zip(*(request.POST.getlist(part) for part in ("point", "seen", "role")), strict=False)
        changed = [row for row in rows if row[2] != row[1] and row[2] in ("", *names.ROLES) and row[0].isprintable()]
        seen, chosen = ({row[0]: row[column] for row in changed} for column in (1, 2))
        set_roles(computation=computation, user=request.user, roles=chosen, seen=seen)
        return redirect(run_and_show(request, computation))
    named, show = _named_in(computation), Formatter(project.units)
    points = [p for p in load_points(project, computation) if p.name in named and (p.east, p.height) != (None, None)]
    shown = page_of(sorted(points, key=lambda p: p.role in ("new", "listed")), request.GET, lambda p: (p.name,), 100)
    titles = translated(names.ROLES)
    usual = {**titles, "fixed": titles[computation.control_role], "listed": _("Not used"), "unused": _("Left out")}
    context = {
        "project": project,
        "computation": computation,
        "show": show,
        "page": shown,
        "searchable": len(points) > 12,
        "roles": titles,
        "rows": [
            (
                p.name,
                (*show.coordinates(p.east, p.north), show.length(p.height)),
                usual[p.role],
                computation.roles.get(p.name, ""),
            )
            for p in shown
        ],
    }
    return page(request, "computations/roles.html", context, "roles")
