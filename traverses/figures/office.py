"""An office's closures side by side, and the limits of a rule."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from traverses.engine.geometry import GON
from traverses.engine.rules import Limit, Size
from traverses.figures.plan import BLUE, INK, RED, SERIES, Figure, Trace, axis, base_layout, plain
from traverses.language import gettext as _
from traverses.language import pgettext
from traverses.reports import names

_SYMBOLS = ("circle-open", "square-open", "diamond-open", "triangle-up-open", "cross-open", "x-open")
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_HIGHEST_SHARE = 3.0


class Closed(NamedTuple):
    """One traverse."""

    label: str
    url: str
    length: float
    span: float
    longitudinal: float | None
    shares: Mapping[str, float]


def _markers(name: str, closures: Sequence[Closed], xs: list[float], ys: list[float], **marker: Any) -> Trace:
    """A click on a marker opens its link."""
    labels = {"hovertext": [plain(one.label) for one in closures], "meta": {"links": [one.url for one in closures]}}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": xs,
        "y": ys,
        "marker": marker,
        "hoverinfo": "text+y",
    } | labels


def _chart(traces: Sequence[Trace], across: str, up: str, **up_axis: Any) -> Figure:
    axes = {"xaxis": axis(across) | {"rangemode": "tozero"}, "yaxis": axis(up) | up_axis}
    return {"data": list(traces), "layout": base_layout() | axes}


def _line(name: str, xs: Sequence[float], ys: Sequence[float], colour: str, dash: str = "solid") -> Trace:
    line = {"color": colour, "dash": dash}
    return {"type": "scatter", "mode": "lines", "name": name, "x": list(xs), "y": list(ys), "line": line}


def shares_of_limits(closures: Sequence[Closed]) -> Figure:
    traces = []
    checks = dict.fromkeys(check for one in closures for check in one.shares)
    for check, colour, symbol in zip(checks, SERIES[:1] + SERIES[2:], _SYMBOLS, strict=False):
        tested = [one for one in closures if check in one.shares]
        shares = [round(100 * min(one.shares[check], _HIGHEST_SHARE), 1) for one in tested]
        lengths = [one.length for one in tested]
        traces.append(_markers(_(names.CHECKS[check]), tested, lengths, shares, color=colour, symbol=symbol))
    traces.append(_line(_("limit"), (0, 1.05 * max(one.length for one in closures)), (100, 100), RED, "dash"))
    return _chart(traces, _("Length [m]"), _("Share of the limit [%], cut off at 300"), rangemode="tozero")


def longitudinal_misclosures(closures: Sequence[Closed], scale: float | None, outliers: Sequence[Closed]) -> Figure:
    """The view leaves out the outliers, which would flatten the rest."""
    traces = []
    for name, group, colour, symbol in (
        (pgettext("legend", "traverses"), closures, BLUE, "circle-open"),
        (_("outliers"), outliers, RED, "x"),
    ):
        values = [round(1000 * (one.longitudinal or 0), 1) for one in group]
        traces += (
            [_markers(name, group, [one.span for one in group], values, color=colour, symbol=symbol)] if group else []
        )
    if scale is not None:
        longest = 1.05 * max(one.span for one in closures)
        traces.append(_line(_("constant scale error"), (0, longest), (0, 1000 * scale * longest), INK))
    reach = 1500 * max(0.001, *(abs(one.longitudinal or 0) for one in closures))
    up_axis = {"zeroline": True, "zerolinecolor": INK, "range": [-reach, reach]}
    return _chart(traces, _("Length from end to end [m]"), _("Longitudinal misclosure [mm]"), **up_axis)


def limit_figures(limits: Sequence[Limit]) -> Iterator[Figure]:
    counts, lengths = range(1, 26), range(0, 3001, 50)
    for limit in (limit for limit in limits if limit.check == "angular"):
        values = [1000 * limit.for_traverse(Size(n, n, n, 0, 0, {})) / GON for n in counts]
        across = _("Number of sides") if limit.formula == "root-of-sides" else _("Number of angles")
        yield _chart(
            [_line(_(names.CHECKS["angular"]), counts, values, BLUE)], across, _("Limit [mgon]"), rangemode="tozero"
        )
    curves = [
        _line(
            _(names.CHECKS[limit.check]),
            lengths,
            [1000 * (limit.a * length if limit.check == "ratio" else limit.for_length(length)) for length in lengths],
            SERIES[index % len(SERIES)],
            _DASHES[index % len(_DASHES)],
        )
        for index, limit in enumerate(limit for limit in limits if limit.check != "angular")
    ]
    if curves:
        yield _chart(curves, _("Length [m]"), _("Limit [mm]"), rangemode="tozero")
