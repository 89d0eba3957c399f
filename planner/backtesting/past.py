"""What is replayed: the items with a history, their real use, and the money that there is."""

from collections import defaultdict
from dataclasses import replace
from math import fsum

import numpy as np

from planner.domain import Item, PeriodBudget, Problem
from planner.domain.item import EVERY_PERIOD
from planner.tables import Fault, InputError
from planner.tables.schema import HISTORY
from planner.tables.timeline import Timeline
from planner.uncertainty.arrays import known_span, trailing_means
from planner.uncertainty.stock_outs import over_whole_periods, table_of
from planner.words import say

FEWEST_PERIODS_BEFORE = 6


class Past:
    """Arrays have a row an item. `demand` has the replayed periods, and `counts` those that count.

    A period whose use is unknown draws the usual use from the shelf, and does not count.
    """

    def __init__(self, problem: Problem, periods: int) -> None:
        items = [item for item in problem.items if item.has_history]
        length, end = max((len(item.history) for item in items), default=0), _known_periods(items)
        if periods < 1:
            raise ValueError(say("A back-test replays 1 period or more."))
        if periods > most_periods(problem):
            raise InputError([_too_short(periods, end)])
        start = end - periods
        history = table_of([item.history for item in items], length)[:, :end]
        in_stock = table_of([item.record.in_stock for item in items], length)[:, :end]
        closing = table_of([item.record.closing for item in items], length)[:, :end]
        self.problem, self.periods = problem, periods
        self.items = [_at_the_start(item) for item in items]
        self.before, self.in_stock, self.closing = (
            a[:, :start] for a in (history, in_stock, closing)
        )
        whole = (
            over_whole_periods(history, in_stock) if problem.advice.corrects_history else history
        )
        usual = np.nan_to_num(trailing_means(whole, problem.calendar.periods_a_year))
        self.usual = usual[:, start - 1]
        # By running totals, so that fractions of a unit add up.
        totals = np.cumsum(np.where(np.isnan(whole), usual, whole)[:, start:], axis=1).round()
        self.demand = np.diff(totals, axis=1, prepend=0)
        self.prices = np.array([item.lowest_price for item in items])
        self.lead_times = np.array([min((o.lead_time for o in i.offers), default=0) for i in items])
        first_seen = np.maximum(known_span(history)[0] + 1 - start, 0)
        self.is_known = ~np.isnan(whole[:, start:])
        self.counts = self.is_known & (np.arange(periods) >= first_seen + self.lead_times[:, None])
        self.labels = _labels(problem, range(start - length + 1, end - length + 1), length)
        self.money = _money_a_period(problem, items)


def most_periods(problem: Problem) -> int:
    """The longest back-test that the history allows."""
    known = _known_periods([item for item in problem.items if item.has_history])
    return max(0, known - FEWEST_PERIODS_BEFORE)


def _known_periods(items: list[Item]) -> int:
    """Up to the last one with any figure: a plan may start some time after its history ends."""
    if not items:
        return 0
    history = table_of([item.history for item in items], max(len(item.history) for item in items))
    return int(known_span(history)[1].max()) + 1


def _too_short(periods: int, known: int) -> Fault:
    needed, most = periods + FEWEST_PERIODS_BEFORE, known - FEWEST_PERIODS_BEFORE
    what = say(
        "A back-test of {periods} periods needs {needed} periods of {history}, and it has {known}.",
        periods=periods,
        needed=needed,
        history=say(HISTORY),
        known=known,
    )
    remedy = say("Add {needed} more.", needed=needed - known)
    if most > 0:
        remedy = say(
            "Add {needed} more, or replay {most} at most.", needed=needed - known, most=most
        )
    return Fault.error(HISTORY, "", what, remedy)


def _at_the_start(item: Item) -> Item:
    """Without what is known only today. Both policies buy at its prices, in any period."""
    first = min((offer.valid_from for offer in item.offers), default=1)
    offers = tuple(
        replace(
            offer,
            valid_from=1,
            valid_to=None,
            calendar=EVERY_PERIOD,
            capacity_left=(),
            useful_life=None,
        )
        for offer in item.offers
        if offer.valid_from == first
    )
    return replace(
        item,
        offers=offers,
        is_forecast=True,
        locks=(),
        later_demand=(),
        outlook=None,
        part_given=None,
    )


def _labels(problem: Problem, periods: range, length: int) -> tuple[str, ...]:
    """The periods count back from the plan's first, so the last before it is 0."""
    calendar = problem.calendar
    if not calendar.starts:
        return tuple(str(length + period) for period in periods)
    return tuple(
        map(Timeline.starting(calendar.starts[0], calendar.days_per_period).label, periods)
    )


def _money_a_period(problem: Problem, items: list[Item]) -> float | None:
    """The plan's, less the share of the items that are not replayed."""
    budgets: dict[str, list[PeriodBudget]] = defaultdict(list)
    for each in problem.period_budgets:
        budgets[each.fund].append(each)
    if problem.budget is not None:
        budgets = {"": [PeriodBudget(1, problem.periods, problem.budget)]}
    elif not all(item.fund in budgets for item in items):
        return None
    replayed, everything = (
        fsum(sum(item.demand) * item.lowest_price for item in some)
        for some in (items, problem.items)
    )
    money = fsum(
        fsum(each.amount for each in own) / sum(each.last - each.first + 1 for each in own)
        for own in budgets.values()
    )
    return money * (replayed / everything if everything else 1)
