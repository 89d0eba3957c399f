"""Forecasts from past consumption, each with its back-tested error."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from planner.uncertainty.arrays import Floats, Ints, count_known, mean_of_known
from planner.uncertainty.each_item import ReportProgress
from planner.uncertainty.smoothing import NO_HISTORY as NO_HISTORY
from planner.uncertainty.smoothing import fit, since_introduction

_FEWEST_TO_BACK_TEST = 4
_FEWEST_HELD_BACK = 3


@dataclass(frozen=True, slots=True)
class BackTest:
    """The last `periods` of a history, forecast from those before.

    `error` is the mean absolute error in units, and None where the history is too short to test.
    """

    deviation: float
    error: float | None = None
    periods: int = 0


@dataclass(frozen=True, eq=False)
class Forecasts:
    """One row an item. `mean` has a column for each period after the history's last."""

    history: Floats
    season: int
    mean: Floats
    method: tuple[str, ...]
    tempered: bool = True

    @cached_property
    def back_tests(self) -> tuple[BackTest, ...]:
        """They take as long again as the forecasts, and a plan needs none."""
        return back_tests(self.history, self.season, self.tempered)


def season_length(days_per_period: float) -> int:
    """The number of periods in a year."""
    return max(1, round(365.25 / days_per_period))


def forecast_history(
    history: ArrayLike,
    periods: int,
    season: int,
    *,
    progress: ReportProgress | None = None,
    tempered: bool = True,
) -> Forecasts:
    """Forecast each row of `history` (items x past periods, NaN for unknown) on its own."""
    rows = np.asarray(history, dtype=np.float64)
    if rows.ndim != 2 or np.isinf(rows).any() or (rows < 0).any():
        raise ValueError("History must be a table of quantities of 0 or more, one row an item.")
    if periods < 1 or season < 1:
        raise ValueError("The periods to forecast and the season's length must be 1 or more.")
    models = fit(rows, season, tempered)
    if progress:
        progress(len(rows), len(rows))
    return Forecasts(rows, season, models.forecast(periods), models.methods, tempered)


def back_test(history: Floats, season: int) -> BackTest:
    return back_tests(history[None], season)[0]


def back_tests(history: Floats, season: int, tempered: bool = True) -> tuple[BackTest, ...]:
    """Hold back the end of each history, forecast it from the rest, and measure the errors."""
    rows = since_introduction(history)
    counts = count_known(rows)
    still_to_come = np.cumsum(~np.isnan(rows[:, ::-1]), axis=1)[:, ::-1]
    held = np.where(counts >= _FEWEST_TO_BACK_TEST, _held_back(counts, season), 0)
    starts = (still_to_come > held[:, None]).sum(axis=1)
    errors, has_season = np.full_like(rows, np.nan), np.zeros(len(rows), np.bool_)
    for start in np.unique(starts[held > 0]):
        some = (starts == start) & (held > 0)
        models = fit(rows[some, :start], season, tempered)
        errors[some, start:] = rows[some, start:] - models.forecast(rows.shape[1] - start)
        has_season[some] = models.seasons.found
    recent = np.where(still_to_come <= 2 * max(season, 12), rows, np.nan)
    spread = mean_of_known((recent - mean_of_known(recent)[:, None]) ** 2)
    # The tested periods of an item in occasional use may have missed every large demand.
    is_occasional = ((rows == 0) & ~np.isnan(errors)).any(axis=1) & ~has_season
    variance = np.maximum(mean_of_known(errors**2), spread * is_occasional)
    # Too few figures to show their spread: assume at least that of random arrivals.
    variance = np.where(held > 0, variance, np.maximum(spread, mean_of_known(rows)))
    tested = held * (rows > 0).any(axis=1)
    figures = zip(np.sqrt(variance), mean_of_known(np.abs(errors)), tested.tolist(), strict=True)
    return tuple(
        BackTest(float(deviation), float(error) if periods else None, periods)
        for deviation, error, periods in figures
    )


def _held_back(lengths: Ints, season: int) -> Ints:
    """A third of the history and at most a year, leaving two years where a season needs them."""
    held, beyond_two_years = np.minimum(lengths // 3, max(season, 12)), lengths - 2 * season
    return np.where(beyond_two_years >= _FEWEST_HELD_BACK, np.minimum(held, beyond_two_years), held)
