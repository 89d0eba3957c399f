"""A quick lower bound on an item's pricing problem, for any number of units and periods.

Without packs, minimums, capacities and expiry, stock is a flow from each delivery to later demand.
The stock balance is dualised with the `worth` of a unit: the least at which one can be in store.
"""

import numpy as np

from planner.optimize.model.arrays import CLOSING, ISSUED, PAID, STORED, Floats, Ints
from planner.optimize.model.instance import Instance


def flow_bound(instance: Instance, items: Ints, rates: Floats, least: Floats) -> Floats:
    """`least` is what must be issued and kept, by item, kind and period."""
    committed, demand = instance.committed[items], instance.demand[items]
    short, holding, storing = rates[:, ISSUED], rates[:, CLOSING], rates[:, STORED]
    worth = _unit_prices(instance, items, rates) + storing
    # Until the first delivery a unit is worth the shortage that it saves, and no less than later.
    is_waiting = np.logical_and.accumulate(np.isinf(worth), axis=1)
    first = np.take_along_axis(worth, is_waiting.argmin(axis=1)[:, None], axis=1)
    worth = np.where(is_waiting, np.maximum(short, np.where(first < np.inf, first, 0)), worth)
    for t in range(1, instance.periods):
        worth[:, t] = np.minimum(worth[:, t], worth[:, t - 1] + holding[:, t - 1] + storing[:, t])

    issued = np.where(worth < short, demand, least[:, ISSUED])
    serving = short * (demand - issued) + worth * (issued - committed[:, ISSUED])
    keeping = holding + worth
    keeping[:, :-1] += (storing - worth)[:, 1:]
    extra = (least[:, CLOSING] - committed[:, CLOSING]).clip(0)
    sunk = (rates[:, CLOSING:] * committed[:, CLOSING:]).sum(axis=(1, 2))
    added = (serving + keeping * extra).sum(axis=1).clip(0)
    return np.where(instance.arrays.relaxes[items], (sunk + added) * (1 - 1e-12), 0)


def _unit_prices(instance: Instance, items: Ints, rates: Floats) -> Floats:
    """By item and period of arrival, with the order cost spread over the largest order."""
    arrays, place = instance.arrays, np.full(len(instance.everyone), -1)
    place[items] = np.arange(len(items))
    offers = np.flatnonzero(place[instance.item_of_offer] >= 0)
    owners, most = place[instance.item_of_offer[offers]], arrays.most[offers]
    placed = (np.arange(instance.periods) - arrays.lead[offers, None]).clip(0)
    fixed = arrays.order_cost[offers] / (most * arrays.pack[offers, None]).clip(1)
    charged = rates[owners[:, None], PAID, placed] * (arrays.price[offers] + fixed)
    prices = np.full((len(items), instance.periods), np.inf)
    np.minimum.at(prices, owners, np.where(most > 0, charged, np.inf))
    return prices
