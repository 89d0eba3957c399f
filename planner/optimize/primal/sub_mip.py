"""The sub-MIP: SCIP picks among the columns of least reduced cost, and the other items stay."""

from collections import defaultdict
from math import inf

import numpy as np

from planner.optimize.master.task import Task
from planner.optimize.mip import scip
from planner.optimize.model.arrays import Floats, Ints
from planner.optimize.model.params import MipLimit
from planner.optimize.primal.swaps import nearest

_COLUMNS, _NODES = 150, 200


def by_sub_mip(task: Task, choice: Ints, duals: Floats, gap: float) -> Ints | None:
    pool, solver = task.pool, scip.new_solver()
    columns = nearest(task, choice, duals, _COLUMNS)
    replaced = choice[pool.owner[columns]]
    swaps = [solver.BoolVar("") for _ in columns]
    by_item = defaultdict(list)
    for item, swap in zip(pool.owner[columns].tolist(), swaps, strict=True):
        by_item[item].append(swap)
    for alternatives in by_item.values():
        solver.Add(solver.Sum(alternatives) <= 1)

    slack = task.capacity - pool.total_use(choice)
    for row in task.limited:
        limit = solver.Constraint(-inf, float(slack[row]))
        changes = pool.use[columns, row] - pool.use[replaced, row]
        for at in np.flatnonzero(changes):
            limit.SetCoefficient(swaps[at], float(changes[at]))

    objective, value = solver.Objective(), task.candidates.value_of
    objective.SetOffset(float(value[choice].sum()))
    for swap, loss in zip(swaps, (value[columns] - value[replaced]).tolist(), strict=True):
        objective.SetCoefficient(swap, loss)
    if not scip.run(solver, MipLimit(gap, _NODES), task.run.clock).solved:
        return None
    picked = choice.copy()
    taken = columns[[swap.solution_value() > 0.5 for swap in swaps]] if swaps else columns
    picked[pool.owner[taken]] = taken
    return picked
