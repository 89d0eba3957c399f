"""Limits that stock on hand, open orders and locks exceed before anything is planned."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.domain import Ved
from planner.optimize.arrays import ISSUED, STORED, Bools, Floats, Ints
from planner.optimize.catalogue import BUDGET_ROW, Size
from planner.optimize.goal import NOTHING, Goal, Objective
from planner.optimize.pricing import Pricer
from planner.optimize.together.fit import find_fit
from planner.optimize.together.prices import thrifty
from planner.optimize.together.search import minimise
from planner.optimize.together.task import Task

_GAP = 0.001


class Bounds(NamedTuple):
    goal: Goal
    allowed: Floats


def within(pricer: Pricer, goal: Goal, stated: Floats) -> Bounds:
    """What these limits leave to plan with.

    An overrun budget leaves nothing. An overfull store gives way to a cap on each item in it: what
    is committed, or for a Vital item the least that its service needs.
    """
    catalogue = pricer.catalogue
    allowed = np.maximum(stated, catalogue.committed_use)
    overfull = ~catalogue.is_budget & (allowed > stated + catalogue.tolerance(stated))
    if not overfull.any():
        return Bounds(goal, allowed)
    least = _stock_for_vital_service(pricer, goal, allowed, overfull)
    capped = replace(goal, most_stored=np.where(catalogue.stored_in(overfull), least, np.inf))
    return Bounds(capped, np.where(overfull, np.inf, allowed))


def _stock_for_vital_service(
    pricer: Pricer, goal: Goal, allowed: Floats, overfull: Bools
) -> Floats:
    """The least in the overfull stores, but not at a price that the other limits cannot bear."""
    catalogue, pool = pricer.catalogue, pricer.pool
    vital = np.flatnonzero([item.ved is Ved.VITAL for item in catalogue.problem.items])
    service = Goal.of(np.zeros_like(goal.floors)).with_floors(
        vital,
        ISSUED,
        goal.floors[vital, ISSUED],
        goal.allowances[vital, ISSUED],
        goal.guide[vital, ISSUED],
    )
    task = Task(pricer, service, np.where(overfull, np.inf, allowed), NOTHING)

    def cheapest(duals: Floats) -> Ints:
        pricer.price(vital, service, NOTHING, duals, fine=True)
        return task.menu.cheapest(duals)

    def stored(choice: Ints) -> Floats:
        return pool.figures[:, STORED][choice]

    smallest = cheapest(thrifty(task, overfull / catalogue.scale))
    if task.fits(smallest):
        return stored(smallest)
    if (start := find_fit(pricer, service, task.allowed)) is None:
        # Vital service itself is to be rationed: leave room for the cheapest plans too.
        cheap = cheapest(catalogue.unit_dual(BUDGET_ROW))
        return np.maximum(stored(smallest), stored(cheap))
    growing = Task(pricer, service, allowed, Objective(stretch=overfull * catalogue.scale))
    return stored(minimise(growing, start, _GAP, thorough=catalogue.size < Size.LARGE).choice)
