"""The forecasting method: season, then trend, then a smoothed level.

Season and trend are each kept only as far as the history bears them out, so one method serves
steady, seasonal, growing and intermittent items. All items are fitted at once: safety stock needs
a fit from each of the last periods, and a library that takes one series at a time needs minutes.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from planner.uncertainty.arrays import (
    Bools,
    Floats,
    Ints,
    count_known,
    known_span,
    mean_of_known,
    trailing_means,
    with_gaps_filled,
)
from planner.uncertainty.one_offs import without_one_offs
from planner.uncertainty.seasons import Seasons, seasons_of
from planner.words import english, phrase, plural

NO_HISTORY = phrase("no history")
_KINDS = (NO_HISTORY, phrase("average"), phrase("intermittent"), phrase("smoothing"))
_FEWEST_TO_SMOOTH = 4
_FEWEST_FOR_TREND = 6
_TREND_DAMPING = 0.98
_LEAST_TREND_EVIDENCE = 0.25
# Syntetos and Boylan's cut-off for the mean number of periods between demands.
_INTERMITTENT_INTERVAL = 1.32
# Of its mean, the mean step from one period to the next at which use is erratic.
_ERRATIC_STEP = 1 / 3
_SLOW_WEIGHT_A_YEAR = 1.2  # Croston's 0.1 a month
_SHIFT_SIGNAL, _RISE_PERIODS, _SHIFT_PERIODS = 4, 3, 6
_GOLDEN, _NARROWINGS = (3 - 5**0.5) / 2, 24


@dataclass(frozen=True, slots=True)
class Models:
    """One entry an item. `level` is that of the last known period, which `unknown` ones follow."""

    level: Floats
    slope: Floats
    seasons: Seasons
    length: int
    unknown: Ints
    figures: Ints
    is_average: Bools
    is_intermittent: Bools
    one_offs: Ints

    def forecast(self, periods: int) -> Floats:
        ahead = self.unknown[:, None] + np.arange(1, periods + 1)
        steps = (1 - _TREND_DAMPING**ahead) / (1 - _TREND_DAMPING)
        path = self.level[:, None] + self.slope[:, None] * steps
        return np.maximum(self.seasons.restore(path, self.length), 0.0)

    @property
    def methods(self) -> tuple[str, ...]:
        kinds = np.select([self.figures == 0, self.is_average, self.is_intermittent], [0, 1, 2], 3)
        shapes = (self.slope != 0, self.seasons.found, self.one_offs)
        return tuple(map(_method, kinds.tolist(), *(each.tolist() for each in shapes)))


def fit(history: Floats, season_length: int, tempered: bool = True) -> Models:
    """No item's model depends on another's history.

    If `tempered`, the ups and downs of an erratic use are not taken for a trend or a season.
    """
    recorded = since_introduction(history)
    rows = without_one_offs(recorded, season_length)
    figures, intermittent = count_known(rows), is_intermittent(rows)
    is_flat = ~(np.fmax.reduce(rows, axis=1) > np.fmin.reduce(rows, axis=1))
    is_average = (figures < _FEWEST_TO_SMOOTH) | is_flat
    year = season_length if season_length > 1 else 12

    is_scattered = intermittent | (tempered & _is_erratic(rows))
    seasons = seasons_of(np.where(is_average[:, None], np.nan, rows), season_length, is_scattered)
    last = known_span(rows)[1]
    places = np.arange(rows.shape[1])
    # Moved to end in the last column, so that every row's last year is in the same place.
    adjusted = np.take_along_axis(
        with_gaps_filled(seasons.remove(rows)), (places + last + 1) % len(places), 1
    )
    may_grow = ~(intermittent | is_average | (figures < _FEWEST_FOR_TREND))
    slope = np.where(may_grow, _slope(adjusted, year), 0.0)
    level = _level(adjusted - slope[:, None] * (places - places[-1]), year)
    if tempered:
        slow, has_shifted = _slow_level(adjusted, year)
        is_slow = _is_erratic(adjusted) & ~has_shifted
        level, slope = np.where(is_slow, slow, level), np.where(is_slow, 0.0, slope)
    return Models(
        level=np.where(is_average, mean_of_known(rows), level),
        slope=slope,
        seasons=seasons,
        length=len(places),
        unknown=places[-1] - last[:, 0],
        figures=figures,
        is_average=is_average,
        is_intermittent=intermittent,
        one_offs=count_known(recorded) - figures,
    )


def since_introduction(history: Floats) -> Floats:
    """The zeros that come before a new item's steady use are unknown."""
    in_use = np.where(np.logical_or.accumulate(history > 0, axis=1), history, np.nan)
    is_new = (count_known(in_use) >= 3) & ~is_intermittent(in_use)
    return np.where(is_new[:, None], in_use, history)


def is_intermittent(rows: Floats) -> Bools:
    return np.asarray(count_known(rows) > _INTERMITTENT_INTERVAL * (rows > 0).sum(axis=1))


