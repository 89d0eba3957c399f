"""An item's random demand: its mean, its deviation and where that comes from, and draws of it."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum

import numpy as np

from planner.domain import Calendar, Item
from planner.uncertainty.arrays import Floats
from planner.uncertainty.forecast import back_test, season_length
from planner.uncertainty.pooled_demand import in_correlated_order, pooled_quantiles
from planner.uncertainty.sampling import Sampling
from planner.words import phrase

_KNOTS = 200


class DeviationSource(StrEnum):
    GIVEN = phrase("Given")
    FORECAST_ERRORS = phrase("Forecast errors")
    DEMAND_ROW = phrase("Spread of demand")


class Stream(IntEnum):
    """Independent random numbers, so that a choice is not judged on those that made it."""

    JUDGING = 0
    SEARCHING = 1


@dataclass(frozen=True, slots=True)
class Deviation:
    value: float
    source: DeviationSource


def mean_demand(item: Item) -> Floats:
    return np.array(item.expected_demand or item.demand, dtype=np.float64)


def row_spread(item: Item) -> float:
    """The sample standard deviation of the item's demand row."""
    demand = mean_demand(item)
    return float(demand.std(ddof=1)) if np.ptp(demand) else 0.0


def deviation_of(item: Item, calendar: Calendar) -> Deviation:
    """As given; else from forecast errors; else from the spread of the demand row."""
    if item.deviation is not None:
        return Deviation(item.deviation, DeviationSource.GIVEN)
    if item.outlook and (item.outlook.level or item.is_forecast):
        return Deviation(item.outlook.deviation, DeviationSource.FORECAST_ERRORS)
    spread = row_spread(item)
    if not item.outlook and any(item.history):
        history = np.array(item.history, dtype=np.float64)
        test = back_test(history, season_length(calendar.days_per_period))
        if test.periods or not spread:
            return Deviation(test.deviation, DeviationSource.FORECAST_ERRORS)
    return Deviation(spread, DeviationSource.DEMAND_ROW)


def demand_quantiles(mean: Floats, deviation: float, chances: Floats) -> Floats:
    """Normal where the deviation is at most a third of the mean, else gamma; 0 for a mean of 0."""
    from scipy.special import gammaincinv, ndtri

    mean, chances = np.broadcast_arrays(mean, chances)
    quantiles = np.zeros(mean.shape)
    normal = (mean > 0) & (3 * deviation <= mean)
    quantiles[normal] = np.maximum(mean[normal] + deviation * ndtri(chances[normal]), 0)
    skewed = (mean > 1e-9) & ~normal
    shape = (mean[skewed] / deviation) ** 2
    quantiles[skewed] = gammaincinv(shape, chances[skewed]) * mean[skewed] / shape
    return quantiles


def draw_demand(item: Item, deviation: float, sampling: Sampling, stream: Stream) -> Floats:
    """Whole demands, periods x runs. They depend on the item's code, and on no other item.

    Each period's runs take one value from each of as many equally likely slices, in random order
    (a Latin hypercube), so that even 1,000 runs show the tail truly.
    """
    shape = (len(item.demand), sampling.runs)
    if deviation < 1e-9:
        return np.broadcast_to(np.array(item.demand, dtype=np.float64)[:, None], shape)
    random = np.random.default_rng([sampling.seed, stream, *item.code.encode()])
    chances = (np.arange(sampling.runs) + random.random(shape)) / sampling.runs
    if item.outlook and item.has_pooled_errors:
        demand = pooled_quantiles(mean_demand(item), item.outlook, _scores(chances))
        whole = np.floor(demand + random.random(shape))
        return in_correlated_order(whole, item.outlook.errors, random)
    demand = _interpolated_quantiles(mean_demand(item), deviation, chances)
    # Rounding up with a chance equal to the fraction keeps the mean.
    return random.permuted(np.floor(demand + random.random(shape)), axis=1)


def likely_demand(item: Item, deviation: float, chances: Floats) -> Floats:
    """A row for each of the `chances`: the demand by period that the draws stay under with it."""
    mean = mean_demand(item)
    if item.outlook and item.has_pooled_errors:
        return pooled_quantiles(mean, item.outlook, np.tile(_scores(chances), (len(mean), 1))).T
    return demand_quantiles(mean, deviation, chances[:, None])


def _scores(chances: Floats) -> Floats:
    from scipy.special import ndtri

    return np.asarray(ndtri(np.clip(chances, 1e-12, 1 - 1e-12)))


def _interpolated_quantiles(mean: Floats, deviation: float, chances: Floats) -> Floats:
    """The gamma's quantile is slow to compute, and nearly straight against the normal's."""
    from scipy.special import ndtr

    scores = _scores(chances)
    knots = np.linspace(scores.min(), scores.max(), _KNOTS)
    table = demand_quantiles(mean[:, None], deviation, ndtr(knots))
    return np.array([np.interp(row, knots, at) for row, at in zip(scores, table, strict=True)])
