"""From the arrays of a solution to the points and observations of a result."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from traverses.engine.geometry import Floats, Mask, on_circle
from traverses.engine.least_squares.accuracy import Accuracies
from traverses.engine.least_squares.equations import Geometry
from traverses.engine.least_squares.findings import Accuracy, Ellipse, RelativeEllipse
from traverses.engine.least_squares.network import EAST, HEIGHT, NONE, PLAN, Network
from traverses.engine.least_squares.residuals import Residuals
from traverses.engine.least_squares.snooping import Accused
from traverses.engine.least_squares.system import System
from traverses.engine.least_squares.weights import standard_deviations
from traverses.engine.result import AdjustedObservation, AdjustedPoint, PointRole, Suspect
from traverses.engine.survey import ANGULAR_KINDS, Observation

_ROLES: dict[str, PointRole] = {"weighted": "weighted", "free": "datum", "check": "check"}


def listed(values: Floats) -> Any:
    """As Python's numbers, with None for NaN."""
    return np.where(np.isnan(values), None, values).tolist()  # type: ignore[call-overload]


def has_value(system: System) -> Mask:
    """The coordinates that are adjusted or fixed. An approximate one that was not adjusted is no result."""
    adjusted: Mask = system.unknowns.coordinates != NONE
    return adjusted | system.network.points.fixed


def adjusted_points(system: System, found: Accuracies, reliability: Floats) -> Iterator[AdjustedPoint]:
    points, unknown = system.network.points, system.unknowns.coordinates != NONE
    coordinates = np.where(unknown, system.estimate.coordinates, np.where(points.fixed, points.given, np.nan))
    compared = unknown & np.isin(points.roles, list(_ROLES))
    shifts = np.where(compared, coordinates - points.given, np.nan)
    leading = np.where(
        np.isnan(coordinates[:, EAST]) | (~system.network.observed[:, EAST] & unknown[:, HEIGHT]), HEIGHT, EAST
    )
    numbers = np.arange(len(leading))
    roles = np.where(points.fixed[numbers, leading], "control", points.roles[numbers, leading]).tolist()
    columns = map(listed, (coordinates, found.sd, found.ellipses, found.quick, reliability, shifts))
    for name, role, place, sd, ellipse, quick, worst, shift in zip(points.names, roles, *columns, strict=False):
        accuracy = None
        if sd[EAST] is not None:
            accuracy = Accuracy(sd[0], sd[1], sd[2], Ellipse(*ellipse), quick, worst)
        elif sd[HEIGHT] is not None:
            accuracy = Accuracy(None, None, sd[HEIGHT], None)
        if place != [None] * 3:
            kind: PointRole = "control" if role == "control" else _ROLES.get(role, "station")
            yield AdjustedPoint(
                name, place[0], place[1], place[2], kind, accuracy, None if shift == [None] * 3 else tuple(shift)
            )


def relative_ellipses(system: System, found: Accuracies) -> Iterator[RelativeEllipse]:
    names, places = system.network.points.names, system.estimate.coordinates[:, PLAN]
    distances = np.hypot(*(places[found.pairs[:, 0]] - places[found.pairs[:, 1]]).T)
    columns = zip(found.pairs.tolist(), distances.tolist(), found.relative_ellipses.tolist(), strict=True)
    return (RelativeEllipse(names[start], names[end], far, Ellipse(*axes)) for (start, end), far, axes in columns)


def adjusted_observations(
    observations: Sequence[Observation], residuals: Residuals, effects: Floats
) -> dict[int, AdjustedObservation]:
    """Return them by their index. A held value has no statistics."""
    rows = residuals.system.network.rows
    measured = np.where(rows.held, np.nan, 1)
    columns = (
        *(residuals.values, residuals.system.sd * measured, residuals.redundancy * measured),
        *(residuals.normalized, residuals.errors, residuals.detectable, effects),
    )
    return {
        source: AdjustedObservation._make((*one[:3], residual, one.origin, 1, None, *statistics, None))
        for source, residual, *statistics in zip(rows.source.tolist(), *map(listed, columns), strict=True)
        for one in (observations[source],)
    }


def excluded_observations(
    observations: Sequence[Observation], reasons: Mapping[int, str], whole: Network, system: System
) -> dict[int, AdjustedObservation]:
    """Their residuals are against the coordinates that the others give, where those exist."""
    network = whole.only(np.isin(whole.rows.source, list(reasons)))
    geometry = Geometry(network, system.estimate)
    lacking = ~has_value(system)
    lacking[NONE] = False
    unoriented = (network.rows.circle != NONE) & (system.unknowns.orientations[network.rows.circle] == NONE)
    residuals = np.where(network.touching(lacking) | unoriented, np.nan, geometry.residuals)
    columns = network.rows.source.tolist(), listed(residuals), standard_deviations(geometry, system.precision).tolist()
    return {
        source: AdjustedObservation(
            *(one.kind, one.at, one.value, residual, one.origin),
            sd=one.sd or (None if residual is None else sd),
            error=None if residual is None else -residual,
            excluded=reasons[source],
        )
        for source, residual, sd in zip(*columns, strict=True)
        for one in (observations[source],)
    }


def suspect(accused: Accused, observation: Observation, positions: Mapping[int, int]) -> Suspect:
    """`positions` gives each observation's place in the result."""
    likely = observation.value - accused.error
    return Suspect(
        *(observation.kind, observation.at, accused.error),
        likely_value=on_circle(likely) if observation.kind in ANGULAR_KINDS else likely,
        recorded_value=observation.value,
        observation=positions[accused.source],
        normalized=accused.normalized,
        alike=tuple(positions[source] for source in accused.alike),
    )
