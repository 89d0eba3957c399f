"""The Lagrangian bound. SCIP takes the items on which the programme leaves the widest gaps."""

import numpy as np

from planner.optimize.master.task import Task
from planner.optimize.model.arrays import Floats, Ints
from planner.optimize.model.params import Effort, Part
from planner.optimize.pricing.pricer import Priced

_BATCH = 10
_GUIDED_GAP, _COARSE_GAP = 0.5, 0.002  # guesses, as shares of an item's value


def lagrangian_bound(task: Task, duals: Floats, tolerated: float, effort: Effort) -> float:
    """True for any duals. The pricing gaps that SCIP is not asked about add up to `tolerated`."""
    asked = (task.required, task.objective, duals)
    if task.run.clock.should_stop():
        return task.bound(task.pricer.quick_bound(task.everyone, *asked), duals)
    columns, least = task.pricer.bound(task.everyone, *asked)
    items = _widest(task, _least_values(task, duals) - least, tolerated, effort)
    # Starting from the programme's columns, the same question has the same start, and is cached.
    found, gaps = task.pricer.price_by_mip(columns[items], *asked, effort.item_mip)
    least[items] = np.maximum(least[items], task.pool.priced(task.objective, duals, found) - gaps)
    return task.bound(least, duals)


def mip_finds_better(
    task: Task, priced: Priced, duals: Floats, tolerated: float, effort: Effort
) -> bool:
    """Whether SCIP beats a column that the programme gave, when it priced every item.

    That can save a store from being rationed for a plan which the programme missed.
    A wide gap is often only a weak bound, so it stops once a batch of items gains next to nothing.
    """
    values = first = _least_values(task, duals)
    # An item that follows a guide may do better with its shortfalls in other periods.
    is_guided = (task.required.guide != task.required.floors).any(axis=(1, 2))
    gaps = np.maximum(priced.gaps, is_guided * values * _GUIDED_GAP)
    gaps = np.where(np.isfinite(gaps), np.minimum(gaps, values), _COARSE_GAP * values)
    gaps = np.where(np.isfinite(task.candidates.value_of[priced.columns]), gaps, values)
    columns = priced.columns[_widest(task, gaps, tolerated, effort)]
    for start in range(0, len(columns), _BATCH):
        some = columns[start : start + _BATCH]
        task.pricer.price_by_mip(some, task.required, task.objective, duals, effort.item_mip)
        before, values = values, _least_values(task, duals)
        if (before - values).sum() < tolerated / 20:
            break
    return bool((values < first).any())


def _least_values(task: Task, duals: Floats) -> Floats:
    return task.candidates.least(task.candidates.priced(duals))


def _widest(task: Task, gaps: Floats, tolerated: float, effort: Effort) -> Ints:
    rising = np.argsort(gaps, kind="stable")
    count = 0 if Part.ITEM_MIP in task.run.params.off else effort.mip_items
    return rising[np.cumsum(gaps[rising]) > tolerated][::-1][:count]
