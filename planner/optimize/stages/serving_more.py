"""Between plans of equal cost, the one that serves more is taken."""

from dataclasses import replace

import numpy as np

from planner.optimize.master.task import Task
from planner.optimize.model.arrays import CLOSING, ISSUED, STORED, Ints
from planner.optimize.model.requirements import COST, Requirements
from planner.optimize.model.space import caps_above

_TIE_BREAK = 1e-9  # of the lowest price in the store, for each unit short


def serving_more(task: Task, choice: Ints) -> Ints:
    """Each item keeps the floors that it meets, and may take what the limits have left."""
    instance, pool, choice = task.pool.instance, task.pool, choice.copy()
    figures, slack = pool.figures[choice], task.ceiling - pool.total_use(choice)
    can_arrive = instance.can_arrive
    could_serve = (figures[:, ISSUED] < instance.demand) & (can_arrive | (figures[:, CLOSING] > 0))
    items = np.flatnonzero(could_serve.any(axis=1))
    if not len(items) or task.run.clock.should_stop():
        return choice
    room = caps_above(pool, instance.everyone, figures[:, STORED], slack)
    required = Requirements.of(np.minimum(instance.floors, figures[:, :STORED]))
    required = replace(required, most_stored=np.minimum(task.required.most_stored, room))
    prices = instance.price[instance.price > 0]
    objective = replace(COST, short=_TIE_BREAK * prices.min(initial=1.0))
    columns = task.pricer.price(items, required, objective, np.zeros_like(slack)).columns
    now = choice[items]
    is_better = pool.admitted(required, columns) & (
        pool.cost[columns] <= pool.cost[now] * (1 + 1e-13)
    )
    is_better &= pool.figures[columns, ISSUED].sum(axis=1) > pool.figures[now, ISSUED].sum(axis=1)
    for item, column in zip(items[is_better], columns[is_better], strict=True):
        if ((change := pool.use[column] - pool.use[choice[item]]) <= slack).all():
            choice[item], slack = column, slack - change
    return choice
