"""From a mix to one plan an item, where single swaps cannot make it fit, or lose too much.

With a budget for each period, an overrun must often be handed on through several periods, which a
linear programme can do. The items that it splits are settled, and the others are mixed again.
Those that are hardest to round settle first, and swaps can mend what the rest then leave.
"""

from itertools import product

import numpy as np

from planner.optimize.arrays import Ints
from planner.optimize.together.blends import blended
from planner.optimize.together.linear import Mix
from planner.optimize.together.prices import price
from planner.optimize.together.shares import Shares
from planner.optimize.together.swaps import improve, repair
from planner.optimize.together.task import Task

_MOST_STEPS = 40
_SPARES = (0.003, 0.02, 0.01, 0.001)  # Each sends a dive another way.
_DIVES_TIMES_ITEMS, _ITEMS_A_STEP = 1000, 100
_SMALL_LOSS = 0.02
_SLIM_SPARE = 0.0003
_LITTLE_LEFT, _CHEAP_MARGIN = 0.01, 0.05  # of what there is to gain


def dive_from(
    task: Task, mix: Mix, start: Ints, best: Ints, gap: float, spare: float = _SLIM_SPARE
) -> Ints:
    """A choice nearer to the mix than `best`, or else that. `start` fits, and is the way back."""
    gain = task.value(start) - mix.value
    shares = Shares(task, mix, start, gain, spare)
    for step in range(_MOST_STEPS):
        latest = shares.solve()
        if step and latest is not None and latest.overruns:
            shares.retreat()
            latest = shares.solve()
        if latest is None or latest.overruns or task.pricer.clock.should_stop():
            break
        value = float(shares.mean(task.catalogue.everyone, task.menu.value_of).sum())
        if value >= task.value(best) * (1 - gap / 2):
            break
        choice, errors = blended(task, shares, latest)
        # A repair that fails takes longer than a step, and a full one much longer.
        if step % 2 or not errors.any() or task.fits(choice):
            repaired = repair(task, choice, mix.duals, task.ceiling, quick=step % 8 < 7)
            if repaired is not None:
                best = task.better(best, improve(task, repaired, mix.duals))
        left = task.value(best) - value
        if not errors.any() or left <= max(gap * task.value(best), _LITTLE_LEFT * gain):
            break
        overrun = np.maximum(task.pool.total_use(choice) - task.ceiling, 0)
        if overrun @ latest.duals < _CHEAP_MARGIN * left:
            shares.hold_back(2 * overrun)
        shares.settle(choice[errors >= errors.max() / 2])
    return best


def dive_to_fit(task: Task, mix: Mix, most_dives: int = 2 * len(_SPARES)) -> Ints | None:
    """Any choice that fits, where none is known."""
    dives = min(most_dives, 1 + _DIVES_TIMES_ITEMS // len(mix.choice))
    # Where orders are large, a plan in between can take more than either extreme.
    for spare, blending in list(product(_SPARES, (True, False)))[:dives]:
        choice = _dive(task, mix, Shares(task, mix, mix.choice, 1.0, spare), blending)
        if choice is not None:
            return choice
    return None


def _dive(task: Task, mix: Mix, shares: Shares, blending: bool) -> Ints | None:
    latest, steps_a_pricing = shares.solve(), max(2, len(mix.choice) // _ITEMS_A_STEP)
    for step in range(_MOST_STEPS):
        if latest is None or task.pricer.clock.should_stop():
            break
        if latest.overruns or step % steps_a_pricing == 0:
            price(task, task.catalogue.everyone, latest.duals)
            latest = shares.solve() or latest
        is_last = latest.overruns or not latest.rival_share.any()
        choice = blended(task, shares, latest).choice if blending else latest.choice
        if is_last or step % 3 == 0 or task.fits(choice):
            repaired = repair(task, choice, mix.duals, task.ceiling, quick=not is_last)
            if repaired is not None or is_last:
                return repaired
        latest = _settle_largest(task, shares, latest, choice)
    return None


def _settle_largest(task: Task, shares: Shares, latest: Mix, nearest: Ints) -> Mix | None:
    """On its `nearest` plan, unless that leaves much less to spare than its rival."""
    use = task.pool.use
    apart = np.abs(use[latest.choice] - use[latest.rival]) / task.catalogue.scale
    item = [np.argmax(apart[:, task.rows].sum(axis=1) * latest.rival_share)]
    shares.settle(nearest[item])
    first = shares.solve()
    if first is None or first.value < latest.value + _SMALL_LOSS:
        return first
    shares.settle(latest.rival[item])
    second = shares.solve()
    if second is None or second.value < first.value:
        return second
    shares.settle(nearest[item])
    return shares.solve()
