"""An item's safety stock by period, where it is in months or automatic."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import fsum, inf, sqrt
from statistics import NormalDist, fmean

from planner.domain import Buffer, BufferCap, BufferSource, Item, Offer, Problem, Ved
from planner.domain.item import round_up

COMING_PERIODS = 3
_LONGEST_COVER = 13
_LEAST_CHANCE = 1e-4


def automatic_source(item: Item) -> BufferSource:
    if item.deviation is not None:
        return BufferSource.DEVIATION
    return BufferSource.HISTORY if item.has_history else BufferSource.UNSIZED


def usual_offer(item: Item) -> Offer | None:
    """The cheapest, since a plan buys from a quicker and dearer supplier only at need."""
    usable = [offer for offer in item.offers if offer.smallest_order <= offer.largest_order]
    return min(usable, key=lambda offer: (offer.price, offer.lead_time), default=None)


def covered_periods(item: Item) -> int:
    """The lead time and the time between orders: no later order makes up for an error in them."""
    offer = usual_offer(item)
    return min(offer.lead_time + offer.calendar.every, _LONGEST_COVER) if offer else 1


def coming_demand(expected: Sequence[float]) -> list[float]:
    """For each period, the mean of those after it. The last few only serve for that."""
    return [
        fsum(expected[t + 1 : t + 1 + COMING_PERIODS]) / COMING_PERIODS
        for t in range(len(expected) - COMING_PERIODS)
    ]


def buffer_of(item: Item, expected: Sequence[float], problem: Problem) -> Buffer:
    buffer, advice, per_month = item.buffer, problem.advice, problem.calendar.periods_per_month
    if buffer.source is BufferSource.MONTHS:
        return replace(buffer, floors=_stated_floors(buffer, expected, problem))
    if buffer.source in (BufferSource.UNITS, BufferSource.NONE):
        return buffer
    source = automatic_source(item)
    if source is BufferSource.UNSIZED:
        return Buffer(source)
    sized, cap, offer = [], None, usual_offer(item)
    life = item.life_under(offer) if offer else item.useful_life
    needs = _needed(item, expected, problem)
    for needed, coming in zip(needs, coming_demand(expected), strict=False):
        most = advice.most_months * per_month * coming
        usable = (life - 1) * coming if life else inf
        if needed * advice.buffer_scale > min(most, usable) and coming:
            cap = BufferCap.SHELF_LIFE if usable < most else BufferCap.MOST_MONTHS
        units = round_up(min(needed * advice.buffer_scale, most))
        sized.append(int(min(units, usable + 1e-9)))
    if buffer.share != 1 or buffer.units:
        stated = _stated_floors(buffer, expected, problem)
        sized = [round_up(buffer.share * a) + b for a, b in zip(sized, stated, strict=True)]
    return replace(buffer, source=source, floors=tuple(sized), cap=cap)


def _stated_floors(buffer: Buffer, expected: Sequence[float], problem: Problem) -> tuple[int, ...]:
    periods = buffer.months * problem.calendar.periods_per_month * problem.advice.buffer_scale
    return tuple(round_up(periods * units) + buffer.units for units in coming_demand(expected))


def _needed(item: Item, expected: Sequence[float], problem: Problem) -> list[float]:
    """The error that is exceeded with the class's chance, and the demand of the days dropped."""
    target = problem.advice.targets[list(Ved).index(item.ved)]
    chance, cover = min(max(target, _LEAST_CHANCE), 1 - _LEAST_CHANCE), covered_periods(item)
    means = [fmean(expected[max(0, t + 1 - cover) : t + 1]) for t in range(len(expected))]
    if item.has_pooled_errors:
        assert item.outlook is not None
        spreads = item.outlook.errors.exceeded_with(chance)
        errors = [spreads * item.outlook.spread_at(mean) for mean in means]
    else:
        deviation = item.deviation
        if deviation is None:
            deviation = item.outlook.deviation if item.outlook else 0.0
        errors = [_above_the_mean(mean, deviation, cover, chance) for mean in means]
    dropped = _dropped_periods(item, problem.calendar.days_per_period)
    return [max(error, 0) + dropped * units for error, units in zip(errors, expected, strict=True)]


def _dropped_periods(item: Item, days_per_period: float) -> float:
    """What the lead time lost by rounding, and the time by which the supplier is usually late."""
    offer = usual_offer(item)
    if offer is None:
        return 0.0
    stated = offer.lead_time if offer.lead_days is None else offer.lead_days / days_per_period
    return max(0.0, stated - offer.lead_time) + offer.late_days / days_per_period


@lru_cache(maxsize=1024)
def _above_the_mean(mean: float, deviation: float, periods: int, chance: float) -> float:
    """For the sum of periods that are normal, or gamma where the deviation is above a third."""
    if mean < 1e-9:
        return 0.0
    if 3 * deviation <= mean:
        return -NormalDist().inv_cdf(chance) * deviation * sqrt(periods)
    from scipy.special import gammainccinv

    scale = deviation**2 / mean
    return float(gammainccinv(periods * mean / scale, chance)) * scale - periods * mean
