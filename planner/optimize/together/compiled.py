"""`swaps.best_swap` as a loop with the same result. Importing this compiles it, or loads it."""

import numpy as np
from numba import njit

from planner.optimize.arrays import Floats

_SIGNATURE = "int64(float64[::1], float64[:, ::1], float64[::1], float64[::1], float64)"


def _best_swap(over: Floats, change: Floats, weights: Floats, loss: Floats, per_swap: float) -> int:
    relief, lightest = np.zeros(len(loss)), np.inf
    for row in range(len(over)):
        now, weight, changes = over[row], weights[row], change[row]
        overrun, lightest = max(now, 0.0), min(lightest, weight)
        for swap in range(len(loss)):
            left = changes[swap] + now
            relief[swap] += (overrun - (left if left > 0 else 0.0)) * weight
    best, least = -1, np.inf
    for swap in range(len(loss)):
        if relief[swap] > 1e-15 * lightest:
            price = (max(loss[swap], 0.0) + per_swap) / relief[swap]
            if price < least or best < 0:
                best, least = swap, price
    return best


try:
    best_swap = njit(_SIGNATURE, cache=True)(_best_swap)
except RuntimeError:  # There is nowhere to keep the cache.
    best_swap = njit(_SIGNATURE)(_best_swap)
