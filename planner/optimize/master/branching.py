"""Branch and price, for when a few large items decide whether the limits hold.

The master can take part of one such item's column and part of another, which no plan can match.
Each branch holds that item's stock in one period above or below what the master has.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from heapq import heappop, heappush

import numpy as np

from planner.optimize.master.generation import relax
from planner.optimize.master.restricted import Solution
from planner.optimize.master.task import Task
from planner.optimize.model.arrays import STORED, Floats, Ints
from planner.optimize.model.params import Effort, Part
from planner.optimize.model.requirements import Requirements


@dataclass(frozen=True, order=True)
class _Node:
    estimate: float
    bound: float = field(compare=False)
    required: Requirements = field(compare=False)
    duals: Floats = field(compare=False)


def branch(
    task: Task,
    best: Ints,
    bound: float,
    duals: Floats,
    gap: float,
    effort: Effort,
    rounding: Callable[[Task, Solution, Ints], Ints | None],
) -> tuple[Ints, float]:
    """A better choice and bound. The most promising node comes first, until within `gap`."""
    clock, waiting = task.run.clock, [_Node(bound, bound, task.required, duals)]
    leaves: list[_Node] = []
    is_proving = Part.BOUND in effort.steps
    for _ in range(effort.branches):
        value = task.value(best)
        if not waiting or waiting[0].estimate >= value * (1 - 0.8 * gap) or clock.should_stop():
            break
        if is_proving:
            task.report(best, min(node.bound for node in waiting + leaves))
        parent = heappop(waiting)
        part = replace(task, required=parent.required)
        start = part.candidates.cheapest(parent.duals)
        solution, duals, estimate = relax(part, start, gap / 2, parent.duals)
        best = task.better(best, rounding(task, solution, best))
        bound = parent.bound
        if is_proving:
            least = task.pricer.bound(task.everyone, part.required, task.objective, duals)[1]
            bound = max(bound, task.bound(least, duals))
        node = _Node(max(parent.estimate, estimate), bound, part.required, duals)
        halves = _halves(part, solution)
        for required in halves:
            heappush(waiting, replace(node, required=required))
        if not halves:
            leaves.append(node)
    return best, min(node.bound for node in waiting + leaves)


def _halves(task: Task, solution: Solution) -> list[Requirements]:
    """Split the item and period whose two columns differ most in what they take of the rows."""
    pool, required, choice, rival = task.pool, task.required, solution.choice, solution.rival
    first, second = pool.figures[choice, STORED], pool.figures[rival, STORED]
    worth = task.worth(solution.duals)
    stake = solution.rival_weight * (np.abs(pool.use[choice] - pool.use[rival]) @ worth)
    stake *= (first != second).any(axis=1)
    if not stake.any():
        return []
    item = int(np.argmax(stake))
    space = pool.rows.rates(np.array([item]), worth)[0, STORED]
    difference = second[item] - first[item]
    t = int(np.argmax(np.abs(difference) * (space + 1e-3 * (space.max() or 1))))
    between = np.floor(first[item, t] + difference[t] * min(solution.rival_weight[item], 0.5))
    below = replace(required, most_stored=required.most_stored.copy())
    above = replace(required, least_stored=required.least_stored.copy())
    below.most_stored[item, t], above.least_stored[item, t] = between, between + 1
    return [below, above]
