"""Small calculations that need no project."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from traverses.engine import kovarik, salonen
from traverses.engine.geometry import ARC_SECOND, GON, bearing_of, polar, position
from traverses.engine.problems import Refusal
from traverses.engine.subtense import subtense_distance
from traverses.figures import calculators as figures
from traverses.figures.plan import Figure
from traverses.formats.formatting import Formatter, number
from traverses.forms.calculators import (
    BearingForm,
    Calculator,
    NodeAccuracyForm,
    PolarForm,
    PositionErrorForm,
    SubtenseForm,
)
from traverses.forms.fields import in_words
from traverses.views.access import Request
from traverses.views.responses import page


class Answer(NamedTuple):
    values: list[tuple[str, str]]
    figures: list[Figure]
    warning: str = ""


def _node_accuracy(form: NodeAccuracyForm, show: Formatter) -> Answer:
    count, sides, length, sd_distance, sd_angle = (form.cleaned_data[name] for name in form.example)
    traverse = (sides, length, sd_distance, sd_angle)
    distances, angles = salonen.distance_term(sides, sd_distance), salonen.angle_term(sides, length, sd_angle)
    balanced = salonen.balanced_angle_sd(sides, length, sd_distance)
    values = [
        (_("Position error of the node, M"), f"{number(1000 * salonen.node_error(count, *traverse), 1)} mm"),
        (_("Middle of an ordinary traverse"), f"{number(1000 * salonen.node_error(2, *traverse), 1)} mm"),
        (_("Gain of the node"), _("{factor} times").format(factor=number(salonen.gain(count), 2))),
        (_("Share of the angles in M²"), f"{100 * angles / (angles + distances):.0f} %"),
        (
            _("Angle precision in balance"),
            f"{number(balanced / GON * 10_000, 1)} cc, {number(balanced / ARC_SECOND, 1)}″",
        ),
    ]
    return Answer(values, [figures.node_accuracy(count, *traverse), figures.balance(*traverse)])


def _position_error(form: PositionErrorForm, show: Formatter) -> Answer:
    outer, inner = form.rays("known"), form.rays("new")
    try:
        error = kovarik.position_error(outer, [inner], form.cleaned_data["sd_direction"])
    except Refusal as refused:
        return Answer([], [figures.rays(outer, inner, None, form.units)], in_words(refused.problems[0]))

    def small(value: float) -> str:
        return show.with_unit(show.small_length(value, sign=False), show.small_length_unit)

    values = [
        (_("Quick position error, 2m/√T"), small(error.quick)),
        (_("Strict position error"), small(error.strict)),
        (_("Error of the shortcut"), f"{number(100 * (error.quick / error.strict - 1), 1, sign=True)} %"),
        (_("First neglected term"), small(error.neglected)),
        (_("Semi-axes of the ellipse"), f"{small(error.major)}, {small(error.minor)}"),
        (_("Bearing of the major axis"), show.with_unit(show.bearing(error.bearing), show.angle_unit)),
    ]
    warning = _("The new point lies near the danger circle through its targets, and the quick value flatters it.")
    return Answer(values, [figures.rays(outer, inner, error, form.units)], warning if error.near_danger_circle else "")


def _bearing(form: BearingForm, show: Formatter) -> Answer:
    east, north, to_east, to_north = (form.cleaned_data[name] for name in form.example)
    difference = position(to_east - east, to_north - north)
    bearing = bearing_of(difference)
    values = [
        (_("Bearing"), show.with_unit(show.bearing(bearing), show.angle_unit)),
        (_("Distance"), show.with_unit(show.length(abs(difference)), show.length_unit)),
        (_("Back bearing"), show.with_unit(show.bearing(bearing + math.pi), show.angle_unit)),
        (_("Quadrant bearing"), show.quadrant_bearing(bearing)),
    ]
    return Answer(values, [figures.line_between((east, north), (to_east, to_north), form.units, end_is_new=False)])


def _polar(form: PolarForm, show: Formatter) -> Answer:
    east, north, bearing, distance = (form.cleaned_data[name] for name in form.example)
    place = position(east, north) + polar(bearing, distance)
    end = (place.imag, place.real)
    values = [
        (axis, show.with_unit(text, show.length_unit))
        for axis, text in zip(show.axis_names, show.coordinates(*end), strict=True)
    ]
    return Answer(values, [figures.line_between((east, north), end, form.units, end_is_new=True)])


def _subtense(form: SubtenseForm, show: Formatter) -> Answer:
    angle, bar_length, sd_angle = (form.cleaned_data[name] for name in form.example)
    try:
        distance, sd = subtense_distance(angle, bar_length, sd_angle)
        figure = figures.subtense_precision(distance, bar_length, sd_angle)
    except Refusal as refused:
        return Answer([], [], in_words(refused.problems[0]))
    values = [
        (_("Horizontal distance, b/2·cot(α/2)"), show.with_unit(show.length(distance), show.length_unit)),
        (_("Its standard deviation"), show.with_unit(show.small_length(sd, sign=False), show.small_length_unit)),
    ]
    return Answer(values, [figure])


class Page(NamedTuple):
    title: str
    about: str
    form: type[Calculator]
    answer: Callable[[Any, Formatter], Answer]


_PAGES = {
    "node-accuracy": Page(
        gettext_noop("Node accuracy"),
        gettext_noop("How good is a node of z straight traverses with n equal sides? After Salonen 1950."),
        NodeAccuracyForm,
        _node_accuracy,
    ),
    "position-error": Page(
        gettext_noop("Intersection and resection"),
        gettext_noop("The position error of a point fixed by directions alone, quick and strict. After Kovarik 1968."),
        PositionErrorForm,
        _position_error,
    ),
    "bearing": Page(
        gettext_noop("Bearing and distance"), gettext_noop("From the coordinates of two points."), BearingForm, _bearing
    ),
    "polar": Page(
        gettext_noop("Polar point"), gettext_noop("From a known point, a bearing and a distance."), PolarForm, _polar
    ),
    "subtense": Page(
        gettext_noop("Subtense bar"),
        gettext_noop("A distance from the angle that a bar of known length subtends."),
        SubtenseForm,
        _subtense,
    ),
}


def calculator(request: Request, name: str = "node-accuracy") -> HttpResponse:
    if name not in _PAGES:
        raise Http404
    pages = {key: one._replace(title=_(one.title), about=_(one.about)) for key, one in _PAGES.items()}
    chosen = pages[name]
    form = chosen.form(request.GET)
    answer = chosen.answer(form, Formatter(form.units)) if form.is_valid() else None
    context = {"calculators": pages, "name": name, "calculator": chosen, "form": form, "answer": answer}
    return page(request, "calculator.html", context, "answer")
