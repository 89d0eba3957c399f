"""What is left for a level that cannot be met in full: the least shortfall ÷ floor, early first."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.catalogue import BUDGET_ROW
from planner.optimize.exact.scip import Effort
from planner.optimize.goal import NOTHING, Goal, Objective, Wishes
from planner.optimize.pricing import Pricer
from planner.optimize.rationing.blame import smallest_order
from planner.optimize.together.search import Found, minimise, thrifty
from planner.optimize.together.swaps import improve
from planner.optimize.together.task import Task
from planner.optimize.together.whole import finish

_GAP = 2e-3
_TINY_EFFORT = Effort(nodes=500)


class Share(NamedTuple):
    """The floors that are kept so far, and a choice that keeps them within the limits."""

    kept: Goal
    choice: Ints


def best_effort(task: Task, start: Ints) -> Found:
    """A good choice, which need not be proven the best."""
    if task.pricer.clock.should_stop():
        no_duals = np.zeros_like(task.allowed)
        return Found(improve(task, start, no_duals), no_duals, -np.inf)
    found = minimise(task, start, _GAP)
    if task.catalogue.is_tiny and task.value(found.choice) > found.estimate + 1e-9:
        exact = finish(task, found.choice, found.duals, _TINY_EFFORT).choice
        return replace(found, choice=task.better(found.choice, exact))
    return found


def share_out(
    pricer: Pricer, allowed: Floats, share: Share, items: Ints, kind: int, floors: Floats
) -> Share:
    """Meet as much as possible of these floors, which lie in periods that have none kept yet."""
    catalogue, pool = pricer.catalogue, pricer.pool
    periods = np.flatnonzero(floors.any(axis=0))
    if not len(periods):
        return share
    wishes = Wishes(np.zeros_like(catalogue.floors), np.zeros_like(catalogue.floors))
    wishes.floors[items, kind] = floors
    urgency = np.maximum(np.arange(floors.shape[1]) - periods[0] + 1.0, 1) ** -3
    wishes.weights[items, kind] = (floors > 0) * urgency / catalogue.floors[items, kind].clip(1)
    found = best_effort(Task(pricer, share.kept, allowed, Objective(wishes=wishes)), share.choice)

    met = np.minimum(floors, pool.figures[found.choice[items], kind])
    kept = share.kept.with_floors(items, kind, np.maximum(share.kept.floors[items, kind], met))
    lean = Task(pricer, kept, allowed, Objective(spend=1.0))
    share = Share(kept, improve(lean, found.choice, found.duals))
    duals = thrifty(replace(lean, objective=NOTHING), found.duals)
    for period in periods.tolist():
        share = _top_up(
            replace(lean, goal=share.kept), share, duals, items, kind, period, floors[:, period]
        )
    return share


def _top_up(
    task: Task, share: Share, duals: Floats, items: Ints, kind: int, period: int, floors: Floats
) -> Share:
    """Spend the remainder on part of a floor, or a lower level would get it."""
    pricer, pool = task.pricer, task.pool
    kept, choice = share.kept, share.choice.copy()
    slack = task.ceiling - pool.total_use(choice)
    have = kept.floors[items, kind, period]
    hopeful = (have < floors) & (smallest_order(task.catalogue, items).cost <= slack[BUDGET_ROW])
    items, floors, have = items[hopeful], floors[hopeful], have[hopeful]
    if not len(items) or pricer.clock.should_stop():
        return share

    def raised(some: Ints, units: Floats) -> Goal:
        higher = kept.floors[some, kind]
        higher[:, period] = units
        return kept.with_floors(some, kind, higher)

    def plans_for(some: Ints, units: Floats) -> Ints:
        """Each item's plan for that many units; its present one if that does not fit."""
        goal = raised(some, units)
        plans = pricer.price(some, goal, NOTHING, duals).plans
        fitting = (pool.use[plans] - pool.use[choice[some]] <= slack).all(axis=1)
        return np.where(fitting & pool.admitted(goal, plans), plans, choice[some])

    steps = plans_for(items, have + 1)
    change = pool.use[steps] - pool.use[choice[items]]
    gain = np.minimum(floors, pool.figures[steps, kind, period]) - have
    for at in np.argsort(change @ duals * floors / gain.clip(1), kind="stable"):
        if gain[at] <= 0 or (change[at] > slack).any() or pricer.clock.should_stop():
            continue
        item, best = items[at : at + 1], steps[at]
        possible, impossible = have[at] + gain[at], floors[at] + 1
        units = floors[at]
        while impossible - possible > 1:
            plan = plans_for(item, np.array([units]))[0]
            if pool.figures[plan, kind, period] >= units:
                possible, best = units, plan
            else:
                impossible = units
            units = (possible + impossible) // 2
        slack -= pool.use[best] - pool.use[choice[item[0]]]
        choice[item], kept = best, raised(item, np.array([possible]))
    return Share(kept, choice)
