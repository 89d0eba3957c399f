"""What is left for a level that cannot be met in full: the least shortfall ÷ floor, early first."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.catalogue import Size
from planner.optimize.goal import NOTHING, SPEND, Goal, Objective, Wishes
from planner.optimize.pricing import Pricer
from planner.optimize.rationing.top_up import TopUp
from planner.optimize.together.closer import closer
from planner.optimize.together.search import Found, minimise, thrifty
from planner.optimize.together.swaps import improve
from planner.optimize.together.task import Task

# How near the search comes, and how far off its result must be to be worth more work.
_COST_GAP, _COST_SHORTCOMING = 0.002, 0.01
_WISH_GAP, _WISH_SHORTCOMING = 0.02, 0.05


class Share(NamedTuple):
    """The floors that are kept so far, and a choice that keeps them within the limits."""

    kept: Goal
    choice: Ints


def lowest_cost(task: Task, start: Ints) -> Ints:
    return closer(task, _search(task, start, _COST_GAP), _COST_SHORTCOMING, Size.TINY)


def share_out(
    pricer: Pricer, allowed: Floats, share: Share, items: Ints, kind: int, floors: Floats
) -> Share:
    """Meet as much as possible of these floors, which lie in periods that have none kept yet."""
    catalogue, pool = pricer.catalogue, pricer.pool
    periods = np.flatnonzero(floors.any(axis=0))
    if not len(periods):
        return share
    wishes = Wishes(np.zeros_like(catalogue.floors), np.zeros_like(catalogue.floors))
    wishes.floors[items, kind] = floors
    urgency = np.maximum(np.arange(floors.shape[1]) - periods[0] + 1.0, 1) ** -3
    wishes.weights[items, kind] = (floors > 0) * urgency / catalogue.floors[items, kind].clip(1)
    task = Task(pricer, share.kept, allowed, Objective(wishes=wishes))
    found = _search(task, share.choice, _WISH_GAP, items if catalogue.size is Size.LARGE else None)

    def topped_up(choice: Ints) -> Share:
        met = np.minimum(floors, pool.figures[choice[items], kind])
        kept = share.kept.with_floors(items, kind, np.maximum(share.kept.floors[items, kind], met))
        lean = Task(pricer, kept, allowed, SPEND)
        duals = thrifty(replace(lean, objective=NOTHING), found.duals)
        top_up = TopUp(lean, improve(lean, choice, found.duals), duals, kind)
        for period in periods.tolist():
            top_up.raise_floors(items, period, floors[:, period])
        return Share(top_up.kept, top_up.choice)

    first = topped_up(found.choice)
    if catalogue.size is Size.LARGE:
        return first
    choice = closer(task, replace(found, choice=first.choice), _WISH_SHORTCOMING, Size.TINY)
    return first if choice is first.choice else topped_up(choice)


def _search(task: Task, start: Ints, gap: float, only: Ints | None = None) -> Found:
    if not task.pricer.clock.should_stop():
        return minimise(task, start, gap, only=only, thorough=task.catalogue.size < Size.LARGE)
    no_duals = np.zeros_like(task.allowed)
    return Found(improve(task, start, no_duals), no_duals, -np.inf)