def _is_erratic(rows: Floats) -> Bools:
    return np.asarray(mean_of_known(np.abs(np.diff(rows))) > _ERRATIC_STEP * mean_of_known(rows))


def _slow_level(rows: Floats, year: int) -> tuple[Floats, Bools]:
    """A mean that forgets slowly, and whether use has left it behind. A rise is believed sooner."""
    kept, total, weight = 1 - min(_SLOW_WEIGHT_A_YEAR / year, 1), *np.zeros((2, len(rows)))
    levels = np.empty_like(rows)
    for place, figures in enumerate(rows.T):
        total, weight = kept * total + np.nan_to_num(figures), kept * weight + ~np.isnan(figures)
        levels[:, place] = total / np.where(weight > 0, weight, np.nan)
    errors = rows[:, 1:] - levels[:, :-1]
    signals = _signal(errors[:, -_RISE_PERIODS:]), np.abs(_signal(errors[:, -_SHIFT_PERIODS:]))
    return np.nan_to_num(levels[:, -1]), np.maximum(*signals) > _SHIFT_SIGNAL


def _signal(errors: Floats) -> Floats:
    """The tracking signal: the mean error, in standard errors."""
    mean = mean_of_known(errors)
    variance = mean_of_known((errors - mean[:, None]) ** 2) / (count_known(errors) - 1).clip(1)
    return np.asarray(mean / np.sqrt(variance).clip(1e-9))


def _slope(rows: Floats, year: int) -> Floats:
    """The mean growth on a year before, times the share of all such change that it explains."""
    lengths = count_known(rows)
    lag = np.where(lengths >= year + 3, year, lengths // 2).clip(1)
    earlier = np.arange(rows.shape[1]) - lag[:, None]
    changes = np.where(earlier >= 0, rows - np.take_along_axis(rows, earlier.clip(0), 1), np.nan)
    mean, square = mean_of_known(changes), mean_of_known(changes**2)
    by_chance = (square - mean**2) / np.maximum(count_known(changes) - 1, 1)
    has_changed = square > 1e-10 * mean_of_known(rows**2)
    evidence = (mean**2 - by_chance) / np.where(has_changed, square, np.inf)
    return np.where(evidence >= _LEAST_TREND_EVIDENCE, evidence * mean / lag, 0.0)


def _level(rows: Floats, year: int) -> Floats:
    """Exponential smoothing and the last year's mean, weighted by their errors in that year."""
    opening = np.cumsum(~np.isnan(rows), axis=1) <= max(year // 2, 1)
    start = mean_of_known(np.where(opening, rows, np.nan))
    # A row a period. Before its history an item stays at its start, and so has no errors.
    figures = np.ascontiguousarray(np.where(np.isnan(rows), start[:, None], rows).T)
    smoothed, errors = _smoothed(figures, start, _best_weights(figures, start))
    means = trailing_means(rows, year)
    levels = np.array([smoothed, np.nan_to_num(means[:, -1])])
    errors[known_span(rows)[0][:, 0], np.arange(len(rows))] = 0
    errors_of_means = rows[:, 1:] - means[:, :-1]
    missed = np.array([np.nansum(e[:, -year:] ** 2, axis=1) for e in (errors.T, errors_of_means)])
    weights = (missed / missed.max(axis=0).clip(1e-300) + 1e-12) ** -2
    return np.asarray(np.average(levels, axis=0, weights=weights))


def _best_weights(figures: Floats, start: Floats) -> Floats:
    """The smoothing weights with the least squared error, by golden-section search."""

    def squares(weights: Floats) -> Floats:
        errors = _smoothed(figures, start, weights)[1]
        return np.asarray(np.einsum("ij,ij->j", errors, errors))

    near, far, best = np.zeros_like(start), np.ones_like(start), np.full_like(start, _GOLDEN)
    least = squares(best)
    for _ in range(_NARROWINGS):
        tried = best + _GOLDEN * (far - best)
        found = squares(tried)
        is_better = found < least
        near, far = np.where(is_better, best, tried), np.where(is_better, far, near)
        best, least = np.where(is_better, tried, best), np.minimum(found, least)
    return best


def _smoothed(figures: Floats, start: Floats, weights: Floats) -> tuple[Floats, Floats]:
    level, errors = start.copy(), np.empty_like(figures)
    for figure, error in zip(figures, errors, strict=True):
        level += weights * np.subtract(figure, level, out=error)
    return level, errors


@cache
def _method(kind: int, has_trend: bool, has_season: bool, one_offs: int) -> str:
    """In English, as the JSON has it."""
    name = _KINDS[kind]
    if has_trend and has_season:
        name = phrase("{method} with trend and season", method=name)
    elif has_trend:
        name = phrase("{method} with trend", method=name)
    elif has_season:
        name = phrase("{method} with season", method=name)
    if one_offs:
        name = plural(
            "{method}, {count} one-off left out",
            "{method}, {count} one-offs left out",
            one_offs,
            method=name,
        )
    return english(name)
