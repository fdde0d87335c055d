"""Plan a survey on the map, print it for the crew, and lay it beside what was measured."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from traverses.engine.planning import PlannedSight
from traverses.engine.problems import Refusal
from traverses.engine.units import METRES
from traverses.figures.plan import needs_webgl
from traverses.figures.planning_map import planning_map
from traverses.formats.formatting import Formatter
from traverses.forms.fields import in_words, refusals_in
from traverses.forms.planning import ClickForm, PlanForm, PointForm, ReachForm, SightForm
from traverses.models import Plan
from traverses.reports import planning as tables
from traverses.reports.settings import of_instrument
from traverses.views import plan_tabs
from traverses.views.access import Request, find_plan, find_project
from traverses.views.guards import allow_webgl
from traverses.views.listing import page_of
from traverses.views.responses import page, whole_number
from traverses.workflow import planning

Context = dict[str, Any]


@require_POST
def create(request: Request, project_id: int) -> HttpResponse:
    return redirect(planning.create_plan(project=find_project(request, project_id), user=request.user))


def _about(plan: Plan, **more: Any) -> Context:
    project = plan.project
    used = of_instrument(plan.precision, project.office.rule(plan.tolerance_rule), Formatter(project.units))
    return {"project": project, "plan": plan, "instrument": [value for value in used.values() if value], **more}


def _with_map(response: HttpResponse, points: int) -> HttpResponse:
    """Drawing may carry the plan over the line without a new page."""
    return allow_webgl(response) if needs_webgl(2 * points) else response


def draw(request: Request, plan_id: int) -> HttpResponse:
    plan = find_plan(request, plan_id)
    show = Formatter(plan.project.units)
    after_step = _take_step(request, plan, show) if request.method == "POST" else {}
    plan.refresh_from_db(fields=["points", "sights", "reach"])
    points = planning.points_of(plan)
    prediction = planning.prediction_of(plan, points)
    context = _about(plan, **plan_tabs.panel(plan_tabs.Drawn(request, plan, points, prediction, show)))
    weakest = prediction.weakest
    context |= {
        "prediction": prediction,
        "headline": tables.headline(prediction, has_rule=bool(plan.tolerance_rule)),
        "weakest": weakest
        and show.with_unit(show.small_length(weakest.position_error, sign=False), show.small_length_unit),
        "has_control": any(point.fixed for point in points),
        "names": [point.name for point in points[-2000:]],
        "figure": planning_map(points, prediction, plan.precision, show.units),
        "point_form": PointForm(show=show),
        "sight_form": SightForm(),
    }
    return _with_map(page(request, "plans/plan.html", context | after_step, "planning", "panel"), len(points))


def _take_step(request: Request, plan: Plan, show: Formatter) -> Context:
    """Return what the page keeps of it: a form with its faults, or the point that the next click goes on from."""
    posted = request.POST
    action = posted.get("action")
    if action == "click":
        return _click(request, plan, ClickForm(posted))
    if action == "reach":
        if not (reach := ReachForm(posted, show=show)).is_valid():
            return {"reach_form": reach}
        plan.reach = reach.cleaned_data["reach"]
        planning.save_plan(plan=plan, user=request.user, fields=["reach"])
    elif action in ("point", "sight"):
        return _typed_step(request, plan, PointForm(posted, show=show) if action == "point" else SightForm(posted))
    elif action in ("remove-point", "remove-sight"):
        with planning.drawing(plan, request.user):
            if action == "remove-point":
                planning.remove_point(plan, posted.get("name", ""))
            else:
                planning.disconnect(plan, posted.get("station", ""), posted.get("target", ""))
    else:
        raise BadRequest
    return {"keeps_view": True}


def _typed_step(request: Request, plan: Plan, form: PointForm | SightForm) -> Context:
    if form.is_valid():
        with refusals_in(form), planning.drawing(plan, request.user):
            if isinstance(form, PointForm):
                planning.place(plan, *form.place(), form.cleaned_data["name"] or "")
            else:
                planning.connect(plan, form.sight(), both_ways=form.cleaned_data["both_ways"])
    name = "point_form" if isinstance(form, PointForm) else "sight_form"
    return {name: form} if form.errors else {"keeps_view": isinstance(form, SightForm)}


def _click(request: Request, plan: Plan, form: ClickForm) -> Context:
    if not form.is_valid():
        raise BadRequest
    try:
        with planning.drawing(plan, request.user):
            return {"current": _apply_click(plan, **form.cleaned_data), "keeps_view": True}
    except Refusal as refused:
        return {"error": in_words(refused.problems[0]), "keeps_view": True}


def _apply_click(plan: Plan, tool: str, east: float, north: float, point: str, current: str) -> str:
    """Return the point that the next click goes on from. Clicking that point again lets go of it."""
    place = [round(value, 1) * METRES[plan.project.units.length] for value in (east, north)]
    if point and point == current:
        return ""
    if tool == "remove":
        planning.remove_point(plan, point)
    elif tool == "move":
        if not current:
            return point
        planning.place(plan, place[0], place[1], current)
    else:
        point = point or planning.place(plan, place[0], place[1])
        if current and tool != "station":
            is_side = tool == "traverse"
            planning.connect(plan, PlannedSight(current, point, distance=is_side), both_ways=is_side)
        if tool == "traverse" or (tool == "direction" and not current):
            return point
    return ""


def edit(request: Request, plan_id: int) -> HttpResponse:
    plan = find_plan(request, plan_id)
    form = PlanForm(request.POST or None, instance=find_plan(request, plan_id))
    if form.is_valid():
        with refusals_in(form):
            edited, fields = form.edited()
            planning.save_plan(plan=edited, user=request.user, fields=fields, seen=form.cleaned_data["seen"])
            return redirect(plan)
    return render(request, "plans/settings.html", _about(plan, form=form))


def delete(request: Request, plan_id: int) -> HttpResponse:
    plan = find_plan(request, plan_id)
    if request.method != "POST":
        return render(request, "delete.html", {"project": plan.project, "doomed": plan, "runs": None})
    planning.delete_plan(plan=plan, user=request.user)
    messages.success(request, _("{name} is deleted.").format(name=plan.name))
    return redirect(plan.project)


def crew_list(request: Request, plan_id: int) -> HttpResponse:
    plan = find_plan(request, plan_id)
    points, units = planning.points_of(plan), plan.project.units
    figure = planning_map(points, planning.prediction_of(plan, points), plan.precision, units)
    listed = list(tables.crew_tables(points, planning.sights_of(plan), Formatter(units)))
    return _with_map(render(request, "plans/crew.html", _about(plan, tables=listed, figure=figure)), len(points))


def beside(request: Request, plan_id: int) -> HttpResponse:
    plan = find_plan(request, plan_id)
    computations = list(plan.project.computations.exclude(latest_verdict=""))
    context = _about(plan, computations=computations)
    if not computations:
        return render(request, "plans/beside.html", context)
    chosen = next((c for c in computations if c.pk == whole_number(request.GET.get("computation"))), computations[-1])
    result, units = chosen.runs.all()[0].result, plan.project.units
    points = planning.points_of(plan)
    prediction = planning.prediction_of(plan, points)
    shown = page_of(prediction.points, request.GET, lambda point: (point.name,))
    context |= {
        "chosen": chosen,
        "result": result,
        "prediction": prediction,
        "listing": tables.beside_table(list(shown), result, Formatter(units)),
        "page": shown,
        "figure": planning_map(points, prediction, plan.precision, units, result),
    }
    return _with_map(page(request, "plans/beside.html", context, "panel"), len(points) + len(result.points))
