"""Whether a task's requirements can be kept within its limits, and a choice that shows it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.optimize.master.bound import mip_finds_better
from planner.optimize.master.generation import MOST_ROUNDS, Relaxation, remix
from planner.optimize.master.restricted import Master
from planner.optimize.master.task import Task
from planner.optimize.model.arrays import Floats, Ints
from planner.optimize.model.params import Effort
from planner.optimize.model.requirements import NOTHING, Objective
from planner.optimize.model.rows import BUDGET_ROW
from planner.optimize.model.space import overflowing
from planner.optimize.primal.exact import solve_exactly
from planner.optimize.primal.search import Incumbent, climb
from planner.optimize.primal.swaps import repair

_SPARE = 0.02  # A mix that leaves this share of every row free is easy to round.
_PLAINLY = 0.005  # of the limits; a search errs by less
_FEWEST_ROUNDS = 4  # even when time is up: giving in sooner would ration a store that needs none


class Fit(NamedTuple):
    """Where there is no `choice`, the `duals` are on the rows that are in the way.

    With `is_plain`, they fall so far short that no other search will find a fit either.
    """

    choice: Ints | None
    duals: Floats
    is_plain: bool = False


def find_fit(task: Task, effort: Effort, likely: Floats | None = None) -> Fit:
    """Phase one of column generation. The `likely` duals may rule a fit out at once."""
    task, rows, clock = replace(task, objective=NOTHING), task.pool.rows, task.run.clock
    # Where money was short, only a search can tell whether it still is.
    may_skip = likely is None or not rows.prices_money(likely)
    if may_skip and (full := overflowing(task.pool, task.required, task.allowed)).any():
        duals = likely if likely is not None and likely[full].any() else full / task.scale
        return Fit(None, duals, is_plain=True)
    room = np.where(np.isfinite(task.allowed), (task.allowed - rows.committed_use).clip(0), 0)
    roomy = replace(task, allowed=task.allowed - _SPARE * room, objective=Objective(stretch=room))
    duals, master = rows.unit_dual(BUDGET_ROW) if likely is None else likely, None
    for rounds in range(1, MOST_ROUNDS + 1):
        known = len(task.pool.columns)
        if (ruled_out := _ruled_out(task, duals, effort)) is not None:
            return ruled_out
        cheapest = task.candidates.cheapest(task.thrifty(duals))
        if task.fits(cheapest):
            return Fit(cheapest, duals)
        is_stuck = master is not None and len(task.pool.columns) == known
        master = master or Master.for_pricing(roomy, cheapest)
        solution = remix(roomy, master, duals, 1e-4)
        if solution.value <= _SPARE + 1e-9:
            if (choice := repair(task, solution.choice, solution.duals)) is not None:
                return Fit(choice, duals)
            is_stuck = is_stuck or solution.value - roomy.lagrangian(duals) < 1e-5
        if rounds >= _FEWEST_ROUNDS and clock.should_stop():
            return Fit(None, duals)
        if is_stuck:
            break
        duals = solution.duals
    relaxation = Relaxation(solution, solution.duals, 0.0)
    return Fit(climb(task, relaxation, Incumbent(None), effort).choice, duals)


def _ruled_out(task: Task, duals: Floats, effort: Effort) -> Fit | None:
    """The verdict, if at these prices even the leanest columns take more than there is."""
    priced = task.price(task.everyone, duals)
    if not task.candidates.is_complete:
        return Fit(None, duals)
    while (excess := task.lagrangian(duals)) > 0:
        if mip_finds_better(task, priced, task.thrifty(duals), excess, effort):
            continue
        is_sure = not priced.gaps.any() and (task.required.guide == task.required.floors).all()
        if not is_sure and task.run.params.proves_no_fit:
            return Fit(solve_exactly(task, None, duals, effort.mip)[0], duals)
        worth = float(duals[task.limited] @ task.allowed[task.limited])
        return Fit(None, duals, is_plain=excess > _PLAINLY * worth)
    return None
