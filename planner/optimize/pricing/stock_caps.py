"""How far ahead it can pay to buy, at given prices. The programme's time grows with that.

These are estimates: they steer the search, and no bound rests on them.
"""

import numpy as np

from planner.optimize.model.arrays import (
    CLOSING,
    FLOORS,
    ISSUED,
    PAID,
    PENALTIES,
    STORED,
    Floats,
    Ints,
)
from planner.optimize.model.instance import StackedItems

_UNUSED_PART = 0.5  # of the smallest order, which rounding up adds to a period's need


def stock_worth_holding(arrays: StackedItems, items: Ints, terms: Floats) -> Floats:
    """By item and period: the most in store, if nothing is held that is cheaper to buy later."""
    counts, periods = np.diff(arrays.first_offer)[items], arrays.demand.shape[1]
    # By rank of offer, period and item: NumPy is slow along an axis as short as the others.
    ranks = np.arange(counts.max(initial=0))[:, None]
    offers = np.where(ranks < counts, arrays.first_offer[items] + ranks, 0)
    price, pack = arrays.price[offers].transpose(0, 2, 1), arrays.pack[offers][:, None]
    on_offer = arrays.most[offers].transpose(0, 2, 1) * pack * (ranks < counts)[:, None]
    placed = (np.arange(periods)[:, None] - arrays.lead[offers][:, None]).clip(0)
    rate = terms[np.arange(len(items)), PAID, placed]

    wanted, worth = _wanted(arrays, items, terms)
    supply = np.minimum(wanted, on_offer)
    fixed = (
        arrays.order_cost[offers].transpose(0, 2, 1)
        + _UNUSED_PART * price * pack * arrays.fewest[offers][:, None]
    )
    # Less the cost of keeping a unit from the start, prices of different periods can be compared.
    keeping = (terms[:, CLOSING] + terms[:, STORED]).T
    kept = keeping.cumsum(axis=0) - keeping
    later = rate * (price + fixed / supply.clip(1)) - kept
    at_best = np.where(on_offer > 0, rate * price - kept, np.inf).min(axis=0, initial=np.inf)
    so_far, worth = np.minimum.accumulate(at_best), worth - kept

    extra = (arrays.uncovered[items] + arrays.margin[items, None]).T.astype(np.float64)
    for t in range(periods - 1):
        ahead = slice(t + 1, None)
        left = wanted[ahead] - (supply[:, ahead] * (later[:, ahead] < so_far[t])).sum(axis=0)
        extra[t] += (left.clip(0) * (worth[ahead] >= so_far[t])).sum(axis=0)
    return np.where(np.isfinite(so_far.T), arrays.committed[items, STORED] + extra.T, np.inf)


def _wanted(arrays: StackedItems, items: Ints, terms: Floats) -> tuple[Floats, Floats]:
    """By period and item: the units that there is a use for, and the most that one is worth."""
    short, penalty = terms[:, ISSUED], terms[:, PENALTIES + ISSUED]
    floors = terms[:, FLOORS + ISSUED]
    floors = np.where(floors > 0, np.maximum(floors, arrays.least_issue[items]), 0)
    to_floor = (floors - arrays.committed[items, ISSUED]).clip(0)
    units = np.minimum(arrays.uncovered[items], np.where(short > 0, np.inf, to_floor))
    return units.T.copy(), np.where(penalty < 0, np.inf, short + penalty).T.copy()
