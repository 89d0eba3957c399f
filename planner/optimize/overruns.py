"""Limits that stock on hand, open orders and locks exceed before anything is planned."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.domain import Ved
from planner.optimize.arrays import ISSUED, STORED, Floats
from planner.optimize.goal import NOTHING, Goal
from planner.optimize.pricing import Pricer
from planner.optimize.together.search import thrifty
from planner.optimize.together.task import Task


class Bounds(NamedTuple):
    goal: Goal
    allowed: Floats


def within(pricer: Pricer, goal: Goal, stated: Floats) -> Bounds:
    """What these limits leave to plan with.

    An overrun budget leaves nothing. An overfull store gives way to a cap on each item in it: what
    is committed, or for a Vital item the least that its service needs.
    """
    catalogue = pricer.catalogue
    tolerance = catalogue.tolerance(stated)
    allowed = np.maximum(stated, catalogue.committed_use - tolerance * 0.9)
    overfull = ~catalogue.is_budget & (catalogue.committed_use > stated + tolerance * 1.25)
    if not overfull.any():
        return Bounds(goal, allowed)

    vital = np.flatnonzero([item.ved is Ved.VITAL for item in catalogue.problem.items])
    service = Goal.of(np.zeros_like(goal.floors)).with_floors(
        vital,
        ISSUED,
        goal.floors[vital, ISSUED],
        goal.allowances[vital, ISSUED],
        goal.guide[vital, ISSUED],
    )
    task = Task(pricer, service, allowed, NOTHING)
    duals = thrifty(task, overfull / catalogue.scale)
    pricer.price(vital, service, NOTHING, duals, fine=True)
    least = pricer.pool.figures[task.menu.cheapest(duals), STORED]
    is_capped = catalogue.rates(catalogue.everyone, 0.0, overfull.astype(np.float64))[:, STORED] > 0
    capped = replace(goal, most_stored=np.where(is_capped, least, np.inf))
    return Bounds(capped, np.where(overfull, np.inf, allowed))
