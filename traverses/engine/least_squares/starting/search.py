"""Place a small group of points that no construction reaches, by solving for it from many random places at once.

A point is placed only if all the solutions that fit agree on it.
"""

from collections.abc import Iterator
from dataclasses import fields, replace

import numpy as np
from scipy import sparse

from traverses.engine.geometry import Floats, Mask
from traverses.engine.least_squares.datum import connected_parts
from traverses.engine.least_squares.determinacy import determine
from traverses.engine.least_squares.equations import Estimate, Geometry, Unknowns, oriented
from traverses.engine.least_squares.factor import Factor
from traverses.engine.least_squares.network import NONE, PLAN, Network, Points, Rows
from traverses.engine.precision import Precision

MOST_POINTS = 12
_STARTS, _STEPS = 300, 60
_MOST_ROWS = 200
"""Of all groups together, to bound the time."""
# Misfits are angles, or lengths over the size of the group.
_FITS, _AS_GOOD, _APART = 0.002, 1e-4, 3e-4
_FOUND_AT_LEAST = 5


def search(network: Network, coordinates: Floats, sought: Mask) -> tuple[Floats, set[int]]:
    """Return the coordinates with those `sought` found or NaN, and the points that have several solutions."""
    coordinates, ambiguous, budget = np.where(sought, np.nan, coordinates), set[int](), _MOST_ROWS
    for members, rows in _groups(network, coordinates, sought):
        if len(rows) > budget:
            continue
        budget -= len(rows)
        solutions, size = _solutions(replace(network, rows=rows, correlations=None), coordinates, members)
        if len(solutions) >= _FOUND_AT_LEAST:
            agreed = np.zeros_like(members)
            agreed[members] = np.ptp(solutions, axis=0) < _APART * size
            agreed[:, PLAN] = agreed[:, PLAN].all(axis=1, keepdims=True)
            coordinates[agreed] = solutions[0][agreed[members]]
            ambiguous |= set(np.flatnonzero((members & ~agreed).any(axis=1)).tolist())
    return coordinates, ambiguous


def _held_but(network: Network, coordinates: Floats, members: Mask) -> Network:
    """Keep the observations of these coordinates, with the rest of their sets, and hold all other coordinates."""
    touching, circles = network.touching(members), network.rows.circle
    lacking = np.isnan(coordinates) & ~members
    lacking[NONE] = False
    chosen = (touching | np.isin(circles, circles[touching & (circles != NONE)])) & ~network.touching(lacking)
    points = Points(network.points.names, np.nan_to_num(coordinates), np.where(members, "new", "fixed"))
    return replace(network, points=points, rows=network.rows.only(chosen), correlations=None)


def _groups(network: Network, coordinates: Floats, sought: Mask) -> Iterator[tuple[Mask, Rows]]:
    """Yield the connected groups that would be determined if they lay anywhere at random."""
    part = _held_but(network, coordinates, sought)
    centre, size = _extent(part, coordinates)
    anywhere = np.where(sought, centre + size * np.random.default_rng(0).normal(size=sought.shape), part.points.given)
    found = determine(part, Estimate(anywhere, np.zeros(part.circles + 1)), Precision(), np.zeros_like(sought))
    if (system := found.system) is None or system.free_parts or not system.unknowns.count:
        return
    for unknowns in connected_parts(system.pattern, np.ones(system.unknowns.count, dtype=bool)):
        members = system.unknowns.by_point(unknowns.astype(float)) > 0
        count = members.any(axis=1).sum()
        if 1 <= count <= MOST_POINTS:
            rows = _held_but(system.network, coordinates, members).rows
            # One point in plan has been tried by all its lines of position.
            if count > 1 or rows.in_height.any():
                yield members, rows


def _extent(network: Network, coordinates: Floats) -> tuple[Floats, float]:
    known = np.ma.masked_invalid(np.where(network.observed, coordinates, np.nan))
    lengths = network.rows.value[network.rows.are("distance", "slope_distance")]
    return known.mean(axis=0).filled(0), max(float(known.ptp(axis=0).filled(0).max()), lengths.max(initial=1.0))


