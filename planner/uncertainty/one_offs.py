"""One-off figures in a steady history: a bulk issue, a typing slip, or an empty shelf."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from planner.uncertainty.arrays import Floats

_FEWEST_FIGURES = 8
_DEVIATIONS_AWAY = 5
# For normal noise, the median step from one figure to the next is this many deviations.
_MEDIAN_STEP = 0.954
_LEAST_RELATIVE_NOISE = 0.1
_MOST_RELATIVE_NOISE = 1 / 3
_MOST_ONE_OFFS = 1 / 8


def without_one_offs(series: Floats, season_length: int) -> Floats:
    """Blank what is far from its neighbours, unless another year shows the same.

    A peak must be one period long, and a dip at most two: to forecast too little is the worse
    mistake. An erratic item has no one-offs, as its peaks are much of its demand.
    """
    places = np.flatnonzero(~np.isnan(series))
    figures = series[places]
    if len(figures) < _FEWEST_FIGURES:
        return series
    noise = np.median(np.abs(np.diff(figures))) / _MEDIAN_STEP
    if noise >= _MOST_RELATIVE_NOISE * np.median(figures):
        return series
    unusual = np.zeros(len(figures), dtype=bool)
    for direction, window in ((1, 3), (-1, 5)):
        usual = _running_median(figures, window)
        away = (
            direction * (figures - usual) / np.maximum(noise, _LEAST_RELATIVE_NOISE * usual + 1e-9)
        )
        for index in np.flatnonzero(away > _DEVIATIONS_AWAY):
            same_season = (places - places[index]) % season_length == 0
            repeats = np.count_nonzero(same_season & (away > _DEVIATIONS_AWAY / 2)) > 1
            unusual[index] |= season_length == 1 or not repeats
    if unusual.mean() > _MOST_ONE_OFFS:
        return series
    cleaned = series.copy()
    cleaned[places[unusual]] = np.nan
    return cleaned


def _running_median(figures: Floats, window: int) -> Floats:
    medians = np.median(sliding_window_view(figures, window), axis=1)
    return np.asarray(np.pad(medians, window // 2, mode="edge"))
