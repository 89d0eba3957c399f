"""Where the programme's plan for an item may not be the best, SCIP is asked."""

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.exact.scip import Effort
from planner.optimize.pricing import Priced
from planner.optimize.together.task import Task

_SEARCH_EFFORT = Effort(gap=1e-3, nodes=50)
_MOST_ITEMS = 80
_GRID_DOUBT = 0.002  # A plan from a coarse grid has no bound, but is seldom further off than this.


def true_bound(task: Task, duals: Floats, tolerated: float, effort: Effort) -> float:
    """The Lagrangian bound. SCIP takes the items most in doubt, until the rest is `tolerated`."""
    least = task.pricer.least(task.goal, task.catalogue.everyone, task.objective, duals)
    items = _most_in_doubt(task.menu.least(task.menu.priced(duals)) - least, tolerated)
    least[items] = np.maximum(
        least[items], _solve(task, task.menu.cheapest(duals)[items], duals, effort)
    )
    return task.bound(least, duals)


def second_opinion(task: Task, priced: Priced, duals: Floats, tolerated: float) -> bool:
    """Whether SCIP finds new plans for the items most in doubt, until the rest is `tolerated`."""
    if not task.menu.is_complete:
        return False
    known, owners = len(task.pool.columns), task.pool.owner[priced.plans]
    value = task.menu.least(task.menu.priced(duals))[owners]
    is_usable = np.isfinite(task.menu.value_of[priced.plans])
    # An item that follows a guide may do better with its shortfalls in other periods.
    is_guided = (task.goal.guide[owners] != task.goal.floors[owners]).any(axis=(1, 2))
    doubt = np.maximum(priced.doubt, is_guided * value)
    doubt = np.where(np.isfinite(doubt), doubt, _GRID_DOUBT * value)
    doubt = np.where(is_usable, np.minimum(doubt, value), value)
    # Starting from the programme's plan keeps the question the same, so its answer can be reused.
    _solve(
        task, priced.plans[_most_in_doubt(doubt, tolerated)[:_MOST_ITEMS]], duals, _SEARCH_EFFORT
    )
    return len(task.pool.columns) > known


def _most_in_doubt(doubt: Floats, tolerated: float) -> Ints:
    rising = np.argsort(doubt, kind="stable")
    return rising[np.cumsum(doubt[rising]) > tolerated][::-1]


def _solve(task: Task, known: Ints, duals: Floats, effort: Effort) -> Floats:
    """Adds the best plan for each of these plans' items, and gives a bound on its value."""
    pricer, goal, items = task.pricer, task.goal.unguided(), task.pool.owner[known]
    unit = pricer.unit(task.objective, duals)
    terms = pricer.terms(items, goal, task.objective.per(unit), duals / unit)
    plans, doubt = pricer.price_exactly(items, terms, goal.allowances[items], known, effort)
    value = task.pool.value(task.objective, plans) + task.pool.use[plans] @ duals
    return np.asarray(value - unit * doubt)
