"""Forecasts from past consumption, each with its back-tested error."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import sqrt
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from planner.uncertainty.arrays import Floats
from planner.uncertainty.each_item import ReportProgress, each_item

if TYPE_CHECKING:
    from planner.uncertainty.smoothing import Model

NO_HISTORY = "no history"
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

    @cached_property
    def back_tests(self) -> tuple[BackTest, ...]:
        """They take as long again as the forecasts, and a plan needs none."""
        return tuple(back_test(row, self.season) for row in self.history)


def season_length(days_per_period: float) -> int:
    """The number of periods in a year."""
    return max(1, round(365.25 / days_per_period))


def forecast_history(
    history: ArrayLike, periods: int, season: int, *, progress: ReportProgress | None = None
) -> Forecasts:
    """Forecast each row of `history` (items x past periods, NaN for unknown) on its own."""
    rows = np.asarray(history, dtype=np.float64)
    if rows.ndim != 2 or np.isinf(rows).any() or (rows < 0).any():
        raise ValueError("History must be a table of quantities of 0 or more, one row an item.")
    if periods < 1 or season < 1:
        raise ValueError("The periods to forecast and the season's length must be 1 or more.")
    models = [
        None if np.isnan(row).all() else _model(row.tobytes(), season)
        for row in each_item(list(rows), progress)
    ]
    means = [model.forecast(periods) if model else np.zeros(periods) for model in models]
    methods = tuple(model.method if model else NO_HISTORY for model in models)
    return Forecasts(rows, season, np.array(means).reshape(len(rows), periods), methods)


def back_test(history: Floats, season: int) -> BackTest:
    """Hold back the end of a history, forecast it from the rest, and measure the errors."""
    if not (history > 0).any():
        return BackTest(0.0)
    from planner.uncertainty.smoothing import since_introduction

    series = since_introduction(history)
    known = np.flatnonzero(~np.isnan(series))
    figures = series[known]
    if len(known) < _FEWEST_TO_BACK_TEST:
        # Too few figures to show their spread: assume at least that of random arrivals.
        return BackTest(max(float(figures.std()), sqrt(figures.mean())))
    tested = known[-_held_back(len(known), season) :]
    model = _model(series[: tested[0]].tobytes(), season)
    errors = series[tested] - model.forecast(tested[-1] - tested[0] + 1)[tested - tested[0]]
    variance = float(np.mean(errors**2))
    if not series[tested].all() and not model.season.effects.any():
        # The tested periods of an item in occasional use may have missed every large demand.
        variance = max(variance, float(figures[-2 * max(season, 12) :].var()))
    return BackTest(sqrt(variance), float(np.abs(errors).mean()), len(tested))


def _held_back(length: int, season: int) -> int:
    """A third of the history and at most a year, leaving two years where a season needs them."""
    held = min(length // 3, max(season, 12))
    beyond_two_years = length - 2 * season
    return min(held, beyond_two_years) if beyond_two_years >= _FEWEST_HELD_BACK else held


@lru_cache(maxsize=50_000)
def _model(history: bytes, season: int) -> "Model":
    # statsmodels takes seconds to import, and most plans need no forecast.
    from planner.uncertainty.smoothing import fit

    return fit(np.frombuffer(history), season)
