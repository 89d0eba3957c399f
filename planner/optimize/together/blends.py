"""Real plans that come close to a mix of an item's plans.

The programme's plans are extremes: all of a floor or none, all bought early or all late. Where
packs are small, the plan in between is real too, but for rounding.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.optimize.arrays import STORED, Floats, Ints
from planner.optimize.goal import NOTHING
from planner.optimize.together.linear import Mix
from planner.optimize.together.prices import price
from planner.optimize.together.shares import Shares
from planner.optimize.together.task import Task

_LEAST_DUAL = 0.01  # of what all the limits are worth
_HAIR = 1e-6


class Blended(NamedTuple):
    """`errors` are by item: how far its plan is from the mix, with the limits at their duals."""

    choice: Ints
    errors: Floats


def blended(task: Task, shares: Shares, mix: Mix) -> Blended:
    """The choice nearest to `mix`, which is the latest solution of `shares`."""
    catalogue, split = task.catalogue, np.flatnonzero(mix.rival_share)
    choice, errors = mix.choice.copy(), np.zeros(len(mix.choice))
    if not len(split):
        return Blended(choice, errors)
    figures = shares.mean(split, task.pool.figures)
    options = np.array([choice[split], _following(task, split, figures, mix.duals)])
    worth = mix.duals + _LEAST_DUAL * (mix.duals @ catalogue.scale or 1) / catalogue.scale
    apart = np.abs(task.pool.use[options] - catalogue.use(split, figures))
    error = apart[:, :, task.rows] @ worth[task.rows]
    error += np.maximum(task.menu.value_of[options] - shares.mean(split, task.menu.value_of), 0)
    choice[split], errors[split] = np.choose(error.argmin(axis=0), options), error.min(axis=0)
    return Blended(choice, errors)


def _following(task: Task, items: Ints, figures: Floats, duals: Floats) -> Ints:
    """The leanest plans that issue and keep that much, and store at most one order more."""
    goal, shelves = task.goal, task.catalogue.shelves
    orders, firsts = shelves.pack * shelves.fewest, shelves.first_offer
    lots = [orders[firsts[item] : firsts[item + 1]].max(initial=1) for item in items]
    guide, most = goal.guide.copy(), goal.most_stored.copy()
    guide[items] = np.floor(figures[:, :STORED] + _HAIR)
    stored = np.ceil(figures[:, STORED] - _HAIR) + np.array(lots)[:, None] - 1
    most[items] = np.minimum(most[items], stored)
    following = replace(goal, guide=guide, most_stored=most)
    return price(Task(task.pricer, following, task.allowed, NOTHING), items, duals).plans
