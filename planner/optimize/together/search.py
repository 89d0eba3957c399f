"""Column generation: price the limits, solve the items at those prices, and pick."""

from dataclasses import dataclass, replace

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.exact.scip import Effort
from planner.optimize.together.core import pick_core
from planner.optimize.together.doubt import second_opinion
from planner.optimize.together.linear import Mix
from planner.optimize.together.master import Master
from planner.optimize.together.prices import price, thrifty
from planner.optimize.together.rounding import rounded
from planner.optimize.together.task import Task

MOST_ROUNDS, _MOST_OPINIONS = 25, 2
_CORE_SIZE, _CORE_NODES = 150, 300
_NO_WISH_MISSED = 1e-9
_MISS_AN_ITEM = 1e-4  # of a floor


@dataclass(frozen=True)
class Found:
    """`estimate` is the highest Lagrangian value seen, at `duals`: a bound where all is exact."""

    choice: Ints
    duals: Floats
    estimate: float


@dataclass(frozen=True)
class Relaxed:
    mix: Mix
    duals: Floats
    estimate: float


def minimise(
    task: Task,
    start: Ints,
    gap: float,
    duals: Floats | None = None,
    *,
    thorough: bool = True,
) -> Found:
    """From a choice that fits, to one whose value is within about `gap` of the least."""
    relaxed = relax(task, start, gap, duals, thorough=thorough)
    return Found(rounded(task, relaxed.mix, start, gap), relaxed.duals, relaxed.estimate)


def relax(
    task: Task,
    start: Ints,
    gap: float,
    duals: Floats | None = None,
    *,
    thorough: bool = False,
) -> Relaxed:
    """The best mix. A `thorough` search asks SCIP before it ends."""
    pricer = task.pricer
    master, precision = Master(task, start), gap / 4
    best = np.zeros_like(task.allowed) if duals is None else duals
    mix, estimate, opinions = master.solve(best, precision / 4), -np.inf, _MOST_OPINIONS * thorough
    for _ in range(MOST_ROUNDS):
        if task.objective.wishes is not None and mix.value <= _NO_WISH_MISSED:
            return Relaxed(mix, np.zeros_like(best), 0.0)
        if pricer.clock.should_stop():
            break
        known, duals = len(task.pool.columns), thrifty(task, mix.duals)
        priced = price(task, _concerned(task, mix.duals), mix.duals)
        if (lagrangian := task.lagrangian(mix.duals)) > estimate:
            best, estimate = mix.duals, lagrangian
        if len(task.pool.columns) > known:
            mix = master.solve(mix.duals, precision / 4, max(0.0, estimate))
            pricer.clock.tick()
            if mix.value - estimate > max(precision * abs(mix.value), _slight(task, estimate)):
                continue
        tolerated = gap * mix.value * float(duals @ task.stretch or 1)
        if not opinions or not second_opinion(task, priced, duals, tolerated):
            break
        mix, estimate, opinions = (
            master.solve(duals, precision / 4),
            task.lagrangian(best),
            opinions - 1,
        )
    return Relaxed(mix, best, estimate)


def _slight(task: Task, estimate: float) -> float:
    """What is worth no further round over many items, once some wish is sure to be missed."""
    if task.objective.wishes is None or estimate <= 0:
        return 0.0
    return min(_MISS_AN_ITEM * len(task.catalogue.everyone), estimate / 10)


def _concerned(task: Task, duals: Floats) -> Ints:
    """While the limits are free, only an item with wishes can gain by a new plan."""
    objective = task.objective
    if objective.wishes is None or objective.cost or objective.spend or duals.any():
        return task.catalogue.everyone
    return np.flatnonzero(objective.wishes.weights.any(axis=(1, 2)))


def polish(task: Task, found: Found, gap: float) -> Found:
    """Let SCIP pick among more and more plans, until the choice is within `gap` of the estimate."""
    for size in (_CORE_SIZE, 3 * _CORE_SIZE):
        value = task.value(found.choice)
        if value - found.estimate <= gap * value or task.pricer.clock.should_stop():
            break
        picked = pick_core(task, found.choice, found.duals, size, Effort(gap / 4, _CORE_NODES))
        found = replace(found, choice=task.better(found.choice, picked))
    return found
