"""From a mix to one plan an item, where single swaps cannot make it fit.

With a budget for each period, an overrun must often be handed on through several periods, which a
linear programme can do. The items that it splits are settled, and the others are mixed again.
The large ones settle first, and swaps can mend what the small ones then leave.
"""

import numpy as np

from planner.optimize.arrays import Ints
from planner.optimize.together.master import Mix
from planner.optimize.together.prices import price
from planner.optimize.together.shares import Blend, Shares
from planner.optimize.together.swaps import repair
from planner.optimize.together.task import Task

_MOST_STEPS = 40
_SPARES = (0.003, 0.02, 0.01, 0.001)  # Each sends a dive another way.
_DIVES_TIMES_ITEMS, _ITEMS_A_STEP = 1000, 100
_SMALL_LOSS = 0.02


def dive_from(task: Task, mix: Mix, start: Ints) -> Ints | None:
    """A choice near the mix. Split items go back to their plans in `start`, which fits."""
    shares = Shares(task, mix, start, task.value(start) - mix.value, _SPARES[0])
    for step in range(_MOST_STEPS):
        if task.pricer.clock.should_stop() or (blend := shares.solve()) is None:
            break
        split = np.flatnonzero(blend.rival_share)
        # A repair that fails takes longer than a step, and a full one much longer.
        if step % 2 or not len(split):
            repaired = repair(task, blend.choice, mix.duals, task.ceiling, quick=step % 8 < 7)
            if repaired is not None or not len(split):
                return repaired
        shares.settle(start[split])
    return None


def dive_to_fit(task: Task, mix: Mix, most_dives: int = len(_SPARES)) -> Ints | None:
    """Any choice that fits, where none is known."""
    dives = min(most_dives, 1 + _DIVES_TIMES_ITEMS // len(mix.choice))
    for spare in _SPARES[:dives]:
        choice = _dive(task, mix, Shares(task, mix, mix.choice, 1.0, spare))
        if choice is not None:
            return choice
    return None


def _dive(task: Task, mix: Mix, shares: Shares) -> Ints | None:
    blend, steps_a_pricing = shares.solve(), max(2, len(mix.choice) // _ITEMS_A_STEP)
    for step in range(_MOST_STEPS):
        if blend is None or task.pricer.clock.should_stop():
            break
        if blend.overruns or step % steps_a_pricing == 0:
            price(task, task.catalogue.everyone, blend.duals)
            blend = shares.solve() or blend
        is_last = blend.overruns or not blend.rival_share.any()
        if is_last or step % 3 == 0:
            repaired = repair(task, blend.choice, mix.duals, task.ceiling, quick=not is_last)
            if repaired is not None or is_last:
                return repaired
        blend = _settle_largest(task, shares, blend)
    return None


def _settle_largest(task: Task, shares: Shares, blend: Blend) -> Blend | None:
    """On its larger share, unless that leaves much less to spare than the other."""
    use = task.pool.use
    apart = np.abs(use[blend.choice] - use[blend.rival]) / task.catalogue.scale
    item = [np.argmax(apart[:, task.rows].sum(axis=1) * blend.rival_share)]
    shares.settle(blend.choice[item])
    first = shares.solve()
    if first is None or first.value < blend.value + _SMALL_LOSS:
        return first
    shares.settle(blend.rival[item])
    second = shares.solve()
    if second is None or second.value < first.value:
        return second
    shares.settle(blend.choice[item])
    return first
