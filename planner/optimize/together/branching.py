"""Branch and price, for when a few large items decide whether the limits hold.

A mix can take part of one such item's plan and part of another, which no real plan can match.
Each branch holds that item's stock in one period above or below what the mix has.
"""

from dataclasses import dataclass, field, replace
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from planner.optimize.arrays import STORED, Floats, Ints
from planner.optimize.goal import Goal
from planner.optimize.together.linear import Mix
from planner.optimize.together.rounding import rounded
from planner.optimize.together.search import relax
from planner.optimize.together.task import Task

_MOST_BRANCHES, _BRANCHES_TIMES_ITEMS = 300, 15_000


class Proven(NamedTuple):
    choice: Ints
    bound: float


@dataclass(frozen=True, order=True)
class _Branch:
    estimate: float
    bound: float = field(compare=False)
    goal: Goal = field(compare=False)
    duals: Floats = field(compare=False)


def branch(
    task: Task,
    known: Proven,
    duals: Floats,
    gap: float,
    *,
    proving: bool = False,
    target: float | None = None,
) -> Proven:
    """Search the most promising branch first, until within `gap`.

    Unless `proving`, it only looks for a better choice, briefly, and the bound stays as it is.
    With a `target`, it stops once that value is reached or out of reach.
    """
    clock, everyone, best = task.pricer.clock, task.catalogue.everyone, known.choice
    waiting = [_Branch(known.bound, known.bound, task.goal, duals)]
    ended: list[_Branch] = []
    branches = min(_MOST_BRANCHES, _BRANCHES_TIMES_ITEMS // len(everyone))
    for _ in range(branches if proving else branches // 8):
        value = task.value(best)
        if not waiting or waiting[0].estimate >= value * (1 - 0.8 * gap) or clock.should_stop():
            break
        if target is not None and not waiting[0].estimate <= target < value:
            break
        parent = heappop(waiting)
        part = replace(task, goal=parent.goal)
        relaxed = relax(part, part.menu.cheapest(parent.duals), gap / 2, parent.duals)
        best, bound = rounded(task, relaxed.mix, best), parent.bound
        if proving:
            clock.found(
                value, max(0.0, 1 - min(b.bound for b in (parent, *waiting, *ended)) / value)
            )
            least = task.pricer.bounded(part.goal, everyone, task.objective, relaxed.duals).least
            bound = max(bound, task.bound(least, relaxed.duals))
        node = _Branch(max(parent.estimate, relaxed.estimate), bound, part.goal, relaxed.duals)
        halves = _halves(part, relaxed.mix)
        for goal in halves:
            heappush(waiting, replace(node, goal=goal))
        if not halves:
            ended.append(node)
    return Proven(best, min(each.bound for each in waiting + ended))


def _halves(task: Task, mix: Mix) -> list[Goal]:
    """Split the item and period whose two plans differ most in what they take of the limits."""
    pool, goal = task.pool, task.goal
    first, second = pool.figures[mix.choice, STORED], pool.figures[mix.rival, STORED]
    stake = mix.rival_share * (np.abs(pool.use[mix.choice] - pool.use[mix.rival]) @ mix.duals)
    stake *= (first != second).any(axis=1)
    if not stake.any():
        return []
    item = int(np.argmax(stake))
    space = task.catalogue.rates(np.array([item]), 0.0, mix.duals)[0, STORED]
    difference = second[item] - first[item]
    t = int(np.argmax(np.abs(difference) * (space + 1e-3 * (space.max() or 1))))
    between = np.floor(first[item, t] + difference[t] * min(mix.rival_share[item], 0.5))
    below = replace(goal, most_stored=goal.most_stored.copy())
    above = replace(goal, least_stored=goal.least_stored.copy())
    below.most_stored[item, t], above.least_stored[item, t] = between, between + 1
    return [below, above]
