"""Column generation: the master prices the rows, and the items are solved at those prices."""

from functools import partial
from typing import NamedTuple

import numpy as np

from planner.optimize.master.restricted import Master, Solution
from planner.optimize.master.task import Task
from planner.optimize.model.arrays import Floats, Ints

MOST_ROUNDS, _MOST_STEPS, _LATE_STEPS = 25, 60, 10
_SHARE_OF_GAP = 0.03
_NOTHING_MISSED = 1e-9


class Relaxation(NamedTuple):
    """`estimate` is the highest Lagrangian value seen, at `duals`: a bound if pricing is exact."""

    solution: Solution
    duals: Floats
    estimate: float


def relax(task: Task, start: Ints, gap: float, duals: Floats | None = None) -> Relaxation:
    """The best mix of columns, to well within `gap`. The search begins at the `duals`."""
    master, clock = Master.for_pricing(task, start), task.run.clock
    best, estimate = np.zeros_like(task.allowed) if duals is None else duals, -np.inf
    solution = remix(task, master, best, gap / 16)
    for _ in range(MOST_ROUNDS):
        if task.objective.soft is not None and solution.value <= _NOTHING_MISSED:
            return Relaxation(solution, np.zeros_like(best), 0.0)
        if clock.should_stop():
            break
        known, duals = len(task.pool.columns), solution.duals
        task.price(_concerned(task, duals), duals)
        if (lagrangian := task.lagrangian(duals)) > estimate:
            best, estimate = duals, lagrangian
        if len(task.pool.columns) == known:
            break
        solution = remix(task, master, duals, gap / 16, max(0.0, estimate))
        clock.tick()
        if solution.value - estimate <= gap / 4 * abs(solution.value):
            break
    return Relaxation(solution, best, estimate)


def remix(
    task: Task, master: Master, duals: Floats, precision: float, estimate: float = np.inf
) -> Solution:
    """Solve the master after pricing at these duals. It will not get below the `estimate`."""
    master.offer(task.candidates.cheapest(duals))
    steps = _LATE_STEPS if task.run.clock.cut_short else _MOST_STEPS
    return master.solve(steps, partial(_tolerated, precision, estimate)) or master.latest


def _tolerated(precision: float, estimate: float, value: float) -> float:
    """While many columns are still missing, the best mix of the others need not be exact."""
    return max(precision * abs(value), _SHARE_OF_GAP * (value - estimate))


def _concerned(task: Task, duals: Floats) -> Ints:
    """While the rows are free, only an item with soft floors can gain by a new column."""
    objective = task.objective
    if objective.soft is None or objective.cost or objective.spend or duals.any():
        return task.everyone
    return np.flatnonzero(objective.soft.weights.any(axis=(1, 2)))
