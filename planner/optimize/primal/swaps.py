"""Rounding: from the master's heaviest columns to a choice that fits, by swapping single ones."""

import numpy as np

from planner.optimize.master.restricted import Solution
from planner.optimize.master.task import Task
from planner.optimize.model.arrays import Floats, Ints

_SHORTLIST, _LONG_LIST = 600, 3000
_MOST_SWAPS, _MOST_STALLS = 300, 12
_MOST_PASSES = 30
_SWAP_COST = 1e-6  # of what all the limits are worth


def by_swaps(task: Task, solution: Solution, best: Ints | None) -> Ints | None:
    """The better of the master's choice, once it is made to fit, and `best`."""
    choice, duals = solution.choice, solution.duals
    if task.objective.stretch is not None:
        growths = (task.stretch * solution.value * (1 + 1e-5 * 3**step) for step in range(9))
        found = (repair(task, choice, duals, growth) for growth in growths)
        return next((each for each in found if each is not None), choice)
    fitting = (each for each in (best, repair(task, choice, duals)) if each is not None)
    return min((improve(task, each, duals) for each in fitting), key=task.value, default=None)


def nearest(task: Task, choice: Ints, duals: Floats, count: int) -> Ints:
    """The columns outside the choice that the duals count as the least loss."""
    candidates = task.candidates
    priced = candidates.priced(duals)
    loss = priced - candidates.least(priced)[candidates.owner]
    others = np.flatnonzero(candidates.numbers != choice[candidates.owner])
    return candidates.numbers[others[np.argsort(loss[others], kind="stable")[:count]]]


def repair(
    task: Task, choice: Ints, duals: Floats, growth: Floats | float = 0.0, *, quick: bool = False
) -> Ints | None:
    """Swap until the choice fits the limits plus `growth`, at the least loss for each overrun.

    Overruns count at their duals, or an easy one would be traded for one that no swap can end.
    One that stays counts for more and more, which moves it to where it can be ended. What a swap
    takes of the other limits is a loss too, and each swap costs a little, so that few are needed.
    A `quick` repair leaves the far columns of a large pool out.
    """
    pool, rows, value = task.pool, task.limited, task.candidates.value_of
    choice, scale = choice.copy(), task.scale[rows]
    per_swap = 1e-12 + _SWAP_COST * float(duals[rows] @ scale)
    over = (pool.total_use(choice) - task.capacity - growth)[rows] / scale
    weights = duals[rows] * scale
    weights = weights + (weights[weights > 0].min() if weights.any() else 1.0)
    for count in (_SHORTLIST, _LONG_LIST if quick else len(task.candidates.numbers)):
        if (over <= 0).all():
            break
        columns = nearest(task, choice, duals, count)
        columns = columns[np.argsort(pool.owner[columns], kind="stable")]
        firsts = np.searchsorted(pool.owner[columns], np.arange(len(choice) + 1))
        owner, use = pool.owner[columns], pool.use[columns][:, rows] / scale
        change = use - pool.use[choice[owner]][:, rows] / scale
        loss, stalls = value[columns] - value[choice[owner]] + change @ (duals[rows] * scale), 0
        # One limit to a row: NumPy is slow along an axis as short as the limits.
        change = change.T.copy()
        for _ in range(_MOST_SWAPS if len(columns) else 0):
            if (over <= 0).all() or stalls > _MOST_STALLS:
                break
            if (best := _best_swap(over, change, weights, loss, per_swap)) < 0:
                weights, stalls = np.where(over > 0, 4 * weights, weights), stalls + 1
                continue
            choice[owner[best]] = columns[best]
            over += change[:, best]
            same = slice(firsts[owner[best]], firsts[owner[best] + 1])
            change[:, same] -= change[:, best, None].copy()
            loss[same] -= loss[best]
    return choice if (pool.total_use(choice) <= task.ceiling + growth).all() else None


def _best_swap(over: Floats, change: Floats, weights: Floats, loss: Floats, per_swap: float) -> int:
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
    candidates, pool, choice = task.candidates, task.pool, choice.copy()
    worth = duals + 1e-9 * (1 + duals @ task.scale) / task.scale
    for _ in range(_MOST_PASSES):
        slack = task.ceiling - pool.total_use(choice)
        current = candidates.value_of[choice][candidates.owner]
        places = np.flatnonzero(candidates.value < current - 1e-12 * np.abs(current))
        change = candidates.use[places] - pool.use[choice[candidates.owner[places]]]
        fitting = (change <= slack).all(axis=1)
        places, change = places[fitting], change[fitting]
        if not len(places):
            break
        gain = current[places] - candidates.value[places]
        taken = np.einsum("pr,r->p", np.maximum(change, 0), worth)
        swapped = set()
        for at in np.argsort(taken / gain - 1e-12 * gain / gain.max(), kind="stable"):
            item = candidates.owner[places[at]]
            if item not in swapped and (change[at] <= slack).all():
                swapped.add(item)
                choice[item] = candidates.numbers[places[at]]
                slack -= change[at]
    return choice
