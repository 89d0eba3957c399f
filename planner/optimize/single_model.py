"""The whole problem as one SCIP model, with no decomposition: the yardstick for the shortcuts."""

from typing import NamedTuple

from planner.domain import Problem, whole_run
from planner.optimize.cache import SolveCache
from planner.optimize.catalogue import Catalogue
from planner.optimize.clock import Clock
from planner.optimize.exact.scip import Effort
from planner.optimize.goal import COST
from planner.optimize.overruns import within
from planner.optimize.pricing import Pricer
from planner.optimize.together.task import Task
from planner.optimize.together.whole import nobody_settled, solve_model
from planner.optimize.unavoidable import solve_items_alone


class SingleModel(NamedTuple):
    """`cost` is None if SCIP found no plan, and `bound` infinite if there is none."""

    cost: float | None
    bound: float


def solve_as_one_model(
    problem: Problem, gap: float = 0.0, time_limit: float | None = None
) -> SingleModel:
    """It allows each item its unavoidable shortfalls, and does not ration."""
    pricer = Pricer(Catalogue(whole_run(problem), SolveCache()), Clock(time_limit))
    goal, allowed = within(pricer, solve_items_alone(pricer).goal, pricer.catalogue.stated)
    task = Task(pricer, goal, allowed, COST)
    choice, bound = solve_model(task, task.rows, nobody_settled(task), None, None, Effort(gap))
    return SingleModel(
        task.value(choice) if choice is not None and task.fits(choice) else None, bound
    )
