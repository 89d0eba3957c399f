"""One-off figures in a steady history: a bulk issue, a typing slip, or an empty shelf."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from planner.uncertainty.arrays import Floats, Ints, count_known, median_of_known

_FEWEST_FIGURES = 8
_DEVIATIONS_AWAY = 5
# For normal noise, the median step from one figure to the next is this many deviations.
_MEDIAN_STEP = 0.954
_LEAST_RELATIVE_NOISE = 0.1
_MOST_RELATIVE_NOISE = 1 / 3
_MOST_ONE_OFFS = 1 / 8


def without_one_offs(rows: Floats, season_length: int) -> Floats:
    """Blank what is far from its neighbours, unless another year shows the same.

    A peak must be one period long, and a dip at most two: to forecast too little is the worse
    mistake. An erratic item has no one-offs, as its peaks are much of its demand.
    """
    if rows.shape[1] < _FEWEST_FIGURES:
        return rows
    places = np.argsort(np.isnan(rows), axis=1, kind="stable")
    figures, counts = np.take_along_axis(rows, places, 1), count_known(rows)[:, None]
    noise = median_of_known(np.abs(np.diff(figures)))[:, None] / _MEDIAN_STEP
    is_steady = noise < _MOST_RELATIVE_NOISE * median_of_known(figures)[:, None]
    seasons = np.arange(len(rows))[:, None] * season_length + places % season_length
    unusual = np.zeros(rows.shape, np.bool_)
    for direction, window in ((1, 3), (-1, 5)):
        usual = _running_median(figures, counts, window)
        away = (
            direction * (figures - usual) / np.maximum(noise, _LEAST_RELATIVE_NOISE * usual + 1e-9)
        )
        alike = np.bincount(seasons[away > _DEVIATIONS_AWAY / 2], minlength=seasons.max() + 1)
        unusual |= (away > _DEVIATIONS_AWAY) & ((season_length == 1) | (alike[seasons] <= 1))
    are_few = unusual.sum(axis=1, keepdims=True) <= _MOST_ONE_OFFS * counts
    unusual &= is_steady & are_few & (counts >= _FEWEST_FIGURES)
    cleaned = np.empty_like(rows)
    np.put_along_axis(cleaned, places, np.where(unusual, np.nan, figures), 1)
    return cleaned


def _running_median(figures: Floats, counts: Ints, window: int) -> Floats:
    """The first `counts` figures of each row are known. The ends take the nearest whole window."""
    medians = np.sort(sliding_window_view(figures, window, axis=1))[:, :, window // 2]
    starts = np.minimum(np.arange(figures.shape[1]) - window // 2, counts - window).clip(0)
    return np.take_along_axis(medians, starts, 1)
