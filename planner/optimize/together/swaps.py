"""From a mix to one plan an item, by swapping single plans."""

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.compiling import compiled
from planner.optimize.together.task import Task

_SHORTLIST, _LONG_LIST = 600, 3000
_MOST_SWAPS, _MOST_STALLS = 300, 12
_MOST_PASSES = 30
_SWAP_COST = 1e-6  # of what all the limits are worth


def nearest(task: Task, choice: Ints, duals: Floats, count: int) -> Ints:
    """The plans outside the choice that the duals count as the least loss."""
    menu = task.menu
    priced = menu.priced(duals)
    loss = priced - menu.least(priced)[menu.owner]
    others = np.flatnonzero(menu.plans != choice[menu.owner])
    return menu.plans[others[np.argsort(loss[others], kind="stable")[:count]]]


def repair(
    task: Task, choice: Ints, duals: Floats, ceiling: Floats, *, quick: bool = False
) -> Ints | None:
    """Swap until the choice fits the ceiling, at the least loss for each overrun ended.

    Overruns count at their duals, or an easy one would be traded for one that no swap can end.
    One that stays counts for more and more, which moves it to where it can be ended. What a swap
    takes of the other limits is a loss too, and each swap costs a little, so that few are needed.
    A `quick` repair leaves the far plans of a long menu out.
    """
    pool, rows, value = task.pool, task.rows, task.menu.value_of
    choice, scale = choice.copy(), task.catalogue.scale[rows]
    per_swap = 1e-12 + _SWAP_COST * float(duals[rows] @ scale)
    over = (pool.total_use(choice) - ceiling)[rows] / scale
    weights = duals[rows] * scale
    weights = weights + (weights[weights > 0].min() if weights.any() else 1.0)
    pick = loops.best_swap if (loops := compiled()) else best_swap
    for count in (_SHORTLIST, _LONG_LIST if quick else len(task.menu.plans)):
        if (over <= 0).all():
            break
        plans = nearest(task, choice, duals, count)
        plans = plans[np.argsort(pool.owner[plans], kind="stable")]
        firsts = np.searchsorted(pool.owner[plans], np.arange(len(choice) + 1))
        owner, use = pool.owner[plans], pool.use[plans][:, rows] / scale
        change = use - pool.use[choice[owner]][:, rows] / scale
        loss, stalls = value[plans] - value[choice[owner]] + change @ (duals[rows] * scale), 0
        # One limit to a row: NumPy is slow along an axis as short as the limits.
        change = change.T.copy()
        for _ in range(_MOST_SWAPS if len(plans) else 0):
            if (over <= 0).all() or stalls > _MOST_STALLS:
                break
            if (best := pick(over, change, weights, loss, per_swap)) < 0:
                weights, stalls = np.where(over > 0, 4 * weights, weights), stalls + 1
                continue
            choice[owner[best]] = plans[best]
            over += change[:, best]
            same = slice(firsts[owner[best]], firsts[owner[best] + 1])
            change[:, same] -= change[:, best, None].copy()
            loss[same] -= loss[best]
    return choice if (pool.total_use(choice) <= ceiling).all() else None


def best_swap(over: Floats, change: Floats, weights: Floats, loss: Floats, per_swap: float) -> int:
    """The swap with the least loss for the weighted overruns that it ends, or -1 if none helps."""
    ended = change + over[:, None]
    np.maximum(ended, 0, out=ended)
    np.subtract(np.maximum(over, 0)[:, None], ended, out=ended)
    ended *= weights[:, None]
    relief = ended.sum(axis=0)
    helping = np.flatnonzero(relief > 1e-15 * weights.min())
    if not len(helping):
        return -1
    return int(helping[np.argmin((np.maximum(loss[helping], 0) + per_swap) / relief[helping])])


def improve(task: Task, choice: Ints, duals: Floats) -> Ints:
    """Make every swap that still fits and lowers the value, the best for its use first."""
    menu, pool, choice = task.menu, task.pool, choice.copy()
    worth = duals + 1e-9 * (1 + duals @ task.catalogue.scale) / task.catalogue.scale
    for _ in range(_MOST_PASSES):
        slack = task.ceiling - pool.total_use(choice)
        current = menu.value_of[choice][menu.owner]
        places = np.flatnonzero(menu.value < current - 1e-12 * np.abs(current))
        change = menu.use[places] - pool.use[choice[menu.owner[places]]]
        fitting = (change <= slack).all(axis=1)
        places, change = places[fitting], change[fitting]
        if not len(places):
            break
        gain = current[places] - menu.value[places]
        taken = np.einsum("pr,r->p", np.maximum(change, 0), worth)
        swapped = set()
        for at in np.argsort(taken / gain - 1e-12 * gain / gain.max(), kind="stable"):
            item = menu.owner[places[at]]
            if item not in swapped and (change[at] <= slack).all():
                swapped.add(item)
                choice[item] = menu.plans[places[at]]
                slack -= change[at]
    return choice
