"""Look for blunders at coordinates that they have not bent, since the tests rest on linear equations."""

import math
from typing import NamedTuple

import numpy as np

from traverses.engine.least_squares.determinacy import determine
from traverses.engine.least_squares.equations import Estimate
from traverses.engine.least_squares.iteration import iterate
from traverses.engine.least_squares.network import NONE, Network
from traverses.engine.least_squares.residuals import Residuals
from traverses.engine.least_squares.robust import rejected_sources
from traverses.engine.least_squares.snooping import Accused, LinearSearch, explanations, snoop
from traverses.engine.least_squares.starting.start import starting_estimate
from traverses.engine.least_squares.system import System
from traverses.engine.options import Options

_GROSS = 300
_MOST_RESTARTS, _MOST_HOPS = 8, 30
_COMPARED, _ROUNDS_COMPARED, _COMPARED_UP_TO = 12, 3, 2000


def find_suspects(adjusted: System, residuals: Residuals | None, start: Estimate, options: Options) -> list[Accused]:
    """`residuals` is None where the adjustment has not converged."""
    network, candidates = adjusted.network, list[int]()
    if residuals and not options.robust and not _is_gross(residuals):
        return snoop(residuals)
    if residuals is None or _is_gross(residuals):
        candidates, start = _gross_blunders(network, start, options)
    if options.robust and (system := _system(_without(network, candidates), start, options)):
        candidates, start = candidates + rejected_sources(system, start.coordinates), system.estimate
    if system := _system(network, start, options):
        return snoop(Residuals.after_one_step(system), candidates)
    return snoop(residuals) if residuals else []


def _is_gross(residuals: Residuals) -> bool:
    return bool(LinearSearch(residuals).sizes.max() > _GROSS)


def _without(network: Network, sources: list[int]) -> Network:
    return network.only(~np.isin(network.rows.source, sources))


def _system(network: Network, estimate: Estimate, options: Options) -> System | None:
    found = determine(network, estimate, options.precision, np.zeros_like(network.observed))
    return None if found.left_out.any() else found.system


class _Trial(NamedTuple):
    gone: list[int]
    start: Estimate
    residuals: Residuals


def _gross_blunders(network: Network, start: Estimate, options: Options) -> tuple[list[int], Estimate]:
    """Return them, and the adjustment without them. Start afresh after each: the last start may have used it."""
    if (system := _system(network, start, options)) is None:
        return [], start
    trial = _Trial([], start, Residuals.after_one_step(system))
    for number in range(_MOST_RESTARTS):
        if not _is_gross(trial.residuals):
            system = trial.residuals.system
            return trial.gone, system.estimate if iterate(system, trial.start.coordinates) else trial.start
        if (better := _next_trial(trial, _worth_trying(trial, options, number < _ROUNDS_COMPARED), options)) is None:
            break
        trial = better
    return trial.gone, trial.start


def _worth_trying(trial: _Trial, options: Options, compare: bool) -> list[list[int]]:
    """A start that came through the blunder makes the linear equations a poor guide, so try several explanations.

    In a large network, they are first compared in the neighbourhood of the worst observation.
    """
    network, rows = trial.residuals.system.network, explanations(LinearSearch(trial.residuals))
    if len(network.rows) > _COMPARED_UP_TO:
        near = determine(_around(network, rows[0][0]), trial.start, options.precision, np.zeros_like(network.observed))
        if near.system and (gone := _gross_blunders(near.system.network, trial.start, options)[0]):
            return [gone]
        compare = False
    return [network.rows.source[one].tolist() for one in rows[: _COMPARED if compare else 1]]


def _around(network: Network, row: int) -> Network:
    rows, inside, chosen = network.rows, np.zeros(len(network.observed), dtype=bool), np.zeros(len(network.rows), bool)
    inside[[rows.station[row], rows.target[row]]] = True
    for _ in range(_MOST_HOPS):
        inside[NONE] = False
        touched = np.logical_or.reduce([inside[end] for end in rows.ends])
        for end in rows.ends:
            inside[end[touched]] = True
        inside[NONE] = True
        if (wider := np.logical_and.reduce([inside[end] for end in rows.ends])).sum() > _COMPARED_UP_TO / 2:
            break
        chosen = wider
    return network.only(chosen)


def _next_trial(last: _Trial, explained: list[list[int]], options: Options) -> _Trial | None:
    network, best, least = last.residuals.system.network, None, math.inf
    for sources in explained:
        afresh = starting_estimate(rest := _without(network, sources), searching=False)
        start = last.start if afresh.unplaced.any() else afresh.estimate
        if system := _system(rest, start, options):
            trial = _Trial(last.gone + sources, start, Residuals.after_one_step(system))
            if not _is_gross(trial.residuals):
                return trial
            if trial.residuals.square_sum < least:
                # A later explanation has to be much better.
                best, least = trial, trial.residuals.square_sum / 4
    return best
