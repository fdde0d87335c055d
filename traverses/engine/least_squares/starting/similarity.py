"""Fit one frame onto another by their common points."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

_TRIED = 7
_FITS = 0.02


class Similarity(NamedTuple):
    factor: complex
    """Turns and stretches."""
    shift: complex

    def __call__(self, place: complex) -> complex:
        return self.factor * place + self.shift


def fit(pairs: Sequence[tuple[complex, complex]], *, rigid: bool) -> Similarity | None:
    """Return what takes the first place of each pair to the second. Pairs that disagree with most are left out."""
    whole = _least_squares(pairs, rigid)
    reach = _FITS * max(abs(place - pairs[0][1]) for _, place in pairs)

    def agreeing(similarity: Similarity | None) -> list[tuple[complex, complex]]:
        return [pair for pair in pairs if similarity and abs(similarity(pair[0]) - pair[1]) <= reach]

    if len(pairs) < 3 or len(agreeing(whole)) == len(pairs):
        return whole
    most = max((agreeing(_least_squares(two, rigid)) for two in combinations(pairs[:_TRIED], 2)), key=len)
    return _least_squares(most, rigid) if len(most) >= 2 else whole


def _least_squares(pairs: Sequence[tuple[complex, complex]], rigid: bool) -> Similarity | None:
    start, end = (sum(places) / len(pairs) for places in zip(*pairs, strict=True))
    turned = sum((first - start).conjugate() * (second - end) for first, second in pairs)
    spread = sum(abs(first - start) ** 2 for first, _ in pairs)
    if spread < 1e-12 or abs(turned) < 1e-12:
        return None
    factor = turned / (abs(turned) if rigid else spread)
    return Similarity(factor, end - factor * start)
