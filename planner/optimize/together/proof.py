"""The best choice together with a true bound, where the search alone has only an estimate."""

from typing import NamedTuple

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.exact.scip import Effort
from planner.optimize.together.search import Found, minimise, polish
from planner.optimize.together.task import Task
from planner.optimize.together.whole import finish

_SEARCH_GAP = 1e-4  # The search goes no finer; beyond that it is SCIP's work.
_ITEM_NODES = 200
_MOST_PASSES = 3


class Proven(NamedTuple):
    choice: Ints
    bound: float


def best_with_bound(task: Task, start: Ints, wanted: Effort) -> Proven:
    """`wanted.nodes` is for the exact finish: 0 leaves it out, and None lets it run to the gap."""
    clock, gap = task.pricer.clock, max(wanted.gap, _SEARCH_GAP)
    found = Found(start, np.zeros_like(task.allowed), -np.inf)
    bound = -np.inf

    def is_close() -> bool:
        value = task.value(found.choice)
        clock.found(value, max(0.0, 1 - max(bound, 0) / value) if value else 0.0)
        return value - bound <= max(wanted.gap * value, 1e-12 * value + 0.004)

    for _ in range(_MOST_PASSES):
        found = minimise(task, found.choice, gap, found.duals)
        known = len(task.pool.columns)
        bound = max(bound, _bound(task, found.duals, gap * task.value(found.choice) / 4, wanted))
        if is_close() or clock.should_stop() or len(task.pool.columns) == known:
            break
    if not is_close() and not (task.catalogue.is_small and wanted.nodes != 0):
        found = polish(task, Found(found.choice, found.duals, bound), gap)
    if not is_close() and wanted.nodes != 0 and not clock.should_stop():
        choice, exact = finish(task, found.choice, found.duals, wanted)
        found = Found(task.better(found.choice, choice), found.duals, found.estimate)
        bound = max(bound, exact) if exact < np.inf else bound
    value = task.value(found.choice)
    return Proven(found.choice, value if value - bound <= 1e-9 * value + 0.004 else max(bound, 0.0))


def _bound(task: Task, duals: Floats, tolerated: float, wanted: Effort) -> float:
    """The Lagrangian bound. SCIP takes the items most in doubt, until the rest is `tolerated`."""
    pricer, goal = task.pricer, task.goal.unguided()
    least = pricer.least(goal, task.catalogue.everyone, task.objective, duals)
    known = task.menu.cheapest(duals)
    doubt = task.menu.least(task.menu.priced(duals)) - least
    by_doubt = np.argsort(doubt, kind="stable")
    tolerated = tolerated if wanted.gap else 0.001
    items = by_doubt[np.cumsum(doubt[by_doubt]) > tolerated][::-1]
    if len(items):
        terms = pricer.terms(items, goal, task.objective, duals)
        effort = Effort(wanted.gap / 4, _ITEM_NODES if wanted.gap else wanted.nodes)
        plans, left = pricer.price_exactly(
            items, terms, goal.allowances[items], known[items], effort
        )
        exact = task.pool.value(task.objective, plans) + task.pool.use[plans] @ duals - left
        least[items] = np.maximum(least[items], exact)
    rows = task.rows
    return float(least.sum() - duals[rows] @ task.allowed[rows])
