"""What is left for a level that cannot be met in full: the least shortfall ÷ floor, early first."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.exact.scip import Effort
from planner.optimize.goal import NOTHING, Goal, Objective, Wishes
from planner.optimize.pricing import Pricer
from planner.optimize.rationing.top_up import TopUp
from planner.optimize.together.search import Found, minimise, thrifty
from planner.optimize.together.swaps import improve
from planner.optimize.together.task import Task
from planner.optimize.together.whole import finish

_COST_GAP, _WISH_GAP = 0.002, 0.02
_TINY_EFFORT = Effort(nodes=500)


class Share(NamedTuple):
    """The floors that are kept so far, and a choice that keeps them within the limits."""

    kept: Goal
    choice: Ints


def best_effort(task: Task, start: Ints, only: Ints | None = None) -> Found:
    """A good choice, which need not be proven the best."""
    if task.pricer.clock.should_stop():
        no_duals = np.zeros_like(task.allowed)
        return Found(improve(task, start, no_duals), no_duals, -np.inf)
    gap = _WISH_GAP if task.objective.wishes else _COST_GAP
    found = minimise(task, start, gap, only=None if task.catalogue.is_small else only)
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
    task = Task(pricer, share.kept, allowed, Objective(wishes=wishes))
    found = best_effort(task, share.choice, only=items)

    met = np.minimum(floors, pool.figures[found.choice[items], kind])
    kept = share.kept.with_floors(items, kind, np.maximum(share.kept.floors[items, kind], met))
    lean = Task(pricer, kept, allowed, Objective(spend=1.0))
    duals = thrifty(replace(lean, objective=NOTHING), found.duals)
    top_up = TopUp(lean, improve(lean, found.choice, found.duals), duals, kind)
    for period in periods.tolist():
        top_up.raise_floors(items, period, floors[:, period])
    return Share(top_up.kept, top_up.choice)
