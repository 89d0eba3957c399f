"""Whether it is money or space that keeps an item from its floor."""

import numpy as np

from planner.optimize.arrays import STORED, Bools, Ints
from planner.optimize.together.task import Task


def for_want_of_money(task: Task, choice: Ints, items: Ints, kind: int) -> Bools:
    """By item and period: the money left would not buy what is missing, or space is no object.

    Ask before a lower level spends what this one could not use.
    """
    catalogue, pool = task.catalogue, task.pool
    slack = task.ceiling - pool.total_use(choice)
    money = np.where(catalogue.covers > 0, slack[catalogue.is_budget, None], np.inf).min(axis=0)
    space = slack[~catalogue.is_budget].reshape(-1, catalogue.problem.periods)
    missing = np.maximum(catalogue.floors[items, kind] - pool.figures[choice[items], kind], 0)
    lacks_money = np.ones(missing.shape, np.bool_)
    for at in np.flatnonzero(missing.any(axis=1)):
        index = items[at]
        item, volume = catalogue.problem.items[index], catalogue.volume_in[index]
        room = (space[volume > 0] / item.volume).min(axis=0, initial=np.inf)
        room = np.minimum(room, task.goal.most_stored[index] - pool.figures[choice[index], STORED])
        is_affordable = np.zeros(len(money), np.bool_)
        is_cramped = np.zeros(len(money), np.bool_)
        for offer in item.offers:
            lead = min(offer.lead_time, len(money))
            units = (
                np.ceil(np.maximum(missing[at], offer.minimum) / offer.pack_size) * offer.pack_size
            )
            price = units * offer.price + offer.order_cost
            is_affordable[lead:] |= price[lead:] <= money[: len(money) - lead]
            is_cramped |= units > room.min()
        lacks_money[at] = ~is_affordable | ~is_cramped
    return lacks_money & bool(np.isfinite(money).any())
