"""What is left for a level that cannot be met in full: the least shortfall ÷ floor, early first."""

from dataclasses import replace

import numpy as np

from planner.optimize.master.task import Task
from planner.optimize.model.arrays import Bools, Floats, Ints
from planner.optimize.model.params import Part
from planner.optimize.model.requirements import SPEND, Objective, SoftFloors
from planner.optimize.primal.search import Found, minimise
from planner.optimize.primal.swaps import improve
from planner.optimize.stages.rationing.share import Share
from planner.optimize.stages.rationing.top_up import TopUp

_NEXT_TO_NOTHING = 0.01  # of a store's capacity


def share_out(share: Share, items: Ints, kind: int, floors: Floats) -> Share:
    """Meet as much as possible of these floors, which lie in periods that have none kept yet."""
    parts, periods = share.parts, np.flatnonzero(floors.any(axis=0))
    if not len(periods):
        return share
    params, whole, scale = parts.run.params, parts.instance.floors, parts.rows.scale
    soft = SoftFloors(np.zeros_like(whole), np.zeros_like(whole))
    soft.floors[items, kind] = floors
    urgency = _urgency(share, periods[0])
    soft.weights[items, kind] = (floors > 0) * urgency / whole[items, kind].clip(1)
    task = share.task(Objective(soft=soft))
    found = minimise(task, share.choice, params.sharing)

    met = np.minimum(floors, parts.pool.figures[found.choice[items], kind])
    kept = share.kept.with_floors(items, kind, np.maximum(share.kept.floors[items, kind], met))
    frugal = parts.task(kept, share.allowed, SPEND)
    duals = found.duals + share.full * (found.duals @ scale or 1) / scale
    top_up = TopUp(frugal, improve(frugal, found.choice, duals), duals, kind)
    for period in () if Part.TOP_UP in params.off else periods.tolist():
        briefly = params.shares_briefly and period > periods[0]
        top_up.raise_floors(items, period, floors[:, period], briefly=briefly)
    full = share.full | (_full_stores(task, found) & params.shares_briefly)
    return replace(share, kept=top_up.kept, choice=top_up.choice, full=full)


def _urgency(share: Share, first: int) -> Floats:
    """Money spent late is lost to early periods. Space hardly is, so there the weights fall gently.

    Steep ones would let a late period's floors drown in the search's gap.
    """
    power = 1 if share.lacks_only_space and share.parts.run.params.shares_briefly else 3
    return np.asarray((np.arange(share.parts.instance.periods) - first + 1.0).clip(1) ** -power)


def _full_stores(task: Task, found: Found) -> Bools:
    """Space that is idle or could be freed is part of the gap, at its dual."""
    is_priced = (found.duals > 0) & ~task.pool.rows.is_budget
    worth = found.duals * np.where(is_priced, task.allowed, 0)
    gap = task.value(found.choice) - found.estimate
    return np.asarray(is_priced & (gap <= _NEXT_TO_NOTHING * worth))
