"""Whether it is money or space that keeps an item from its floor."""

import numpy as np

from planner.optimize.master.task import Task
from planner.optimize.model.arrays import STORED, Bools, Floats, Ints
from planner.optimize.model.space import units_that_fit


def for_want_of_money(task: Task, choice: Ints, items: Ints, kind: int) -> Bools:
    """By item and period: the money left would not buy what is missing, or space is no object.

    Ask before a lower level spends what this one could not use.
    """
    instance, pool = task.pool.instance, task.pool
    slack = task.ceiling - pool.total_use(choice)
    money = pool.rows.money_by_period(items, slack)
    missing = np.maximum(instance.floors[items, kind] - pool.figures[choice[items], kind], 0)

    arrays, place = instance.arrays, np.full(len(choice), -1)
    place[items] = np.arange(len(items))
    owners = place[instance.item_of_offer]
    offers, owners = np.flatnonzero(owners >= 0), owners[owners >= 0]
    pack = arrays.pack[offers, None]
    units = pack * np.maximum(np.ceil(missing[owners] / pack), arrays.fewest[offers, None])
    price = units * arrays.price[offers] + arrays.order_cost[offers]
    placed = np.arange(instance.periods) - arrays.lead[offers, None]

    is_affordable, is_cramped = np.zeros((2, *missing.shape), np.bool_)
    left = money[owners[:, None], placed.clip(0)]
    np.logical_or.at(is_affordable, owners, (placed >= 0) & (price <= left))
    np.logical_or.at(is_cramped, owners, units > _room(task, choice, items, slack)[owners, None])
    lacks_money = ~is_affordable | ~is_cramped | ~missing.any(axis=1, keepdims=True)
    return np.asarray(lacks_money & np.isfinite(money).any(axis=1, keepdims=True))


def _room(task: Task, choice: Ints, items: Ints, slack: Floats) -> Floats:
    """How many more units of each item would fit in every period."""
    own = task.required.most_stored[items] - task.pool.figures[choice[items], STORED]
    return np.asarray(np.minimum(units_that_fit(task.pool, items, slack), own).min(axis=1))
