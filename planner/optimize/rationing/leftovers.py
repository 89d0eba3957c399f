"""What is left for a level that cannot be met in full: the least shortfall ÷ floor, early first."""

from dataclasses import replace

import numpy as np

from planner.optimize.arrays import CLOSING, ISSUED, Bools, Floats, Ints
from planner.optimize.catalogue import Size
from planner.optimize.goal import COST, NOTHING, SPEND, Objective, Wishes
from planner.optimize.rationing.share import Share
from planner.optimize.rationing.top_up import TopUp
from planner.optimize.together.closer import closer, dived_again
from planner.optimize.together.prices import price
from planner.optimize.together.search import Found, minimise
from planner.optimize.together.swaps import improve, repair
from planner.optimize.together.task import Task

# How near the search comes, and how far off its result must be to be worth more work.
_COST_GAP, _COST_SHORTCOMING = 0.002, 0.01
_WISH_GAP, _WISH_SHORTCOMING = 0.02, 0.05
_SLIGHT_MISS = {ISSUED: 0.1, CLOSING: 0.4}  # of one item's floor in one period
_FAR_FOR_SPACE = 1 / 3  # Any nearer, SCIP takes seconds and seldom improves on the branching.
_NEXT_TO_NOTHING = 0.01  # of a store's capacity
_LEAST_SPACE_DUAL = 0.05  # of the mean, so that no period is filled for being free
_LOW_SPACE_PRICE = 0.03  # floors missed, for the space that an item typically takes


def lowest_cost(share: Share) -> Ints:
    task = share.task(COST)
    return closer(task, _search(task, share.choice, _COST_GAP), _COST_SHORTCOMING, Size.TINY)


def share_out(share: Share, items: Ints, kind: int, floors: Floats, *, lean: bool = False) -> Share:
    """Meet as much as possible of these floors, which lie in periods that have none kept yet.

    A `lean` search is quicker where space alone is short, and can waste a little of it.
    """
    catalogue, pool = share.pricer.catalogue, share.pricer.pool
    periods = np.flatnonzero(floors.any(axis=0))
    if not len(periods):
        return share
    wishes = Wishes(np.zeros_like(catalogue.floors), np.zeros_like(catalogue.floors))
    wishes.floors[items, kind] = floors
    urgency = _urgency(share, periods[0])
    wishes.weights[items, kind] = (floors > 0) * urgency / catalogue.floors[items, kind].clip(1)
    task = replace(share.task(Objective(wishes=wishes)), lean=lean and share.lacks_only_space)
    if len(periods) > 1 and share.lacks_only_space:
        _add_compact_plans(task)
    found = _search(task, share.choice, _WISH_GAP)

    def topped_up(choice: Ints) -> Share:
        met = np.minimum(floors, pool.figures[choice[items], kind])
        kept = share.kept.with_floors(items, kind, np.maximum(share.kept.floors[items, kind], met))
        frugal = Task(share.pricer, kept, share.allowed, SPEND, task.lean)
        duals = found.duals + share.full * (found.duals @ catalogue.scale or 1) / catalogue.scale
        if _prices_only_space(task, duals):
            choice = _compacted(replace(frugal, objective=NOTHING), choice, duals)
        else:
            choice = improve(frugal, choice, duals)
        top_up = TopUp(frugal, choice, duals, kind)
        for period in periods.tolist():
            briefly = catalogue.size is Size.LARGE and period > periods[0]
            top_up.raise_floors(items, period, floors[:, period], briefly=briefly)
        return replace(share, kept=top_up.kept, choice=top_up.choice)

    if catalogue.size is Size.LARGE and kind == ISSUED:
        choice = dived_again(task, found, _WISH_SHORTCOMING, _SLIGHT_MISS[kind])
        found = replace(found, choice=choice)
    first = topped_up(found.choice)
    if catalogue.size is Size.LARGE:
        return replace(first, full=share.full | _full_stores(task, found))
    far = _FAR_FOR_SPACE if _prices_only_space(task, found.duals) else _WISH_SHORTCOMING
    choice = closer(
        task,
        replace(found, choice=first.choice),
        _WISH_SHORTCOMING,
        Size.TINY,
        far,
        _SLIGHT_MISS[kind],
    )
    return first if choice is first.choice else topped_up(choice)


def _prices_only_space(task: Task, duals: Floats) -> bool:
    return bool(duals.any()) and not task.catalogue.prices_money(duals)


def _urgency(share: Share, first: int) -> Floats:
    """Money spent late is lost to early periods. Space hardly is, so there the weights fall gently.

    Steep ones would let a late period's floors drown in the search's gap.
    """
    catalogue = share.pricer.catalogue
    power = 1 if share.lacks_only_space and catalogue.size is Size.LARGE else 3
    return np.asarray((np.arange(catalogue.problem.periods) - first + 1.0).clip(1) ** -power)


def _add_compact_plans(task: Task) -> None:
    """Without plans that are small in every period, the search's first prices swing for long."""
    catalogue = task.catalogue
    stores = np.isfinite(task.allowed) & ~catalogue.is_budget
    if stores.any():
        duals = stores * _LOW_SPACE_PRICE * len(catalogue.everyone) / catalogue.scale
        price(task, catalogue.everyone, duals)


def _compacted(task: Task, choice: Ints, duals: Floats) -> Ints:
    """Free the space that no floor needs, for the top-up to use."""
    scale = task.catalogue.scale
    duals = duals + ~task.catalogue.is_budget * _LEAST_SPACE_DUAL * (duals * scale).mean() / scale
    compact = repair(task, task.menu.cheapest(duals), duals, task.ceiling)
    if compact is None:
        return choice
    return min(choice, compact, key=lambda each: float(task.pool.total_use(each) @ duals))


def _full_stores(task: Task, found: Found) -> Bools:
    """Space that is idle or could be freed is part of the gap, at its dual."""
    is_priced = (found.duals > 0) & ~task.catalogue.is_budget
    worth = found.duals * np.where(is_priced, task.allowed, 0)
    gap = task.value(found.choice) - found.estimate
    return np.asarray(is_priced & (gap <= _NEXT_TO_NOTHING * worth))


def _search(task: Task, start: Ints, gap: float) -> Found:
    if not task.pricer.clock.should_stop():
        return minimise(task, start, gap, thorough=task.catalogue.size < Size.LARGE)
    no_duals = np.zeros_like(task.allowed)
    return Found(improve(task, start, no_duals), no_duals, -np.inf)
