"""The sketch of a file that is about to be imported."""

from traverses.engine.sketch import Sketch
from traverses.engine.units import Units
from traverses.figures.plan import BLUE, MUTED, RED, Figure, Plan
from traverses.language import gettext as _
from traverses.language import pgettext


def sketch_map(sketch: Sketch, units: Units) -> Figure:
    plan, places = Plan(units), {name: (place.imag, place.real) for name, place in sketch.places.items()}
    for name, between, colour, width in (
        (_("between stations"), True, BLUE, 1.5),
        (_("other sights"), False, MUTED, 0.5),
    ):
        lines = ((places[start], places[end]) for start, end in sketch.lines if (end in sketch.stations) == between)
        plan.lines(name, lines, colour, width)
    plan.points(
        pgettext("legend", "stations"),
        {n: place for n, place in places.items() if n in sketch.stations},
        "circle-open",
        BLUE,
        8,
    )
    plan.points(_("targets"), {n: place for n, place in places.items() if n not in sketch.stations}, "circle", MUTED, 4)
    twins = {twin.later: places[twin.later] for twin in sketch.twins if twin.closes}
    plan.points(_("closing shots"), twins, "circle-open", RED, 18, labelled=False)
    return plan.figure(list(places.values()))
