"""The observations of a computation as another program needs them: Cartesian, each with its standard deviation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from traverses.engine.geometry import Floats, on_circle
from traverses.engine.least_squares.equations import Estimate, Geometry
from traverses.engine.least_squares.network import KINDS, NONE, Network, build_network
from traverses.engine.least_squares.reweighting import sd_factor
from traverses.engine.least_squares.starting.start import starting_estimate
from traverses.engine.least_squares.weights import standard_deviations
from traverses.engine.observations import single_observations
from traverses.engine.options import Options
from traverses.engine.problems import refusal
from traverses.engine.reductions import bend_of
from traverses.engine.result import Result
from traverses.engine.survey import Observation, Survey

# A held value gives way by a millionth of what a measured one would.
_HELD = 1e-3


@dataclass(frozen=True)
class Restatement:
    network: Network
    observations: list[Observation]
    """One for each row of the network."""
    excluded: list[tuple[Observation, str]]

    @property
    def correlations(self) -> sparse.csr_array:
        """The upper triangle, without the diagonal."""
        upper = self.network.correlations
        return sparse.csr_array((len(self.observations),) * 2) if upper is None else upper


def restate(survey: Survey, options: Options, result: Result) -> Restatement:
    """The survey has its roles and reductions already. The result gives the lengths that weights depend on."""
    observed = single_observations(survey, options)
    if not observed.kept:
        raise refusal("no_observations")
    network = build_network(survey, observed.observations, bend_of(options.reduction))
    rows = network.rows
    fixed_ends = network.points.fixed[rows.station, 0] & network.points.fixed[rows.target, 0]
    network = network.only(~np.isin(rows.source, list(observed.excluded)) & ~(rows.are("bearing") & fixed_ends))
    rows, geometry = (
        network.rows,
        Geometry(network, Estimate(_coordinates(network, result), np.zeros(network.circles + 1))),
    )
    # A sight to a point without coordinates has no length, and so no share of the centring error.
    geometry.level[np.isnan(geometry.level)], geometry.back_level[np.isnan(geometry.back_level)] = np.inf, np.inf
    geometry.forward, geometry.back = np.nan_to_num(geometry.forward), np.nan_to_num(geometry.back)
    sds = standard_deviations(geometry, options.precision) * np.where(rows.held, _HELD, _factors(result)[rows.kind])
    bends = np.where(rows.are("zenith") & np.isfinite(geometry.level), geometry.level, 0) * network.bend
    columns = rows.source, rows.value - bends, sds, rows.constant, rows.backsight == NONE, rows.target == NONE
    restated = [
        _without_marks(observed.observations[source]._replace(value=value, sd=sd), *marks)
        for source, value, sd, *marks in zip(*(column.tolist() for column in columns), strict=True)
    ]
    return Restatement(network, restated, [(observed.observations[i], why) for i, why in observed.excluded.items()])


def _coordinates(network: Network, result: Result) -> Floats:
    placed: dict[str, Sequence[float | None]] = {point.name: point[1:4] for point in result.points}
    coordinates = np.array([placed.get(name, (None,) * 3) for name in network.points.names] + [(0,) * 3], dtype=float)
    if result.adjustment is None and np.isnan(coordinates[:, 0]).any():
        start = starting_estimate(network)
        return np.where(start.unplaced, np.nan, start.estimate.coordinates)
    return coordinates


def _factors(result: Result) -> Floats:
    factors = np.ones(len(KINDS))
    if result.adjustment and result.adjustment.reweighted:
        for component in result.adjustment.components:
            factors[KINDS.index(component.kind)] = sd_factor(component) or 1.0
    return factors


def _without_marks(one: Observation, known: float, lacks_backsight: bool, lacks_target: bool) -> Observation:
    """An angle from or to a mark that has only a known bearing is an azimuth of its other leg."""
    if one.kind == "bearing":
        return one._replace(kind="azimuth")
    if one.kind == "angle" and lacks_backsight != lacks_target:
        at, value = (one.at[::2], one.value - known) if lacks_backsight else (one.at[:2], known - one.value)
        return one._replace(kind="azimuth", at=at, value=on_circle(value))
    if lacks_target:
        raise refusal("mark_not_exportable", one.origin, kind=one.kind, at=one.at)
    return one
