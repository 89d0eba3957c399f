"""Dividing whole units in proportion."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]

_HALVINGS = 60


def apportioned(total: int, weights: Floats) -> Ints:
    """By largest remainders. With no weight at all, nobody gets any."""
    if not weights.any():
        return np.zeros(len(weights), np.int64)
    return _rounded(total, weights * (total / weights.sum()))


def levelled(total: int, weights: Ints, lows: Ints, highs: Ints) -> Ints:
    """Each gets the same multiple of its weight, to within a unit, as far as its bounds allow."""
    highs = np.where(weights > 0, highs, lows)
    if total >= highs.sum():
        return highs
    if total <= lows.sum():
        return lows
    below, above = 0.0, float((highs / weights.clip(1)).max())
    for _ in range(_HALVINGS):
        level = (below + above) / 2
        exact = np.minimum(np.maximum(level * weights, lows), highs)
        if abs(excess := exact.sum() - total) < 0.01:
            break
        below, above = (below, level) if excess > 0 else (level, above)
    return _rounded(total, exact)


def _rounded(total: int, exact: Floats) -> Ints:
    whole = np.floor(exact + 1e-9).astype(np.int64)
    whole[np.argsort(whole - exact, kind="stable")[: max(0, total - int(whole.sum()))]] += 1
    return whole
