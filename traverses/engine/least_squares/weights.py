"""The standard deviations of the observations, and their weight matrix."""

from collections import defaultdict

import numpy as np
from scipy import sparse

from traverses.engine.geometry import Floats
from traverses.engine.least_squares.equations import Geometry
from traverses.engine.least_squares.network import Network
from traverses.engine.precision import Precision


def standard_deviations(geometry: Geometry, precision: Precision) -> Floats:
    """Those that came with the observations, else the instrument's. A held value gets the instrument's too.

    Distance: (a + b·D)² + ci² + ct². Direction: σd² + (ci² + ct²)/D².
    Angle: 2σd² + (ci·d/(d1·d2))² + ct²·(1/d1² + 1/d2²).
    """
    rows, instrument, target = geometry.rows, precision.instrument_centring**2, precision.target_centring**2
    forward, back = geometry.has_target / geometry.level**2, geometry.has_backsight / geometry.back_level**2
    along = (geometry.forward[:, :2] * geometry.back).sum(axis=1)
    centring = (instrument + target) * (forward + back) - 2 * instrument * along * forward * back
    of_angles = precision.direction**2 * (1 + rows.are("angle")) + geometry.turning * centring
    length = np.where(rows.are("distance", "slope_distance"), rows.value, 0)
    of_lengths = (precision.distance + precision.distance_ppm * 1e-6 * length) ** 2 + instrument + target
    # A precision of 0 mm + some ppm must not make a height difference errorless.
    usual = np.sqrt(np.where(rows.angular, of_angles, np.where(of_lengths > 0, of_lengths, 1e-6)))
    return np.where(rows.sd > 0, rows.sd, usual)


class NotPositiveDefinite(Exception):
    def __init__(self, source: int) -> None:
        self.source = source


def inverse_correlations(network: Network) -> sparse.csr_array:
    """Invert each run of correlated observations by itself."""
    count = len(network.rows)
    if network.correlations is None or not network.correlations.nnz:
        return sparse.eye_array(count, format="csr")
    upper = network.correlations.tocoo()
    reach = np.arange(count)
    np.maximum.at(reach, upper.row, upper.col)
    ends = np.flatnonzero(np.maximum.accumulate(reach) == np.arange(count)) + 1
    starts_by_size = defaultdict(list)
    for start, end in zip((0, *ends[:-1]), ends, strict=True):
        starts_by_size[end - start].append(start)
    whole = (upper + upper.T + sparse.eye_array(count)).tocsr()
    parts = [_inverse_blocks(whole, np.array(starts), int(size), network) for size, starts in starts_by_size.items()]
    values, rows, columns = (np.concatenate(part) for part in zip(*parts, strict=True))
    return sparse.csr_array((values, (rows, columns)), shape=(count, count))


def _inverse_blocks(whole: sparse.csr_array, starts: np.ndarray, size: int, network: Network) -> tuple[np.ndarray, ...]:
    members = starts[:, None] + np.arange(size)
    rows, columns = (part.ravel() for part in np.broadcast_arrays(members[:, :, None], members[:, None, :]))
    blocks = np.asarray(whole[rows, columns]).reshape(-1, size, size)
    if len(faulty := np.flatnonzero(np.linalg.eigvalsh(blocks)[:, 0] < 1e-12)):
        raise NotPositiveDefinite(int(network.rows.source[starts[faulty[0]]]))
    return np.linalg.inv(blocks).ravel(), rows, columns
