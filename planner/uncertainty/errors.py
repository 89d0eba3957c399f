"""How wrong the forecasts have been, over all items together.

One item's history is too short to show its own tail. So each of the last periods is forecast from
those before it, every error is divided by the spread that its item had shown by then, and the
quantiles are taken over all items. Errors of neighbouring periods go together, so they are summed
before that.
"""

from statistics import NormalDist

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from planner.domain.advice import ERROR_SCORES, PooledErrors
from planner.uncertainty.arrays import Floats, count_known, mean_of_known, median_of_known
from planner.uncertainty.smoothing import fit, since_introduction

SCORES = np.array(ERROR_SCORES)
WEIGHTS = np.exp(-(SCORES**2) / 2)
_CHANCES = np.array([NormalDist().cdf(score) for score in SCORES])
_ORIGINS, _FEWEST_FIGURES = 36, 3
_SPREAD_PERIODS = 18
_SPIKE = 4  # times the median error
_CATALOGUE_WEIGHT = 4  # errors of the item's own
_MEAN_ERROR = 0.8  # of a normal deviation
_LEAST_SPREAD = 0.02  # of the demand
# Until the catalogue has shown its own: the relative error, and its likeness to the next one.
_USUAL_VARIATION, USUAL_CORRELATION, _USUAL_WEIGHT = 0.25, 0.3, 20


class Track:
    """The forecasts from each of the last periods of `history`, `periods` ahead, and their errors.

    `level` and `spread` are by item, as of the history's end.
    """

    def __init__(self, history: Floats, season: int, periods: int, tempered: bool) -> None:
        length = history.shape[1]
        origins = range(max(min(_FEWEST_FIGURES, length), length - _ORIGINS), length + 1)
        forecasts = np.empty((len(history), len(origins), periods))
        levels = np.empty((len(history), len(origins)))
        for place, origin in enumerate(origins):
            self.models = fit(history[:, :origin], season, tempered)
            path = self.models.forecast(max(periods, season))
            is_fitted = (self.models.figures >= _FEWEST_FIGURES) & path.any(axis=1)
            forecasts[:, place] = np.where(is_fitted[:, None], path[:, :periods], np.nan)
            levels[:, place] = path[:, :season].mean(axis=1)
        actual = np.pad(since_introduction(history), ((0, 0), (0, periods)), constant_values=np.nan)
        errors = sliding_window_view(actual, periods, axis=1)[:, origins[0] :] - forecasts
        spreads = np.column_stack(
            [
                _spread(errors[:, max(0, place - _SPREAD_PERIODS) : place, 0], levels[:, place])
                for place in range(len(origins))
            ]
        )
        self.level, self.spread = levels[:, -1], spreads[:, -1]
        self._scaled = errors / np.where(spreads > 0, spreads, np.nan)[:, :, None]

    def pooled(self, periods: int) -> PooledErrors:
        paths = self._scaled[:, :, :periods]
        sums = paths.sum(axis=2)
        together = periods + USUAL_CORRELATION * periods * (periods - 1)
        # Sums over neighbouring origins overlap, and so count for less.
        return PooledErrors(
            periods,
            single=_quantiles(paths[~np.isnan(paths)], 1.0, periods),
            summed=_quantiles(sums[~np.isnan(sums)], together**0.5, periods),
        )


def _spread(errors: Floats, level: Floats) -> Floats:
    """Each item's own, with spikes cut down, and shrunk towards the catalogue's at its level."""
    sizes, counts = np.abs(errors), count_known(errors)
    own = np.zeros(len(level))
    if errors.size:
        most = _SPIKE * np.maximum(median_of_known(sizes), _LEAST_SPREAD * level)
        own = mean_of_known(np.minimum(sizes, most[:, None])) / _MEAN_ERROR
    is_telling = (counts >= _FEWEST_FIGURES) & (level > 0)
    beyond_chance = (own**2 - level)[is_telling] / level[is_telling] ** 2
    variation = np.median(beyond_chance) if is_telling.any() else _USUAL_VARIATION**2
    by_chance = np.median((own**2)[is_telling] / level[is_telling]) if is_telling.any() else 1.0
    usual = np.sqrt(min(by_chance, 1.0) * level + max(variation, 0.0) * level**2)
    shrunk = (counts * own + _CATALOGUE_WEIGHT * usual) / (counts + _CATALOGUE_WEIGHT)
    return np.where(level > 0, np.maximum(shrunk, _LEAST_SPREAD * level), 0.0)


def _quantiles(errors: Floats, usual_deviation: float, overlap: int) -> tuple[float, ...]:
    """Few errors show no tail, so there a normal one is mixed in."""
    usual = usual_deviation * SCORES
    if not errors.size:
        return tuple(usual.tolist())
    count = errors.size / overlap
    mixed = np.average([np.quantile(errors, _CHANCES), usual], 0, [count, _USUAL_WEIGHT])
    return tuple(mixed.tolist())


def deviation_in_spreads(errors: PooledErrors) -> float:
    """The root mean square of the error of one period."""
    return float(np.sqrt(np.average(np.square(errors.single), weights=WEIGHTS)))
