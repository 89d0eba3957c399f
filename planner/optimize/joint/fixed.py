"""With the schedule fixed, items are tied only by budgets and storage, and are solved as usual.

The other orders are closed, the fees are taken off the budgets, and enough lines are locked to
hold each order at its minimum or its free delivery.
"""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.domain import Lock, Ved
from planner.optimize.joint.reach import closing
from planner.optimize.joint.task import JointTask
from planner.optimize.master.task import Task
from planner.optimize.model.arrays import Bools, Ints
from planner.optimize.model.order_terms import short_of
from planner.optimize.model.params import Part, Run
from planner.optimize.stages.decomposition import Decomposition


class Fixed(NamedTuple):
    parts: Decomposition
    task: Task
    whole: JointTask

    @property
    def overrun(self) -> Bools:
        """The rows in which the fees and the locked lines do not fit."""
        return np.asarray(self.parts.rows.committed_use > self.task.allowed * (1 + 1e-13))

    def own(self, choice: Ints) -> Ints:
        columns = self.whole.relaxed.pool.columns
        return self.parts.pool.add(self.task.everyone, [columns[at] for at in choice.tolist()])

    def in_whole(self, choice: Ints) -> Ints:
        columns = self.parts.pool.columns
        return self.whole.relaxed.pool.add(
            self.task.everyone, [columns[n] for n in choice.tolist()]
        )


def fixed_at(task: JointTask, packs: Ints) -> Fixed:
    relaxed, orders, ordered = task.relaxed, task.orders, task.orders.ordered(packs)
    instance, locks = relaxed.pool.instance, _locks(task, packs)
    is_open = (ordered.lines > 0) & (short_of(orders.minimum, ordered.value) == 0)
    closed = {(orders.suppliers[s].name, t + 1) for s, t in np.argwhere(~is_open[:-1]).tolist()}
    # A maximum stock depends on the locks, so the task carries it as it was.
    items = tuple(
        replace(closing(item, closed), locks=(*item.locks, *locks[index]), maximum=None)
        for index, item in enumerate(instance.problem.items)
    )
    most = np.minimum(relaxed.required.most_stored, instance.arrays.most_stored)
    params, clock, statistics = relaxed.run
    run = Run(params.without(Part.BRANCHING), clock, statistics)
    parts = Decomposition.of(replace(instance.problem, items=items, suppliers=()), run=run)
    required = replace(relaxed.required, most_stored=most)
    allowed = relaxed.allowed - task.fee_use(ordered)
    return Fixed(parts, parts.task(required, allowed, relaxed.objective), task)


def with_fewer_orders(fixed: Fixed, packs: Ints) -> Fixed | None:
    """Orders are closed until the others' minimums fit: the lower classes' first, then the late."""
    task, count = fixed.whole, 1
    instance, orders, packs = task.relaxed.pool.instance, task.orders, packs.copy()
    ranks = _class_ranks(task)
    while fixed.overrun.any():
        last = np.flatnonzero(fixed.parts.rows.covers[fixed.overrun.argmax()])[-1]
        offers, periods = np.nonzero((packs > instance.arrays.locked)[:, : last + 1])
        highest = np.full(orders.shape, len(Ved))
        classes = ranks[instance.item_of_offer[offers]]
        np.minimum.at(highest, (orders.of_offer[offers], periods), classes)
        placed = np.argwhere(highest[:-1] < len(Ved)).tolist()
        if not placed:
            return None
        placed.sort(key=lambda at: (highest[*at], at[1], orders.minimum[at[0], 0]))
        for supplier, period in placed[-count:]:
            is_own = orders.of_offer == supplier
            packs[is_own, period] = instance.arrays.locked[is_own, period]
        fixed, count = fixed_at(task, packs), count + 1
    return fixed


def _locks(task: JointTask, packs: Ints) -> dict[int, list[Lock]]:
    """By item. Each order takes the higher classes first, and as little value as it can."""
    instance, orders = task.relaxed.pool.instance, task.orders
    items, ordered = instance.problem.items, orders.ordered(packs)
    is_free = short_of(orders.free_from, ordered.value) == 0
    amounts = np.maximum(orders.minimum, np.where(is_free, orders.free_from, 0))
    missing = short_of(amounts, orders.locked.value)
    offers, periods = np.nonzero((packs > 0) & (instance.arrays.locked == 0))
    owners, values = (
        instance.item_of_offer[offers],
        packs[offers, periods] * orders.pack_price[offers],
    )
    ranks = _class_ranks(task)
    locks: dict[int, list[Lock]] = defaultdict(list)
    for at in np.lexsort((values, ranks[owners])).tolist():
        offer, period, owner = int(offers[at]), int(periods[at]), int(owners[at])
        if missing[orders.of_offer[offer], period] > 0:
            missing[orders.of_offer[offer], period] -= values[at]
            terms = items[owner].offers[offer - instance.arrays.first_offer[owner]]
            quantity = int(packs[offer, period]) * terms.pack_size
            locks[owner].append(Lock(terms.supplier, period + 1, quantity, terms.member))
    return locks


def _class_ranks(task: JointTask) -> Ints:
    """By item; Vital is 0."""
    items = task.relaxed.pool.instance.problem.items
    return np.array([list(Ved).index(item.ved) for item in items])
