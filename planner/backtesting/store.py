"""The store of a replay. Periods count from 0 here, and arrays have a row an item."""

import numpy as np

from planner.backtesting.past import Past
from planner.uncertainty.arrays import Floats

STARTING_MONTHS = 2


class Store:
    """It starts with two months of stock, and the usual use due until an order can arrive."""

    def __init__(self, past: Past) -> None:
        self.past, self.now = past, 0
        shape, periods = (len(past.items), past.periods), np.arange(past.periods)
        longest = max((o.lead_time for item in past.items for o in item.offers), default=0)
        self.lives = np.array([item.useful_life or np.inf for item in past.items])
        # By period of arrival, which gives the expiry too. The starting stock comes first.
        self.deliveries = np.zeros((shape[0], 1 + past.periods + longest))
        per_month = past.problem.calendar.periods_per_month
        self.deliveries[:, 0] = np.ceil(STARTING_MONTHS * per_month * past.usual)
        is_too_soon = (periods > 0) & (periods < past.lead_times[:, None])
        self.deliveries[:, 1 : 1 + past.periods] = np.ceil(past.usual)[:, None] * is_too_soon
        self.ordered, self.issued, self.closing = np.zeros((3, *shape))
        self.spent = 0.0
        self._holding = np.array([item.holding_cost for item in past.items])

    @property
    def last_usable(self) -> Floats:
        """For each column of `deliveries`."""
        arrivals = np.arange(self.deliveries.shape[1]) - 1
        return np.asarray(np.maximum(arrivals + self.lives[:, None] - 1, 0))

    @property
    def seen(self) -> Floats:
        """The history as the store knows it: what it issued, and not what was asked for."""
        issued = np.where(self.past.is_known, self.issued, np.nan)
        return np.hstack([self.past.before, issued[:, : self.now]])

    @property
    def money_left(self) -> float:
        assert self.past.money is not None
        return max(0.0, self.past.money * self.past.periods - self.spent)

    def order(self, items: list[int], quantities: Floats, lead_times: Floats, cost: float) -> None:
        arrivals = (1 + self.now + lead_times).astype(np.int64)
        np.add.at(self.deliveries, (np.array(items, np.int64), arrivals), quantities)
        np.add.at(self.ordered[:, self.now], items, quantities)
        self.spent += cost

    def serve(self) -> None:
        """Receive, issue the oldest first, write off, and go on to the next period."""
        shelf = self.deliveries[:, : self.now + 2]
        left = np.maximum(shelf.cumsum(axis=1) - self.past.demand[:, self.now, None], 0)
        self.issued[:, self.now] = shelf.sum(axis=1) - left[:, -1]
        shelf[:] = np.diff(left, axis=1, prepend=0) * (
            self.last_usable[:, : self.now + 2] > self.now
        )
        self.closing[:, self.now] = shelf.sum(axis=1)
        if self.past.problem.budget_includes_holding:
            self.spent += float(self._holding @ self.closing[:, self.now])
        self.now += 1
