"""Lay the network out again until its sights fit: round a blunder, and without given places that mislead."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from traverses.engine.geometry import Floats
from traverses.engine.least_squares.equations import Geometry, oriented
from traverses.engine.least_squares.network import EAST, HEIGHT, NONE, NORTH, Network
from traverses.engine.least_squares.starting.blame import points_to_doubt
from traverses.engine.least_squares.starting.frame import Frame
from traverses.engine.least_squares.starting.plan import Plan
from traverses.engine.least_squares.starting.sightings import Sightings
from traverses.engine.least_squares.starting.similarity import fit

Places = Mapping[int, complex]

_CONFLICT = 0.05
_MOST_ATTEMPTS = 8


class _Attempt(NamedTuple):
    frame: Frame
    conflicts: list[tuple[int, int]]

    @property
    def rank(self) -> tuple[int, int]:
        return -len(self.frame.places), len(self.conflicts)


def best_frame(network: Network, sightings: Sightings, control: Places, approximate: Places) -> Frame:
    attempts = [_round_blunders(network, sightings, control, approximate)]
    is_free = not np.isin(network.points.roles[list(control), EAST], ("fixed", "weighted")).any()
    if attempts[0].conflicts and is_free and (given := {**control, **approximate}):
        frame = _round_blunders(network, sightings, {}, {}).frame
        pairs = [(place, given[point]) for point, place in frame.places.items() if point in given]
        if len(pairs) >= 2 and not frame.may_be_mirrored and (similarity := fit(pairs, rigid=True)):
            places = {**given, **{point: similarity(place) for point, place in frame.places.items()}}
            attempts.append(_round_blunders(network, sightings, places, {}))
    elif attempts[0].conflicts and approximate:
        attempts.append(_round_blunders(network, sightings, control, {}))
    return min(attempts, key=lambda attempt: attempt.rank).frame


def _round_blunders(network: Network, sightings: Sightings, control: Places, approximate: Places) -> _Attempt:
    """Where sights misfit grossly, go round the points that seem to blame."""
    best, doubted = None, set[int]()
    for _ in range(_MOST_ATTEMPTS):
        frame = Plan(sightings, doubted).lay_out(control, approximate)
        attempt = _Attempt(frame, _conflicts(network, frame))
        if best is None or attempt.rank < best.rank:
            best = attempt
        elif len(best.conflicts) <= len(attempt.conflicts) <= 3:
            break
        if not attempt.conflicts or not (more := points_to_doubt(attempt.conflicts, frame.parents) - doubted):
            break
        doubted = doubted | more
    assert best
    return best


def coordinates_of(frame: Frame, network: Network) -> Floats:
    coordinates = np.full(network.points.given.shape, np.nan)
    points, places = list(frame.places), np.array(list(frame.places.values()), dtype=complex)
    coordinates[points, EAST], coordinates[points, NORTH] = places.imag, places.real
    return coordinates


def _conflicts(network: Network, frame: Frame) -> list[tuple[int, int]]:
    coordinates, rows = coordinates_of(frame, network), network.rows
    unplaced = np.isnan(coordinates)
    unplaced[:, HEIGHT], unplaced[NONE] = True, False
    placed = network.only(~network.touching(unplaced) & (rows.station != NONE))
    conflicting = Geometry(placed, oriented(placed, np.nan_to_num(coordinates))).misfits > _CONFLICT
    return list(zip(placed.rows.station[conflicting].tolist(), placed.rows.target[conflicting].tolist(), strict=True))
