"""Between plans of equal cost, the one that serves more is taken."""

from dataclasses import replace

import numpy as np

from planner.optimize.arrays import CLOSING, ISSUED, STORED, Ints
from planner.optimize.goal import COST, Goal
from planner.optimize.space import caps_above
from planner.optimize.together.task import Task

_TIE_BREAK = 1e-9  # of the lowest price in the store, for each unit short


def serving_more(task: Task, choice: Ints) -> Ints:
    """Each item keeps the floors that it meets, and may take what the limits have left."""
    catalogue, pool, choice = task.catalogue, task.pool, choice.copy()
    figures, slack = pool.figures[choice], task.ceiling - pool.total_use(choice)
    can_arrive = np.zeros_like(catalogue.demand, np.bool_)
    owners = np.repeat(catalogue.everyone, np.diff(catalogue.shelves.first_offer))
    np.logical_or.at(can_arrive, owners, catalogue.shelves.most > 0)
    could_serve = (figures[:, ISSUED] < catalogue.demand) & (can_arrive | (figures[:, CLOSING] > 0))
    items = np.flatnonzero(could_serve.any(axis=1))
    if not len(items) or task.pricer.clock.should_stop():
        return choice
    room = caps_above(catalogue, catalogue.everyone, figures[:, STORED], slack)
    goal = Goal.of(np.minimum(catalogue.floors, figures[:, :STORED]))
    goal = replace(goal, most_stored=np.minimum(task.goal.most_stored, room))
    prices = catalogue.price[catalogue.price > 0]
    objective = replace(COST, short=_TIE_BREAK * prices.min(initial=1.0))
    plans = task.pricer.price(items, goal, objective, np.zeros_like(slack)).plans
    now = choice[items]
    is_better = pool.admitted(goal, plans) & (pool.cost[plans] <= pool.cost[now] * (1 + 1e-13))
    is_better &= pool.figures[plans, ISSUED].sum(axis=1) > pool.figures[now, ISSUED].sum(axis=1)
    for item, plan in zip(items[is_better], plans[is_better], strict=True):
        if ((change := pool.use[plan] - pool.use[choice[item]]) <= slack).all():
            choice[item], slack = plan, slack - change
    return choice
