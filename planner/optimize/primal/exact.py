"""The compact MIP, kept small. A row joins it only once it binds.

An item stays out if one column is its best for the objective and for each of those rows at once.
"""

from math import inf

import numpy as np

from planner.optimize.master.task import Task
from planner.optimize.mip.compact import FREE, solve_compact
from planner.optimize.model.arrays import Bools, Floats, Ints
from planner.optimize.model.params import MipLimit
from planner.optimize.model.requirements import NOTHING


def solve_exactly(
    task: Task, start: Ints | None, duals: Floats, limit: MipLimit
) -> tuple[Ints | None, float]:
    """The best choice that SCIP finds to fit, and a bound. The `duals` tell which rows bind."""
    binding = np.isfinite(task.allowed) & ((duals > 0) | (task.stretch > 0))
    while True:
        fixed = _ideal_columns(task, binding)
        choice: Ints | None = fixed
        if (fixed == FREE).any():
            asked = (task.required, task.objective, np.where(binding, task.capacity, inf))
            choice, bound = solve_compact(task.pool, *asked, fixed, limit, task.run.clock, start)
        else:
            bound = task.value(fixed)
        if choice is None or task.fits(choice):
            return choice, bound
        exceeded = (task.pool.total_use(choice) > task.ceiling) & ~binding
        if not exceeded.any():
            return None, bound
        binding |= exceeded


def _ideal_columns(task: Task, binding: Bools) -> Ints:
    rows = np.flatnonzero(binding)
    aims = [(NOTHING, task.pool.rows.unit_dual(row)) for row in rows.tolist()]
    least = [
        task.pricer.bound(task.everyone, task.required, *aim)[1]
        for aim in ((task.objective, np.zeros_like(task.allowed)), *aims)
    ]
    candidates = task.candidates
    own = np.column_stack([candidates.value, candidates.use[:, rows]])
    is_ideal = (own <= np.column_stack(least)[candidates.owner] * (1 + 1e-13)).all(axis=1)
    # Of several, take the one that leaves the most of the other rows.
    places = np.flatnonzero(is_ideal)
    places = places[np.argsort(-(candidates.use[places] / task.scale).sum(axis=1), kind="stable")]
    fixed = np.full(len(task.everyone), FREE)
    fixed[candidates.owner[places]] = candidates.numbers[places]
    return fixed
