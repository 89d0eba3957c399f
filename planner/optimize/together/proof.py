"""The best choice together with a true bound, where the search alone has only an estimate."""

from collections.abc import Callable

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.catalogue import Size
from planner.optimize.exact.scip import Effort
from planner.optimize.together.branching import Proven, branch
from planner.optimize.together.doubt import true_bound
from planner.optimize.together.search import Found, minimise, polish
from planner.optimize.together.task import Task
from planner.optimize.together.whole import finish

_SEARCH_GAP = 1e-4  # The search goes no finer; beyond that it is SCIP's work.
_ITEM_NODES, _SMALL_NODES = 200, 600
# Nodes, and whether with cuts. Filling one limit to the coin takes SCIP a few nodes or thousands,
# by chance, so several short tries prove it sooner than one long one.
_TRIES_AT_ONE_LIMIT = ((100, True), (200, False), (_SMALL_NODES, True), (_SMALL_NODES, False))
_BRANCHING_GAP = 1e-3  # unless the user asked for less
_MOST_PASSES = 3


def best_with_bound(
    task: Task, start: Ints, wanted: Effort, meanwhile: Callable[[Proven], None]
) -> Proven:
    """`wanted.nodes` is for a last run of SCIP: 0 leaves it out, and None has no limit.

    `meanwhile` is given the best so far, where the steps that can take seconds are still to come.
    """
    clock, gap = task.pricer.clock, max(wanted.gap, _SEARCH_GAP)
    is_small = task.catalogue.size <= Size.SMALL
    best, duals = Proven(start, 0.0), np.zeros_like(task.allowed)

    def is_beyond(share: float) -> bool:
        value = task.value(best.choice)
        clock.found(value, max(0.0, 1 - best.bound / value) if value else 0.0)
        return value - best.bound > max(share * value, _noise(value)) and not clock.should_stop()

    for _ in range(_MOST_PASSES):
        found = minimise(task, best.choice, gap, duals, thorough=False)
        duals, known = found.duals, len(task.pool.columns)
        tolerated = max(wanted.gap * task.value(found.choice) / 4, 0.001)
        effort = Effort(wanted.gap / 4, _ITEM_NODES if wanted.gap else _SMALL_NODES)
        bound = true_bound(task, duals, tolerated, effort, is_asked_for=wanted.nodes is None)
        best = Proven(found.choice, max(best.bound, bound))
        if not is_beyond(wanted.gap) or len(task.pool.columns) == known:
            break
    has_one_limit = np.count_nonzero(duals) == 1
    for nodes, cuts in _TRIES_AT_ONE_LIMIT:
        if is_small and has_one_limit and is_beyond(wanted.gap):
            best = _finished(task, best, duals, Effort(wanted.gap, nodes), cuts)
    if is_beyond(wanted.gap):
        meanwhile(best)
    if is_small and not has_one_limit and is_beyond(wanted.gap):
        best = _finished(task, best, duals, Effort(wanted.gap, _SMALL_NODES))
    if not is_small and is_beyond(gap):
        best = best._replace(choice=polish(task, Found(best.choice, duals, best.bound), gap).choice)
    reachable = gap if wanted.nodes is None else max(gap, _BRANCHING_GAP)
    if duals.any() and is_beyond(reachable):
        best = branch(task, best, duals, reachable, proving=True)
    if wanted.nodes != 0 and is_beyond(wanted.gap):
        best = _finished(task, best, duals, wanted)
    value = task.value(best.choice)
    return best._replace(bound=value) if value - best.bound <= _noise(value) else best


def _finished(task: Task, best: Proven, duals: Floats, effort: Effort, cuts: bool = True) -> Proven:
    choice, bound = finish(task, best.choice, duals, effort, cuts=cuts)
    return Proven(task.better(best.choice, choice), max(best.bound, bound))


def _noise(value: float) -> float:
    return 1e-11 * value + min(0.004, 1e-6 * value)
