"""Turn a banded covariance matrix into standard deviations and correlations."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

import numpy as np

from traverses.engine.geometry import Floats
from traverses.engine.survey import Observation
from traverses.formats.gama.values import Fault, number, numbers

_DENSE_UP_TO = 1000


def with_covariance(observations: Sequence[Observation], units: Sequence[float], matrix: Element) -> list[Observation]:
    """`units` holds the unit of each standard deviation, negative where reading has reversed the value's sign."""
    rows = _rows(matrix, len(observations))
    if any(row[0] <= 0 for row in rows):
        raise Fault("gama_covariance_indefinite", matrix, "cov-mat")
    scales = [row[0] ** 0.5 * (1 if unit > 0 else -1) for row, unit in zip(rows, units, strict=True)]
    correlations = [
        [value / scales[index] / scales[index + step] for step, value in enumerate(row[1:], 1)]
        for index, row in enumerate(rows)
    ]
    for row in correlations:
        while row and not row[-1]:
            row.pop()
    if any(correlations) and not _is_positive_definite(correlations):
        raise Fault("gama_covariance_indefinite", matrix, "cov-mat")
    return [
        observation._replace(sd=scale * unit, correlations=tuple(row))
        for observation, scale, unit, row in zip(observations, scales, units, correlations, strict=True)
    ]


def _rows(matrix: Element, count: int) -> list[list[float]]:
    size, band = number(matrix, "dim"), number(matrix, "band")
    if size != count:
        raise Fault("gama_covariance_size", matrix, "dim", str(count))
    if band < 0 or band % 1:
        raise Fault("gama_value_unknown", matrix, "band")
    values = numbers(matrix, "cov-mat", matrix.text or "")
    widths = [min(int(band) + 1, count - index) for index in range(count)]
    if len(values) != sum(widths):
        raise Fault("gama_covariance_count", matrix, "cov-mat", str(sum(widths)))
    remaining = iter(values)
    return [[next(remaining) for _ in range(width)] for width in widths]


def _is_positive_definite(correlations: list[list[float]]) -> bool:
    if any(abs(value) >= 1 for row in correlations for value in row):
        return False
    try:
        return bool(_pivots(correlations).min() > 1e-7)
    except np.linalg.LinAlgError:
        return False


def _pivots(correlations: list[list[float]]) -> Floats:
    """The diagonal of the Cholesky factor."""
    count = len(correlations)
    if count <= _DENSE_UP_TO:
        lower = np.eye(count)
        for index, row in enumerate(correlations):
            lower[index + 1 : index + 1 + len(row), index] = row
        return np.asarray(np.linalg.cholesky(lower).diagonal(), dtype=np.float64)
    from scipy.linalg import cholesky_banded  # Slow to load, and seldom needed.

    band = np.zeros((max(map(len, correlations)) + 1, count))
    for index, row in enumerate(correlations):
        band[: len(row) + 1, index] = [1.0, *row]
    return np.asarray(cholesky_banded(band, lower=True)[0], dtype=np.float64)
