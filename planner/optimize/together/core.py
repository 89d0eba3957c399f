"""SCIP picks among the plans that the duals can hardly tell apart; the rest stay as they are."""

from collections import defaultdict
from math import inf

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.exact import scip
from planner.optimize.together.swaps import nearest
from planner.optimize.together.task import Task


def pick_core(
    task: Task, choice: Ints, duals: Floats, size: int, effort: scip.Effort
) -> Ints | None:
    pool, solver = task.pool, scip.new_solver()
    plans = nearest(task, choice, duals, size)
    replaced = choice[pool.owner[plans]]
    swaps = [solver.BoolVar("") for _ in plans]
    by_item = defaultdict(list)
    for item, swap in zip(pool.owner[plans].tolist(), swaps, strict=True):
        by_item[item].append(swap)
    for alternatives in by_item.values():
        solver.Add(solver.Sum(alternatives) <= 1)

    growth = solver.NumVar(0, inf, "")
    slack = (task.allowed + task.ceiling) / 2 - pool.total_use(choice)
    for row in task.rows:
        limit = solver.Constraint(-inf, float(slack[row]))
        limit.SetCoefficient(growth, -float(task.stretch[row]))
        changes = pool.use[plans, row] - pool.use[replaced, row]
        for at in np.flatnonzero(changes):
            limit.SetCoefficient(swaps[at], float(changes[at]))

    objective, value = solver.Objective(), task.menu.value_of
    objective.SetOffset(float(value[choice].sum()))
    objective.SetCoefficient(growth, 1)
    for swap, loss in zip(swaps, (value[plans] - value[replaced]).tolist(), strict=True):
        objective.SetCoefficient(swap, loss)
    if not scip.run(solver, effort, task.pricer.clock).solved:
        return None
    picked = choice.copy()
    taken = plans[[swap.solution_value() > 0.5 for swap in swaps]] if swaps else plans
    picked[pool.owner[taken]] = taken
    return picked if task.fits(picked) else None
