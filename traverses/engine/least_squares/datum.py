"""The datum: the motions of a part of the network that no observation notices, and the points that settle them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from traverses.engine.geometry import Floats, Indices, Mask
from traverses.engine.least_squares.equations import Estimate, Unknowns
from traverses.engine.least_squares.network import EAST, HEIGHT, NONE, NORTH

_UNNOTICED = 1e-8


@dataclass(frozen=True)
class FreePart:
    """A connected part with a datum defect. Its datum points keep the least sum of squared shifts."""

    members: Mask
    """Its unknowns."""
    defect: int
    in_datum: Mask
    held: Indices
    """The unknowns that are held while solving, as many as the defect."""


def _similarities(members: Mask, unknowns: Unknowns, estimate: Estimate) -> Floats:
    """Return the shifts, turns and stretches of a part, as columns."""
    inside = unknowns.by_point(members.astype(float)).any(axis=1)
    east, north, up = (estimate.coordinates - estimate.coordinates[inside].mean(axis=0)).T
    one, zero = np.ones_like(east), np.zeros_like(east)
    fields = (
        *((one, zero, zero), (zero, one, zero), (zero, zero, one)),
        *((north, -east, zero), (up, zero, -east), (zero, up, -north)),
        *((east, north, zero), (zero, zero, up)),
    )
    motions = np.column_stack([unknowns.as_vector(np.column_stack(field)) for field in fields])
    motions[unknowns.orientations[unknowns.orientations != NONE], 3] = 1
    return motions * members[:, None]


def unnoticed_motions(
    members: Mask, unknowns: Unknowns, estimate: Estimate, weighted: sparse.csr_array, scale: Floats, defect: int = -1
) -> Floats:
    """Return the similarities that change no observation, or the `defect` ones that change them least.

    `weighted` is the design matrix with each row over its standard deviation.
    """
    size = np.sqrt(scale)[:, None]
    motions = _similarities(members, unknowns, estimate)[members] * size[members]
    lengths = np.linalg.norm(motions, axis=0)
    left, strengths, _ = np.linalg.svd(motions[:, lengths > 0] / lengths[lengths > 0], full_matrices=False)
    basis = np.zeros((unknowns.count, np.count_nonzero(strengths > 1e-9)))
    basis[members] = left[:, : basis.shape[1]] / size[members]
    changes = np.vstack((weighted @ basis, np.zeros((basis.shape[1],) * 2)))
    _, noticed, combinations = np.linalg.svd(np.linalg.qr(changes, mode="r"))
    defect = int(np.count_nonzero(noticed < _UNNOTICED)) if defect < 0 else defect
    unnoticed: Floats = basis @ combinations[len(noticed) - defect :].T
    return unnoticed


def strongest_rows(motions: Floats, candidates: Mask) -> Indices | None:
    """Choose as many unknowns as there are motions, such that holding them stops all. None if the candidates cannot."""
    rest, chosen = motions * candidates[:, None], []
    least = 1e-7 * np.linalg.norm(motions, axis=1).max()
    for _ in range(motions.shape[1]):
        lengths = np.linalg.norm(rest, axis=1)
        chosen.append(int(lengths.argmax()))
        if lengths[chosen[-1]] <= least:
            return None
        unit = rest[chosen[-1]] / lengths[chosen[-1]]
        rest = rest - np.outer(rest @ unit, unit)
    return np.array(chosen)


def connected_parts(pattern: sparse.csr_array, moving: Mask) -> Iterator[Mask]:
    """Yield the connected sets of unknowns in which anything moves, the largest first."""
    from scipy.sparse.csgraph import connected_components  # Slow to load, and most networks have no defect.

    labels = connected_components(pattern, directed=False)[1]
    sizes = np.bincount(labels)
    for label in sorted(set(labels[moving].tolist()), key=lambda label: -sizes[label]):
        yield labels == label


def axis_masks(unknowns: Unknowns) -> tuple[Mask, Mask]:
    """Tell which unknowns are coordinates in plan, and which are heights."""
    axes = unknowns.as_vector(np.broadcast_to(np.array([EAST, NORTH, HEIGHT]) + 1.0, unknowns.coordinates.shape)) - 1
    return (axes == EAST) | (axes == NORTH), axes == HEIGHT
