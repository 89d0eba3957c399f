"""The whole problem as one SCIP model, with no decomposition: the yardstick for the shortcuts."""

from typing import NamedTuple

import numpy as np

from planner.domain import Problem
from planner.optimize.mip.compact import FREE, solve_compact
from planner.optimize.model.clock import Clock
from planner.optimize.model.params import MipLimit
from planner.optimize.model.requirements import COST
from planner.optimize.stages.decomposition import Decomposition
from planner.optimize.stages.overruns import within
from planner.optimize.stages.unavoidable import solve_items_alone


class SingleModel(NamedTuple):
    """`cost` is None if SCIP found no plan, and `bound` infinite if there is none."""

    cost: float | None
    bound: float


def solve_as_one_model(
    problem: Problem, gap: float = 0.0, time_limit: float | None = None
) -> SingleModel:
    """It allows each item its unavoidable shortfalls, and does not ration."""
    clock, parts = Clock(time_limit), Decomposition.of(problem)
    task = parts.task(*within(parts, solve_items_alone(parts).required, parts.rows.stated), COST)
    free, unit = np.full(len(task.everyone), FREE), 10.0**parts.instance.units.money
    choice, bound = solve_compact(
        parts.pool, task.required, COST, task.capacity, free, MipLimit(gap), clock
    )
    if choice is None or not task.fits(choice):
        return SingleModel(None, bound * unit)
    return SingleModel(task.value(choice) * unit, bound * unit)
