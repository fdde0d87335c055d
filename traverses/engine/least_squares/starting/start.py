"""The estimate that the iteration starts from."""

from dataclasses import dataclass

import numpy as np

from traverses.engine.geometry import Floats, Mask
from traverses.engine.least_squares.equations import Estimate, Geometry, oriented
from traverses.engine.least_squares.network import EAST, HEIGHT, NONE, NORTH, Network
from traverses.engine.least_squares.starting.blame import points_to_doubt
from traverses.engine.least_squares.starting.frame import Frame
from traverses.engine.least_squares.starting.heights import starting_heights
from traverses.engine.least_squares.starting.plan import Plan
from traverses.engine.least_squares.starting.sightings import sightings_of

_CONFLICT = 0.05
_MOST_ATTEMPTS = 8


@dataclass(frozen=True)
class Start:
    estimate: Estimate
    unplaced: Mask
    """By coordinate."""
    two_solutions: set[int]
    """The points that are unplaced because two places fit them."""


def starting_estimate(network: Network) -> Start:
    frame = _frame_with_fewest_conflicts(network)
    coordinates = _coordinates(frame, network)
    coordinates[:, HEIGHT] = starting_heights(network, coordinates)
    unplaced = network.observed & np.isnan(coordinates)
    estimate = oriented(network.only(~network.touching(unplaced)), np.nan_to_num(coordinates))
    return Start(estimate, unplaced, frame.two_solutions.keys() - frame.places.keys())


def _frame_with_fewest_conflicts(network: Network) -> Frame:
    """Where sights misfit grossly, lay the network out again and go round the points that seem to blame."""
    sightings, (control, approximate) = sightings_of(network), _given_places(network)
    best, fewest, doubted = None, 0, set[int]()
    for _ in range(_MOST_ATTEMPTS):
        frame = Plan(sightings, doubted).lay_out(control, approximate)
        conflicts = _conflicts(network, frame)
        if best is None or (-len(frame.places), len(conflicts)) < (-len(best.places), fewest):
            best, fewest = frame, len(conflicts)
        elif len(conflicts) >= fewest and len(conflicts) <= 3:
            break
        if not conflicts or not (more := points_to_doubt(conflicts, frame.parents) - doubted):
            break
        doubted = doubted | more
    assert best
    return best


def _given_places(network: Network) -> tuple[dict[int, complex], dict[int, complex]]:
    rows, given = network.rows, network.points.given.copy()
    is_control = np.isin(network.points.roles[:, EAST], ("fixed", "weighted", "free"))
    for axis, chosen in ((EAST, rows.are("east")), (NORTH, rows.are("north"))):
        unfixed = chosen & ~network.points.fixed[rows.target, axis]
        given[rows.target[unfixed], axis], is_control[rows.target[unfixed]] = rows.value[unfixed], True
    places = given[:, NORTH] + 1j * given[:, EAST]
    usable = ~np.isnan(places) & network.observed[:, EAST]
    control, approximate = (np.flatnonzero(usable & chosen).tolist() for chosen in (is_control, ~is_control))
    return dict(zip(control, places[control].tolist(), strict=True)), dict(
        zip(approximate, places[approximate].tolist(), strict=True)
    )


def _coordinates(frame: Frame, network: Network) -> Floats:
    coordinates = np.full(network.points.given.shape, np.nan)
    points, places = list(frame.places), np.array(list(frame.places.values()), dtype=complex)
    coordinates[points, EAST], coordinates[points, NORTH] = places.imag, places.real
    return coordinates


def _conflicts(network: Network, frame: Frame) -> list[tuple[int, int]]:
    coordinates, rows = _coordinates(frame, network), network.rows
    unplaced = np.isnan(coordinates)
    unplaced[:, HEIGHT], unplaced[NONE] = True, False
    placed = network.only(~network.touching(unplaced) & (rows.station != NONE))
    conflicting = Geometry(placed, oriented(placed, np.nan_to_num(coordinates))).misfits > _CONFLICT
    return list(zip(placed.rows.station[conflicting].tolist(), placed.rows.target[conflicting].tolist(), strict=True))
