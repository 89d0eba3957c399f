"""Where the programme's plan for an item may not be the best, SCIP is asked."""

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.asking import Priced
from planner.optimize.exact.scip import Effort
from planner.optimize.together.task import Task

_SEARCH_EFFORT = Effort(gap=1e-3, nodes=50)
_MOST_ITEMS, _BATCH = 80, 10
_GUIDE_DOUBT = 0.5
_PROOF_WORK = 200 * 12**2  # items × periods², unless the user asked for the gap
_GRID_DOUBT = 0.002  # A plan from a coarse grid has no bound, but is seldom further off than this.


def true_bound(
    task: Task, duals: Floats, tolerated: float, effort: Effort, is_asked_for: bool
) -> float:
    """The Lagrangian bound. SCIP takes the items most in doubt, until the rest is `tolerated`."""
    catalogue = task.catalogue
    plans, least = task.pricer.bounded(task.goal, catalogue.everyone, task.objective, duals)
    items = _most_in_doubt(task.menu.least(task.menu.priced(duals)) - least, tolerated)
    if not is_asked_for:
        items = items[: _PROOF_WORK // catalogue.problem.periods**2 + 1]
    least[items] = np.maximum(least[items], _solve(task, plans[items], duals, effort))
    return task.bound(least, duals)


def second_opinion(task: Task, priced: Priced, duals: Floats, tolerated: float) -> bool:
    """Whether SCIP finds better plans for the items most in doubt, until the rest is `tolerated`.

    Much doubt is only a weak bound, so it stops once a batch of items gains next to nothing.
    """
    owners = task.pool.owner[priced.plans]

    def values() -> Floats:
        return task.menu.least(task.menu.priced(duals))[owners]

    value = first = values()
    # An item that follows a guide may do better with its shortfalls in other periods.
    is_guided = (task.goal.guide[owners] != task.goal.floors[owners]).any(axis=(1, 2))
    doubt = np.maximum(priced.doubt, is_guided * value * _GUIDE_DOUBT)
    doubt = np.where(np.isfinite(doubt), np.minimum(doubt, value), _GRID_DOUBT * value)
    doubt = np.where(np.isfinite(task.menu.value_of[priced.plans]), doubt, value)
    doubtful = priced.plans[_most_in_doubt(doubt, tolerated)[:_MOST_ITEMS]]
    for start in range(0, len(doubtful), _BATCH):
        _solve(task, doubtful[start : start + _BATCH], duals, _SEARCH_EFFORT)
        before, value = value, values()
        if (before - value).sum() < tolerated / 20:
            break
    return bool((value < first).any())


def _most_in_doubt(doubt: Floats, tolerated: float) -> Ints:
    rising = np.argsort(doubt, kind="stable")
    return rising[np.cumsum(doubt[rising]) > tolerated][::-1]


def _solve(task: Task, known: Ints, duals: Floats, effort: Effort) -> Floats:
    """Adds the best plan for each of these plans' items, and gives a bound on its value.

    `known` are the programme's plans: the same question then has the same start, and is cached.
    """
    pricer, goal, items = task.pricer, task.goal.unguided(), task.pool.owner[known]
    unit = pricer.unit(task.objective, duals)
    terms = pricer.terms(items, goal, task.objective.per(unit), duals / unit)
    plans, doubt = pricer.price_exactly(items, terms, goal.allowances[items], known, effort)
    value = task.pool.value(task.objective, plans) + task.pool.use[plans] @ duals
    return np.asarray(value - unit * doubt)
