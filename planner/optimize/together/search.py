"""Column generation: price the limits, solve the items at those prices, and pick."""

from dataclasses import dataclass, replace

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.catalogue import BUDGET_ROW
from planner.optimize.exact.scip import Effort
from planner.optimize.goal import NOTHING, Goal, Objective
from planner.optimize.pricing import Pricer
from planner.optimize.together.core import pick_core
from planner.optimize.together.master import Master, Mix
from planner.optimize.together.swaps import improve, repair
from planner.optimize.together.task import Task
from planner.optimize.together.whole import finish

_MOST_ROUNDS = 25
_SPARE = 0.02  # A mix that leaves this share of every limit free is easy to round.
_CORE_SIZE, _CORE_NODES = 150, 300
_FIT_NODES = 2000


@dataclass(frozen=True)
class Found:
    """`estimate` is the highest Lagrangian value seen, at `duals`: a bound where all is exact."""

    choice: Ints
    duals: Floats
    estimate: float


def find_fit(pricer: Pricer, goal: Goal, allowed: Floats) -> Ints | None:
    """Any choice that keeps the goal within the limits."""
    catalogue, task = pricer.catalogue, Task(pricer, goal, allowed, NOTHING)
    room = np.where(np.isfinite(allowed), np.maximum(allowed - catalogue.committed_use, 0), 0)
    roomy = Task(pricer, goal, allowed - _SPARE * room, Objective(stretch=room))
    duals, master, mix = catalogue.unit_dual(BUDGET_ROW), None, None
    is_ruled_out = is_exact = False
    for _ in range(_MOST_ROUNDS):
        known = len(pricer.pool.columns)
        priced = pricer.price(catalogue.everyone, goal, NOTHING, thrifty(task, duals))
        is_exact = not priced.doubt.any() and bool((goal.guide == goal.floors).all())
        if is_ruled_out := not task.menu.is_complete or task.lagrangian(duals) > 0:
            break
        cheapest = task.menu.cheapest(thrifty(task, duals))
        if task.fits(cheapest):
            return cheapest
        if master is not None and len(pricer.pool.columns) == known:
            break
        master = master or Master(roomy, cheapest)
        mix = master.solve(duals, 1e-4)
        if mix.value <= _SPARE + 1e-9:
            if (choice := repair(task, mix.choice, mix.duals, task.ceiling)) is not None:
                return choice
            if mix.value - roomy.lagrangian(duals) < 1e-5:
                break
        if pricer.clock.should_stop():
            return None
        duals = mix.duals

    if mix is not None and not is_ruled_out:
        effort = Effort(nodes=_CORE_NODES)
        if (choice := pick_core(task, mix.choice, duals, _CORE_SIZE, effort)) is not None:
            return choice
    is_worth_scip = catalogue.is_tiny and not is_exact if is_ruled_out else catalogue.is_small
    if is_worth_scip and task.menu.is_complete:
        return finish(task, None, duals, Effort(nodes=_FIT_NODES)).choice
    return None


def minimise(
    task: Task, start: Ints, gap: float, duals: Floats | None = None, only: Ints | None = None
) -> Found:
    """From a choice that fits, to one whose value is within about `gap` of the least.

    With `only`, the other items get no new plans, and choose among those they have.
    """
    pricer, items = task.pricer, task.catalogue.everyone if only is None else only
    master, precision = Master(task, start), gap / 4
    mix = master.solve(np.zeros_like(task.allowed) if duals is None else duals, precision / 4)
    found = Found(start, np.zeros_like(task.allowed), -np.inf)
    for _ in range(_MOST_ROUNDS):
        if pricer.clock.should_stop():
            break
        known = len(task.pool.columns)
        pricer.price(items, task.goal, task.objective, thrifty(task, mix.duals))
        if (estimate := task.lagrangian(mix.duals)) > found.estimate:
            found = Found(start, mix.duals, estimate)
        if len(task.pool.columns) == known:
            break
        mix = master.solve(mix.duals, precision / 4)
        pricer.clock.tick()
        if mix.value - found.estimate <= precision * abs(mix.value):
            break
    return replace(found, choice=_rounded(task, mix, start))


def polish(task: Task, found: Found, gap: float) -> Found:
    """Let SCIP pick among more and more plans, until the choice is within `gap` of the estimate."""
    for size in (_CORE_SIZE, 3 * _CORE_SIZE):
        value = task.value(found.choice)
        if value - found.estimate <= gap * value or task.pricer.clock.should_stop():
            break
        picked = pick_core(task, found.choice, found.duals, size, Effort(gap / 4, _CORE_NODES))
        found = replace(found, choice=task.better(found.choice, picked))
    return found


def thrifty(task: Task, duals: Floats) -> Floats:
    """Where nothing else counts money, count it a little, so that ties go to the cheaper plan."""
    if task.objective.cost or task.objective.spend or duals[BUDGET_ROW]:
        return duals
    scale = task.catalogue.scale
    a_little = 1e-7 * float((duals @ scale or 1) / scale[BUDGET_ROW])
    return duals + a_little * task.catalogue.unit_dual(BUDGET_ROW)


def _rounded(task: Task, mix: Mix, start: Ints) -> Ints:
    if task.objective.stretch is None:
        repaired = repair(task, mix.choice, mix.duals, task.ceiling)
        best = improve(task, start, mix.duals)
        return task.better(best, None if repaired is None else improve(task, repaired, mix.duals))
    for margin in 1e-5 * 3.0 ** np.arange(9):
        ceiling = task.ceiling + task.stretch * mix.value * (1 + margin)
        if (repaired := repair(task, mix.choice, mix.duals, ceiling)) is not None:
            return task.better(start, repaired)
    return task.better(start, mix.choice)
