"""Random demand that strays from a forecast as the catalogue's forecasts have strayed."""

from functools import lru_cache

import numpy as np

from planner.domain import Outlook, PooledErrors
from planner.uncertainty.arrays import Floats
from planner.uncertainty.errors import SCORES, USUAL_CORRELATION, WEIGHTS

_CORRELATIONS = np.linspace(0, 1, 21)
_TRIALS = 20_000
_TAIL_CHANCES = np.array([0.1, 0.05, 0.02])


def pooled_quantiles(mean: Floats, outlook: Outlook, scores: Floats) -> Floats:
    """Each period's demand at its row of normal `scores`. It keeps its mean."""
    spreads = np.array([outlook.spread_at(units) for units in mean.tolist()])
    table = np.maximum(mean[:, None] + spreads[:, None] * np.array(outlook.errors.single), 0)
    table *= (mean / np.average(table, axis=1, weights=WEIGHTS).clip(1e-12))[:, None]
    return np.array([np.interp(row, SCORES, at) for row, at in zip(scores, table, strict=True)])


def in_correlated_order(
    values: Floats, errors: PooledErrors, random: np.random.Generator
) -> Floats:
    """Deal each period's rising `values` to the runs, so that neighbouring periods go together."""
    scores = _correlated(random.standard_normal(values.shape), _correlation(errors))
    dealt = np.empty_like(values)
    np.put_along_axis(dealt, scores.argsort(axis=1), values, axis=1)
    return dealt


def _correlated(independent: Floats, correlation: float) -> Floats:
    scores = independent.copy()
    for t in range(1, len(scores)):
        scores[t] = correlation * scores[t - 1] + (1 - correlation**2) ** 0.5 * scores[t]
    return scores


@lru_cache(maxsize=64)
def _correlation(errors: PooledErrors) -> float:
    """The one under which sums of single errors have the tail that safety stock is sized from."""
    if errors.periods == 1:
        return USUAL_CORRELATION
    independent = np.random.default_rng(0).standard_normal((errors.periods, _TRIALS))
    single = np.array(errors.single) - np.average(errors.single, weights=WEIGHTS)
    tail = np.array([errors.exceeded_with(chance) for chance in _TAIL_CHANCES.tolist()])

    def misfit(correlation: float) -> float:
        sums = np.interp(_correlated(independent, correlation), SCORES, single).sum(axis=0)
        return float(np.abs(np.quantile(sums, 1 - _TAIL_CHANCES) - tail).sum())

    return float(min(_CORRELATIONS.tolist(), key=misfit))
