"""The constant scale error that many traverses share, from their longitudinal misclosures (Leemann 1904)."""

import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

_FEWEST = 3
_LEAST_SCATTER = 0.0001
"""Per root of a metre: 3 mm in a kilometre."""


class ScaleError(NamedTuple):
    scale: float
    """Given minus measured, per unit of length."""
    sd: float
    outliers: frozenset[int]
    """The indices of the traverses that were left out."""

    @property
    def is_significant(self) -> bool:
        return abs(self.scale) > 3 * self.sd


def scale_error(spans: Sequence[float], misclosures: Sequence[float]) -> ScaleError | None:
    """A line through the origin, with weights 1/length. A blunder beyond five times the usual scatter is left out."""
    if len(spans) < _FEWEST:
        return None
    pairs = list(zip(spans, misclosures, strict=True))
    rough = statistics.median(misclosure / span for span, misclosure in pairs)
    scatter = [abs(misclosure - rough * span) / math.sqrt(span) for span, misclosure in pairs]
    bound = 5 * max(1.4826 * statistics.median(scatter), _LEAST_SCATTER)
    outliers = frozenset(index for index, value in enumerate(scatter) if value > bound)
    kept = [pair for index, pair in enumerate(pairs) if index not in outliers]
    if len(kept) < _FEWEST:
        return None
    length = sum(span for span, _ in kept)
    scale = sum(misclosure for _, misclosure in kept) / length
    variance = sum((misclosure - scale * span) ** 2 / span for span, misclosure in kept) / (len(kept) - 1)
    return ScaleError(scale, math.sqrt(variance / length), outliers)