def _solutions(network: Network, coordinates: Floats, members: Mask) -> tuple[Floats, float]:
    """Return the members' coordinates in each solution that fits as well as the best, which comes first."""
    centre, size = _extent(network, coordinates)
    used, chance = np.asarray(network.observed.any(axis=1)), np.random.default_rng(0)
    spread = size * np.geomspace(0.2, 2, _STARTS)[:, None, None]
    starts = centre + spread * chance.normal(size=(_STARTS, used.sum(), 3))
    starts = np.where(members[used], starts, np.nan_to_num(coordinates[used]))
    ends, misfits = _descend(_copies(network, used, members), starts, size)
    order = np.argsort(misfits)
    fitting = order[misfits[order] <= min(max(5 * misfits.min(), _AS_GOOD), _FITS)]
    return ends[fitting][:, members[used]], size


def _copies(network: Network, used: Mask, members: Mask) -> Network:
    """One network that holds the group once for each start."""
    rows, copy = network.rows, np.repeat(np.arange(_STARTS), len(network.rows))
    columns = {field.name: np.tile(getattr(rows, field.name), _STARTS) for field in fields(rows)}
    circles = np.isin(np.arange(network.circles + 1), rows.circle[rows.circle != NONE])
    for name, kept in (("station", used), ("target", used), ("backsight", used), ("circle", circles)):
        numbers = (np.cumsum(kept) - 1)[columns[name]] + copy * kept.sum()
        columns[name] = np.where(columns[name] == NONE, NONE, numbers)
    unknown = np.vstack((np.tile(members[used], (_STARTS, 1)), [False] * 3))
    points = Points([], np.zeros(unknown.shape), np.where(unknown, "new", "fixed"))
    return Network(points, Rows(**columns), None, int(circles.sum()) * _STARTS, network.bend)


def _descend(network: Network, starts: Floats, size: float) -> tuple[Floats, Floats]:
    """Levenberg–Marquardt, with a damping for each copy. Return where each ends, and its mean misfit."""
    estimate = oriented(network, np.vstack((starts.reshape(-1, 3), np.zeros(3))))
    unknowns, scale = Unknowns.of(network, estimate), np.where(network.rows.angular, 1, 1 / size)
    owners = np.concatenate(
        (
            np.nonzero(unknowns.coordinates != NONE)[0] // starts.shape[1],
            np.repeat(np.arange(_STARTS), network.circles // _STARTS),
        )
    )
    units = np.where(np.arange(unknowns.count) < unknowns.count - network.circles, size**-2, 1.0)

    def misfits(geometry: Geometry) -> Floats:
        return np.asarray(np.sqrt(((geometry.residuals * scale) ** 2).reshape(_STARTS, -1).mean(axis=1)))

    geometry, damping, factor = Geometry(network, estimate), np.ones(_STARTS), None
    for _ in range(_STEPS):
        design = geometry.design(unknowns)
        factor = factor or Factor.for_design(design)
        design = sparse.diags_array(scale) @ design
        normal = (design.T @ design).tocsr()
        factor.update(normal, normal.diagonal(), damping[owners] * units)
        step = np.nan_to_num(factor.solve(-(design.T @ (geometry.residuals * scale))))
        is_better = misfits(Geometry(network, unknowns.moved(estimate, step))) < misfits(geometry)
        estimate = unknowns.moved(estimate, step * is_better[owners])
        geometry, damping = Geometry(network, estimate), (damping * np.where(is_better, 0.25, 5)).clip(1e-10, 1e6)
    # A point on its station fits any direction.
    shortest = np.minimum(
        np.where(geometry.has_target, geometry.level, np.inf),
        np.where(geometry.has_backsight, geometry.back_level, np.inf),
    )
    collapsed = (geometry.turning & (shortest < 1e-3 * size)).reshape(_STARTS, -1).any(axis=1)
    return estimate.coordinates[:-1].reshape(starts.shape), np.where(collapsed, np.inf, misfits(geometry))
