"""From a mix to a choice that fits: by swaps, and where they fall short by a dive."""

from dataclasses import replace

import numpy as np

from planner.optimize.arrays import Ints
from planner.optimize.goal import NOTHING
from planner.optimize.together.dive import dive_from, dive_to_fit
from planner.optimize.together.linear import Mix
from planner.optimize.together.swaps import improve, repair
from planner.optimize.together.task import Task

_ABOVE_THE_MIX = (0.003, 0.01, 0.03)  # of each limit that grows


def rounded(task: Task, mix: Mix, start: Ints, gap: float | None = None) -> Ints:
    """A choice near the mix that fits, if that is better than `start`.

    Only with a `gap` to come within does it take the time to dive.
    """
    if task.objective.stretch is not None:
        best = task.better(start, _least_repaired(task, mix))
        return best if gap is None else _least_dived(task, mix, best)
    repaired = repair(task, mix.choice, mix.duals, task.ceiling)
    start = improve(task, start, mix.duals)
    best = task.better(start, None if repaired is None else improve(task, repaired, mix.duals))
    if gap is None or task.value(best) * (1 - gap) <= max(mix.value, 0):
        return best
    return dive_from(task, mix, start, best, gap)


def _least_repaired(task: Task, mix: Mix) -> Ints:
    for margin in 1e-5 * 3.0 ** np.arange(9):
        ceiling = task.ceiling + task.stretch * mix.value * (1 + margin)
        if (repaired := repair(task, mix.choice, mix.duals, ceiling)) is not None:
            return repaired
    return mix.choice


def _least_dived(task: Task, mix: Mix, best: Ints) -> Ints:
    for margin in _ABOVE_THE_MIX:
        grown = (task.allowed + task.stretch * mix.value) * (1 + margin * (task.stretch > 0))
        within = replace(task, allowed=grown, objective=NOTHING)
        if within.fits(best):
            break
        best = task.better(best, dive_to_fit(within, mix, most_dives=1))
    return best
