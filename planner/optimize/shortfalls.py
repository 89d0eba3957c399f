"""Every missed floor of a plan, with its cause."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from math import inf

import numpy as np

from planner.domain import Cause, Floor, Item, Problem, Shortfall
from planner.optimize.arrays import Bools, Floats, Ints
from planner.optimize.cache import SolveCache
from planner.optimize.catalogue import Catalogue
from planner.optimize.goal import COST, Goal
from planner.optimize.pricing import Pricer
from planner.optimize.unavoidable import Alone


def _without_lead_times(item: Item) -> Item:
    return replace(item, offers=tuple(replace(offer, lead_time=0) for offer in item.offers))


def _without_capacities(item: Item) -> Item:
    return replace(
        item, offers=tuple(replace(offer, capacity=None, capacity_left=()) for offer in item.offers)
    )


def _without_expiry(item: Item) -> Item:
    return replace(item, useful_life=None)


def _without_locks(item: Item) -> Item:
    return replace(item, locks=())


_LIFTED: dict[Cause, Callable[[Item], Item]] = {
    Cause.LEAD_TIME: _without_lead_times,
    Cause.SUPPLIER_CAPACITY: _without_capacities,
    Cause.SHELF_LIFE: _without_expiry,
    Cause.LOCK: _without_locks,
}


def shortfalls_of(
    pricer: Pricer, alone: Alone, choice: Ints, lacks_money: Bools | None
) -> Iterator[Shortfall]:
    """`lacks_money` is None unless the choice is rationed."""
    catalogue = pricer.catalogue
    below, regardless = _units_below(pricer, choice), _units_below(pricer, alone.choice)
    is_own = (regardless > 0) | (below.sum(axis=2) <= alone.goal.allowances)[:, :, None]
    items, floors = catalogue.problem.items, list(Floor)
    first_delivery = np.array([_first_delivery(item) for item in items])
    is_own |= np.arange(catalogue.problem.periods) < first_delivery[:, None, None]
    if lacks_money is None:
        is_own[:], lacks_money = True, is_own

    @cache
    def own_causes(index: int) -> _OwnCauses:
        return _OwnCauses(pricer, index, regardless[index])

    indexes, periods, kinds = np.nonzero(below.transpose(0, 2, 1))
    facts = [each[indexes, kinds, periods] for each in (below, is_own, lacks_money)]
    for index, t, kind, units, own, money in zip(
        *(each.tolist() for each in (indexes, periods, kinds, *facts)), strict=True
    ):
        cause = own_causes(index).of(kind, t) if own else Cause.BUDGET if money else Cause.STORAGE
        yield Shortfall(items[index].code, t + 1, floors[kind], int(units), cause)


def _first_delivery(item: Item) -> float:
    return min((offer.lead_time for offer in item.offers), default=inf)


def _units_below(pricer: Pricer, choice: Ints) -> Floats:
    """By item, kind of floor and period."""
    return np.maximum(pricer.catalogue.floors - pricer.pool.figures[choice, :2], 0)


class _OwnCauses:
    """A cause applies if the item, solved alone with that rule lifted, misses the floor by less."""

    def __init__(self, pricer: Pricer, index: int, below: Floats) -> None:
        self._pricer, self._below = pricer, below
        self._item = pricer.catalogue.problem.items[index]
        self._lifted: dict[Cause, Floats] = {}

    def of(self, kind: int, t: int) -> Cause:
        item = self._item
        if t < _first_delivery(item):
            return Cause.LEAD_TIME if item.offers else Cause.NO_OFFER
        # Once every supplier can deliver, their lead times are no longer what is in the way.
        is_waiting = any(offer.lead_time > t for offer in item.offers)
        possible = [
            cause
            for cause, lifted in _LIFTED.items()
            if lifted(item) != item and (is_waiting or cause is not Cause.LEAD_TIME)
        ]
        if len(possible) > 1:
            for cause in possible:
                if self._below_without(cause)[kind, t] < self._below[kind, t]:
                    return cause
            for cause in possible:
                if self._below_without(cause)[kind].sum() < self._below[kind].sum():
                    return cause
        return possible[0] if possible else Cause.LEAD_TIME

    def _below_without(self, cause: Cause) -> Floats:
        if cause not in self._lifted:
            problem = Problem(
                (_LIFTED[cause](self._item),), self._pricer.catalogue.problem.calendar
            )
            catalogue = Catalogue(problem, SolveCache())
            pricer = Pricer(catalogue, self._pricer.clock)
            goal, no_duals = Goal.of(catalogue.floors), np.zeros_like(catalogue.stated)
            plans = pricer.price(catalogue.everyone, goal, COST, no_duals).plans
            self._lifted[cause] = _units_below(pricer, plans)[0]
        return self._lifted[cause]
