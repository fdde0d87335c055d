"""The estimate that the iteration starts from."""

from dataclasses import dataclass

import numpy as np

from traverses.engine.geometry import Mask
from traverses.engine.least_squares.equations import Estimate, oriented
from traverses.engine.least_squares.network import EAST, HEIGHT, NONE, NORTH, PLAN, Network
from traverses.engine.least_squares.starting.attempts import Places, best_frame, coordinates_of
from traverses.engine.least_squares.starting.frame import Frame
from traverses.engine.least_squares.starting.heights import starting_heights
from traverses.engine.least_squares.starting.search import search
from traverses.engine.least_squares.starting.sightings import Sightings, sightings_of


@dataclass(frozen=True)
class Start:
    estimate: Estimate
    unplaced: Mask
    """By coordinate."""
    two_solutions: set[int]
    """The points that are unplaced because two places fit them."""
    may_be_mirrored: bool = False
    """Whether the whole is one of two mirror images."""


def starting_estimate(network: Network, *, searching: bool = True) -> Start:
    """Without `searching`, what no construction reaches stays unplaced."""
    sightings, (control, approximate) = sightings_of(network), _given_places(network)
    start = _completed(network, best_frame(network, sightings, control, approximate), searching)
    given = {**control, **approximate}
    has_failed = start.unplaced[:, EAST].sum() > len(network.points.names) / 10
    if searching and has_failed and len(given) < 2 and not sightings.northward:
        pinned = _on_a_base_line(network, sightings, given)
        return pinned if pinned and pinned.unplaced.sum() < start.unplaced.sum() else start
    return start


def _on_a_base_line(network: Network, sightings: Sightings, given: Places) -> Start | None:
    """A free network whose distances lie apart from its directions starts from its best-tied side."""
    ties = [len(far) + len(seen) for far, seen in zip(sightings.distances, sightings.circles_seeing, strict=True)]
    if not (sides := [(first, second) for first, others in enumerate(sightings.distances) for second in others]):
        return None
    first, second = max(sides, key=lambda side: min(ties[side[0]], ties[side[1]]))
    base = {first: 0j, second: complex(sightings.distances[first][second])}
    start = _completed(network, best_frame(network, sightings, base, {}), searching=True)
    for point, place in given.items():
        if start.unplaced[point, EAST]:
            return None
        start.estimate.coordinates[:, PLAN] += (place.imag, place.real) - start.estimate.coordinates[point, PLAN]
        start.estimate.coordinates[point, PLAN], start.estimate.coordinates[-1] = (place.imag, place.real), 0
    return start


def _completed(network: Network, frame: Frame, searching: bool) -> Start:
    """Add the heights, and search for what the frame has not reached."""
    coordinates = coordinates_of(frame, network)
    coordinates[:, HEIGHT] = starting_heights(network, coordinates, network.points.given[:, HEIGHT])
    ambiguous = (frame.two_solutions.keys() | frame.mirrored) - frame.places.keys()
    if searching and (sought := network.observed & np.isnan(coordinates) | _taken_as_level(network)).any():
        found, several = search(network, coordinates, sought)
        undecided = np.isin(np.arange(len(found)), list(several))[:, None]
        coordinates = np.where(np.isnan(found) & ~undecided, coordinates, found)
        coordinates[:, HEIGHT] = starting_heights(network, coordinates, coordinates[:, HEIGHT])
        ambiguous |= several
    unplaced = network.observed & np.isnan(coordinates)
    estimate = oriented(network.only(~network.touching(unplaced)), np.nan_to_num(coordinates))
    return Start(estimate, unplaced, {point for point in ambiguous if unplaced[point].any()}, frame.may_be_mirrored)


def _taken_as_level(network: Network) -> Mask:
    """The places that may have come from a slope distance without a zenith angle, and that little else confirms."""
    rows, doubtful = network.rows, np.zeros_like(network.observed)
    if (slopes := rows.are("slope_distance")).any():
        sides = np.minimum(rows.station, rows.target) * len(doubtful) + np.maximum(rows.station, rows.target)
        slopes &= ~np.isin(sides, sides[rows.are("zenith")])
        doubtful[rows.station[slopes], PLAN] = doubtful[rows.target[slopes], PLAN] = True
        sound = rows.in_plan & ~slopes & ~rows.are("zenith") & (rows.station != NONE) & (rows.target != NONE)
        doubtful[np.bincount(np.append(rows.station[sound], rows.target[sound]), minlength=len(doubtful)) >= 4] = False
    return doubtful & np.isnan(network.points.given)


def _given_places(network: Network) -> tuple[Places, Places]:
    """Of the control, and of the other points."""
    rows, given = network.rows, network.points.given.copy()
    is_control = np.isin(network.points.roles[:, EAST], ("fixed", "weighted", "free"))
    for axis, chosen in ((EAST, rows.are("east")), (NORTH, rows.are("north"))):
        unfixed = chosen & ~network.points.fixed[rows.target, axis]
        given[rows.target[unfixed], axis], is_control[rows.target[unfixed]] = rows.value[unfixed], True
    places = given[:, NORTH] + 1j * given[:, EAST]
    usable = ~np.isnan(places) & network.observed[:, EAST]
    control, approximate = (
        dict(zip(np.flatnonzero(chosen).tolist(), places[chosen].tolist(), strict=True))
        for chosen in (usable & is_control, usable & ~is_control)
    )
    return control, approximate
