"""The rule to beat: order up to (lead time + 1 + buffer) × the recent average use."""

from dataclasses import dataclass

import numpy as np

from planner.backtesting.past import Past
from planner.backtesting.store import Store
from planner.domain import Offer, Ved
from planner.uncertainty.arrays import mean_of_known
from planner.uncertainty.buffers import usual_offer

AVERAGED_PERIODS = (3, 6, 12)
_LEAST_BUFFER, _MOST_BUFFER_MONTHS, _BISECTIONS = -1.0, 24, 14
_NO_OFFER = Offer("", 0.0, capacity=0)


@dataclass(frozen=True, slots=True)
class MinMax:
    """Both are in periods."""

    averaged: int
    buffer: float


def best_min_max(planned: Store) -> tuple[MinMax, Store]:
    """Of those that hold the same value of stock as the plan, the one that runs out least."""
    buyer = _Buyer(planned.past, planned.now)
    held, tried = _value_held(planned), []
    for averaged in AVERAGED_PERIODS:
        low = _LEAST_BUFFER
        high = _MOST_BUFFER_MONTHS * planned.past.problem.calendar.periods_per_month
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            is_less = _value_held(buyer.replay(MinMax(averaged, middle))) < held
            low, high = (middle, high) if is_less else (low, middle)
        rule = MinMax(averaged, high)
        tried.append((rule, buyer.replay(rule)))
    return min(tried, key=lambda pair: _times_out(pair[1]))


def _value_held(store: Store) -> float:
    return float(store.past.prices @ (store.closing * store.past.counts).sum(axis=1))


def _times_out(store: Store) -> int:
    return int(((store.issued < store.past.demand) & store.past.counts)[:, : store.now].sum())


class _Buyer:
    def __init__(self, past: Past, periods: int) -> None:
        self._past, self._periods = past, periods
        offers = [usual_offer(item) or _NO_OFFER for item in past.items]
        terms = [
            (o.lead_time, o.pack_size, o.smallest_order, o.largest_order, o.price, o.order_cost)
            for o in offers
        ]
        self._terms = np.array(terms).T
        self._ranks = np.array([list(Ved).index(item.ved) for item in past.items])

    def replay(self, rule: MinMax) -> Store:
        store = Store(self._past)
        while store.now < self._periods:
            self._order(store, rule)
            store.serve()
        return store

    def _order(self, store: Store, rule: MinMax) -> None:
        lead_time, pack, smallest, largest, price, order_cost = self._terms
        average = mean_of_known(store.seen[:, -rule.averaged :])
        position = store.deliveries.sum(axis=1)
        need = (lead_time + 1 + rule.buffer) * average - position
        quantity = np.clip(np.ceil(need / pack) * pack, smallest, largest) * (need > 0)
        cost = quantity * price + order_cost * (quantity > 0)
        # Vital first, and within a class the item whose stock ends soonest.
        order = np.lexsort((position / average.clip(1e-9) - lead_time, self._ranks))
        if self._past.money is not None:
            order = order[cost[order].cumsum() <= self._past.money * (store.now + 1) - store.spent]
        store.order(order.tolist(), quantity[order], lead_time[order], float(cost[order].sum()))
