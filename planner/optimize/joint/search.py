"""The best choice for a joint task: by SCIP where that is small, else by schedules and duals."""

from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from planner.optimize.joint.bound import ascend
from planner.optimize.joint.fixed import fixed_at
from planner.optimize.joint.pricing import LinePricer
from planner.optimize.joint.schedule import Begin, schedule
from planner.optimize.joint.task import JointTask
from planner.optimize.master.task import Task
from planner.optimize.mip.compact import FREE, solve_compact
from planner.optimize.model.arrays import Floats, Ints
from planner.optimize.model.params import Effort, MipLimit, Part, SolveParams
from planner.optimize.model.requirements import SPEND
from planner.optimize.primal.feasibility import find_fit
from planner.optimize.primal.search import minimise

_STIFFNESS = 0.5  # Exceeding a row by a tenth then costs a quarter of a percent of the objective.
_MOST_CHARGED = 0.5  # of the objective
STIFFER = 4
_HOPELESS = 3  # times the value with no limits
_WORTH_A_ROUND = 5e-4


class Found(NamedTuple):
    """The best choice known to fit, if any, a true bound, and the duals that it was found at.

    With `is_plain`, no other search will find a fit either. `nearest` is the last that was tried.
    """

    choice: Ints | None
    bound: float
    duals: Floats
    is_plain: bool = False
    nearest: Ints | None = None


def search(task: JointTask, start: Ints, effort: Effort) -> Found:
    """The `start` keeps the requirements, and need not fit."""
    best, bound = task.better(None, start), 0.0
    if task.relaxed.run.params.joint.is_exact:
        best, bound = by_scip(task, best, effort.mip)
        if bound == inf or (
            best is not None and is_within(task.value(best), bound, effort.mip.gap)
        ):
            return Found(best, bound, np.zeros_like(task.relaxed.allowed), is_plain=best is None)
    # Should nothing fit, the rationing needs its time.
    with task.relaxed.run.clock.sparing(0.5 if len(task.relaxed.limited) else 0.25):
        found = by_schedules(task, start)
    return found._replace(choice=task.better(best, found.choice), bound=bound)


def is_within(value: float, bound: float, gap: float) -> bool:
    return value - bound <= max(gap, 1e-9) * value + 1e-9


def by_scip(task: JointTask, start: Ints | None, limit: MipLimit) -> tuple[Ints | None, float]:
    relaxed = task.relaxed
    asked = (relaxed.required, relaxed.objective, relaxed.capacity)
    free, clock = np.full(len(relaxed.everyone), FREE), relaxed.run.clock
    with relaxed.run.statistics.timing(Part.COMPACT_MIP) as tally:
        choice, bound = solve_compact(
            relaxed.pool, *asked, free, limit, clock, start, orders=task.orders
        )
        best = task.better(start, choice)
        tally.successes += best is not start
    # Beside a choice that fits, a claim that none does can only come from rounding.
    return best, 0.0 if best is not None and bound == inf else max(bound, 0.0)


def scheduled(
    task: JointTask,
    start: Ints,
    duals: Floats,
    stiffness: Floats | None = None,
    begin: Begin = Begin.AFRESH,
) -> Ints:
    """A choice that meets the minimums, and heeds the limits only through their prices."""
    with task.relaxed.run.statistics.timing(Part.SCHEDULE) as tally:
        choice = schedule(LinePricer(task, duals, stiffness), start, begin).choice()
        tally.successes += task.is_sound(choice)
    return choice


def stiffness_for(task: JointTask, choice: Ints) -> Floats:
    relaxed = task.relaxed
    amounts = np.maximum(relaxed.allowed, relaxed.scale / 100)
    return np.asarray(_STIFFNESS * _size(task, choice) / amounts**2)


def tempered(task: JointTask, choice: Ints, duals: Floats) -> Floats:
    """Minimums are met by making goods cheaper, which steers nothing if space outweighs money."""
    charged = float(duals @ task.relaxed.pool.total_use(choice))
    return duals * min(1.0, _MOST_CHARGED * _size(task, choice) / (charged or 1))


def _size(task: JointTask, choice: Ints) -> float:
    return task.value(choice) or 1.0


def by_schedules(task: JointTask, start: Ints) -> Found:
    """First with the limits left aside. Where they bind, schedules and duals are found in turn."""
    relaxed, (params, clock, statistics) = task.relaxed, task.relaxed.run
    duals, aim, best = np.zeros_like(relaxed.allowed), task, None
    if not relaxed.fits(start):
        if (fit := find_fit(_firm(relaxed), params.fit)).choice is None:
            return Found(None, 0.0, duals, fit.is_plain)
        start = fit.choice
    if relaxed.objective.stretch is not None:
        # Schedules aim at the least that would do without the terms.
        least = minimise(relaxed, start, _rounding(params)).choice
        best = task.better(None, least)
        allowed = relaxed.allowed + relaxed.value(least) * relaxed.stretch
        aim = replace(task, relaxed=replace(relaxed, allowed=allowed, objective=SPEND))
    choice = scheduled(aim, start, duals)
    if not aim.is_sound(choice) or aim.fits(choice):
        return Found(task.better(best, choice), 0.0, duals)

    stiffness, hopeless = stiffness_for(aim, choice), _HOPELESS * _size(aim, choice)
    with statistics.timing(Part.ORDER_BOUND):
        _, duals, estimate = ascend(aim, duals, hopeless)
    if estimate >= hopeless and aim is task:
        return Found(None, 0.0, duals)
    best, begin = task.better(best, choice), Begin.ON_ITS_SCHEDULE
    for _ in range(params.joint.rounds):
        duals = duals if aim is task else tempered(aim, choice, duals)
        choice, begin = scheduled(aim, choice, duals, stiffness, begin), Begin.AS_IT_IS
        before = inf if best is None else task.value(best)
        with statistics.timing(Part.FIXED_SCHEDULE) as tally:
            fitted, own_duals = within_limits(task, choice)
            best = task.better(task.better(best, choice), fitted)
            tally.successes += best is fitted
        excess = np.where(stiffness > 0, task.use(choice) - aim.relaxed.allowed, 0.0)
        duals = (duals + stiffness * excess).clip(0)
        if fitted is None:
            stiffness = stiffness * np.where((excess > 0) | (own_duals > 0), STIFFER, 1)
        elif best is not None and before - task.value(best) < _WORTH_A_ROUND * before < inf:
            break
        if (best is not None or not clock.grace_left()) and clock.should_stop():
            break
        choice = choice if fitted is None else fitted
    return Found(best, 0.0, duals, nearest=choice)


def within_limits(task: JointTask, choice: Ints) -> tuple[Ints | None, Floats]:
    """The best choice on this one's schedule and its duals, or the duals of what is in the way."""
    fixed, params = fixed_at(task, task.packs(choice)), task.relaxed.run.params
    own, relaxed = fixed.own(choice), task.relaxed
    if (is_over := fixed.overrun & (relaxed.stretch == 0)).any():
        return None, is_over / relaxed.scale
    if not fixed.task.fits(own):
        fit = find_fit(firm := _firm(fixed.task), params.quick_fit)
        if fit.choice is None:
            return None, fit.duals * np.isfinite(firm.allowed)
        own = fit.choice
    found = minimise(fixed.task, own, _rounding(params))
    return fixed.in_whole(found.choice), found.duals


def _rounding(params: SolveParams) -> Effort:
    return replace(params.least, steps=(Part.SWAPS, Part.DIVE))


def _firm(task: Task) -> Task:
    """Without the limits that the objective stretches."""
    return replace(task, allowed=np.where(task.stretch > 0, inf, task.allowed))
