"""Whether a goal can be kept within the limits, and a choice that shows it."""

from typing import NamedTuple

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.catalogue import BUDGET_ROW, Size
from planner.optimize.exact.scip import Effort
from planner.optimize.goal import NOTHING, Goal, Objective
from planner.optimize.pricing import Pricer
from planner.optimize.space import overflowing
from planner.optimize.together.branching import Proven, branch
from planner.optimize.together.core import pick_core
from planner.optimize.together.dive import dive_to_fit
from planner.optimize.together.doubt import second_opinion
from planner.optimize.together.linear import Mix
from planner.optimize.together.master import Master
from planner.optimize.together.prices import price, thrifty
from planner.optimize.together.search import MOST_ROUNDS
from planner.optimize.together.swaps import repair
from planner.optimize.together.task import Task
from planner.optimize.together.whole import finish, finish_few

_SPARE = 0.02  # A mix that leaves this share of every limit free is easy to round.
_FULL, _BRIEF = Effort(nodes=600), Effort(nodes=100)
_PLAINLY = 0.005  # of the limits; a search errs by less
_CORE_SIZE = 150
_FEWEST_ROUNDS = 4  # even when time is up: giving in sooner would ration a store that needs none
_FEW_PERIODS = 60  # items × periods that SCIP plans afresh in a large store


class Fit(NamedTuple):
    """Where there is no `choice`, the `duals` are on the limits that are in the way.

    With `is_plain`, they fall so far short that no other search will find a fit either.
    With `is_open`, the prices could not rule one out.
    """

    choice: Ints | None
    duals: Floats
    is_plain: bool = False
    is_open: bool = False


def find_fit(pricer: Pricer, goal: Goal, allowed: Floats, *, thorough: bool = True) -> Ints | None:
    return first_fit(pricer, goal, allowed, thorough=thorough).choice


def first_fit(pricer: Pricer, goal: Goal, allowed: Floats, *, thorough: bool = True) -> Fit:
    if (rows := overflowing(pricer.catalogue, goal, allowed)).any():
        return Fit(None, rows / pricer.catalogue.scale, is_plain=True)
    return try_fit(pricer, goal, allowed, None, thorough=thorough)


def try_fit(
    pricer: Pricer,
    goal: Goal,
    allowed: Floats,
    likely: Floats | None,
    *,
    thorough: bool,
    by_swaps_only: bool = False,
) -> Fit:
    """Starts with the `likely` duals, which may rule a fit out at once.

    A `thorough` search asks SCIP about doubtful items before it does so.
    With `by_swaps_only`, a fit that swapping single plans does not reach is left open.
    """
    catalogue, task = pricer.catalogue, Task(pricer, goal, allowed, NOTHING)
    # The duals also say whether money is short, which only a search can find out.
    if likely is not None and not catalogue.prices_money(likely):
        rows = overflowing(catalogue, goal, allowed)
        if rows.any():
            return Fit(None, likely if likely[rows].any() else rows / catalogue.scale)
    room = np.where(np.isfinite(allowed), np.maximum(allowed - catalogue.committed_use, 0), 0)
    roomy = Task(pricer, goal, allowed - _SPARE * room, Objective(stretch=room))
    duals, master = catalogue.unit_dual(BUDGET_ROW) if likely is None else likely, None
    for rounds in range(1, MOST_ROUNDS + 1):
        known = len(pricer.pool.columns)
        priced = price(task, catalogue.everyone, duals)
        if not task.menu.is_complete:
            return Fit(None, duals)
        excess = task.lagrangian(duals)
        while (
            thorough and excess > 0 and second_opinion(task, priced, thrifty(task, duals), excess)
        ):
            excess = task.lagrangian(duals)
        if excess > 0:
            is_sure = not priced.doubt.any() and (goal.guide == goal.floors).all()
            if is_sure or catalogue.size > Size.TINY:
                worth = float(duals[task.rows] @ allowed[task.rows])
                return Fit(None, duals, is_plain=excess > _PLAINLY * worth)
            return Fit(finish(task, None, duals, _FULL).choice, duals)
        cheapest = task.menu.cheapest(thrifty(task, duals))
        if task.fits(cheapest):
            return Fit(cheapest, duals)
        is_stuck = master is not None and len(pricer.pool.columns) == known
        master = master or Master(roomy, cheapest)
        mix = master.solve(duals, 1e-4)
        if mix.value <= _SPARE + 1e-9:
            if (choice := repair(task, mix.choice, mix.duals, task.ceiling)) is not None:
                return Fit(choice, duals)
            is_stuck = is_stuck or mix.value - roomy.lagrangian(duals) < 1e-5
        if rounds >= _FEWEST_ROUNDS and pricer.clock.should_stop():
            return Fit(None, duals)
        if is_stuck:
            break
        duals = mix.duals
    return Fit(None if by_swaps_only else _hard_fit(task, roomy, mix), duals, is_open=True)


def _hard_fit(task: Task, roomy: Task, mix: Mix) -> Ints | None:
    """For when the prices cannot rule a fit out, but no swap of plans reaches one."""
    catalogue, pool = task.catalogue, task.pool
    if (choice := dive_to_fit(task, mix)) is not None:
        return choice
    if (choice := pick_core(task, mix.choice, mix.duals, _CORE_SIZE, _BRIEF)) is not None:
        return choice
    # Branches hold an item's stock, which says little about when it is paid for.
    if catalogue.size > Size.TINY and not catalogue.prices_period_budgets(mix.duals):
        choice = branch(
            roomy, Proven(mix.choice, 0.0), mix.duals, 0.001, target=_SPARE + 1e-9
        ).choice
        if task.fits(choice):
            return choice
    if catalogue.size <= Size.MEDIUM:
        return finish(
            task, None, mix.duals, _FULL if catalogue.size <= Size.SMALL else _BRIEF
        ).choice
    exceeded = pool.total_use(mix.choice) > task.ceiling
    added = (pool.use[mix.choice] - pool.use[catalogue.everyone]) @ (exceeded / catalogue.scale)
    largest = np.argsort(-added, kind="stable")
    few = max(2, _FEW_PERIODS // catalogue.problem.periods)
    # The second try pays only where that many items are much of the store.
    for count in (few, 2 * few) if len(largest) <= 10 * few else (few,):
        if (choice := finish_few(task, mix.choice, largest[:count], _BRIEF)) is not None:
            return choice
    return None
