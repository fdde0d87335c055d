"""The normalized residuals beside the normal distribution that they should follow."""

from collections import Counter
from statistics import NormalDist

from traverses.engine.result import Result
from traverses.figures.plan import BLUE, INK, RED, Figure, Trace, axis, base_layout
from traverses.language import gettext as _
from traverses.language import pgettext

_WIDTH, _OUTERMOST = 0.5, 12


def histogram(result: Result) -> Figure | None:
    """The outermost classes take in everything beyond them, so that a blunder cannot squeeze the rest."""
    values = [one.normalized for one in result.observations if one.normalized is not None]
    if not values or not result.adjustment:
        return None
    counts = Counter(max(-_OUTERMOST, min(_OUTERMOST, round(value / _WIDTH))) for value in values)
    critical, classes = result.adjustment.critical_value, sorted(counts)
    bars = {
        "type": "bar",
        "name": pgettext("legend", "observations"),
        "x": [index * _WIDTH for index in classes],
        "y": [counts[index] for index in classes],
        "width": 0.9 * _WIDTH,
        "marker": {"color": [RED if abs(index * _WIDTH) - _WIDTH / 2 > critical else BLUE for index in classes]},
    }
    xs = [step / 10 for step in range(-45, 46)]
    curve: Trace = {
        "type": "scatter",
        "mode": "lines",
        "name": _("expected"),
        "hoverinfo": "skip",
        "line": {"color": INK},
    }
    curve |= {"x": xs, "y": [len(values) * _WIDTH * NormalDist().pdf(x) for x in xs]}
    limit = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "line": {"color": RED, "width": 1, "dash": "dash"}}
    ticks = {"tickvals": [-6, -4, -2, 0, 2, 4, 6], "ticktext": ["≤ −6", "−4", "−2", "0", "2", "4", "≥ 6"]}
    layout = base_layout() | {
        "xaxis": axis(_("Normalized residual w, with its critical value")) | {"range": [-6.5, 6.5]} | ticks,
        "yaxis": axis(_("Number")),
        "shapes": [limit | {"x0": x, "x1": x} for x in (-critical, critical)],
    }
    return {"data": [bars, curve], "layout": layout}
