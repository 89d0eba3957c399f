"""Whether it is money or space that keeps an item from its floor."""

import numpy as np

from planner.optimize.arrays import STORED, Bools, Floats, Ints
from planner.optimize.space import units_that_fit
from planner.optimize.together.task import Task


def for_want_of_money(task: Task, choice: Ints, items: Ints, kind: int) -> Bools:
    """By item and period: the money left would not buy what is missing, or space is no object.

    Ask before a lower level spends what this one could not use.
    """
    catalogue, pool = task.catalogue, task.pool
    slack = task.ceiling - pool.total_use(choice)
    money = catalogue.money_by_period(slack)
    missing = np.maximum(catalogue.floors[items, kind] - pool.figures[choice[items], kind], 0)

    shelves, place = catalogue.shelves, np.full(len(choice), -1)
    place[items] = np.arange(len(items))
    owners = np.repeat(place, np.diff(shelves.first_offer))
    offers, owners = np.flatnonzero(owners >= 0), owners[owners >= 0]
    pack = shelves.pack[offers, None]
    units = pack * np.maximum(np.ceil(missing[owners] / pack), shelves.fewest[offers, None])
    price = units * shelves.price[offers, None] + shelves.order_cost[offers, None]
    placed = np.arange(len(money)) - shelves.lead[offers, None]

    is_affordable, is_cramped = np.zeros((2, *missing.shape), np.bool_)
    np.logical_or.at(is_affordable, owners, (placed >= 0) & (price <= money[placed.clip(0)]))
    np.logical_or.at(is_cramped, owners, units > _room(task, choice, items, slack)[owners, None])
    lacks_money = ~is_affordable | ~is_cramped | ~missing.any(axis=1, keepdims=True)
    return np.asarray(lacks_money & np.isfinite(money).any())


def _room(task: Task, choice: Ints, items: Ints, slack: Floats) -> Floats:
    """How many more units of each item would fit in every period."""
    own = task.goal.most_stored[items] - task.pool.figures[choice[items], STORED]
    return np.asarray(np.minimum(units_that_fit(task.catalogue, items, slack), own).min(axis=1))
