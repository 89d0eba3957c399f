"""Every missed floor of a plan, with its cause."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from math import inf

import numpy as np

from planner.domain import Cause, Floor, Item, Problem, Shortfall
from planner.domain.item import EVERY_PERIOD
from planner.optimize.model.arrays import Bools, Floats, Ints
from planner.optimize.model.requirements import COST, Requirements
from planner.optimize.stages.decomposition import Decomposition
from planner.optimize.stages.unavoidable import Alone


def _without_lead_times(item: Item) -> Item:
    return replace(item, offers=tuple(replace(offer, lead_time=0) for offer in item.offers))


def _without_capacities(item: Item) -> Item:
    offers = (replace(offer, capacity=None, capacity_left=()) for offer in item.offers)
    return replace(item, offers=tuple(offers))


def _without_expiry(item: Item) -> Item:
    offers = tuple(replace(offer, useful_life=None) for offer in item.offers)
    return replace(item, useful_life=None, offers=offers)


def _without_locks(item: Item) -> Item:
    return replace(item, locks=())


def _without_dates(item: Item) -> Item:
    offers = (replace(offer, valid_from=1, valid_to=None) for offer in item.offers)
    return replace(item, offers=tuple(offers))


def _without_calendars(item: Item) -> Item:
    return replace(item, offers=tuple(replace(o, calendar=EVERY_PERIOD) for o in item.offers))


def _without_minimum_values(item: Item) -> Item:
    return replace(item, closed=frozenset())


_LIFTED: dict[Cause, Callable[[Item], Item]] = {
    Cause.LEAD_TIME: _without_lead_times,
    Cause.SUPPLIER_CAPACITY: _without_capacities,
    Cause.SHELF_LIFE: _without_expiry,
    Cause.LOCK: _without_locks,
    Cause.NO_OFFER: _without_dates,
    Cause.CALENDAR: _without_calendars,
    Cause.SUPPLIER_MINIMUM: _without_minimum_values,
}


def shortfalls_of(
    parts: Decomposition, alone: Alone, choice: Ints, lacks_money: Bools | None
) -> Iterator[Shortfall]:
    """`lacks_money` is None unless the choice is rationed."""
    instance = parts.instance
    below, regardless = _units_below(parts, choice), _units_below(parts, alone.choice)
    is_own = (regardless > 0) | (below.sum(axis=2) <= alone.required.allowances)[:, :, None]
    items, floors = instance.problem.items, list(Floor)
    first_delivery = np.array([_first_delivery(item) for item in items])
    is_own |= np.arange(instance.problem.periods) < first_delivery[:, None, None]
    if lacks_money is None:
        is_own[:], lacks_money = True, is_own

    @cache
    def own_causes(index: int) -> _OwnCauses:
        return _OwnCauses(parts, index, regardless[index])

    indexes, periods, kinds = np.nonzero(below.transpose(0, 2, 1))
    facts = [each[indexes, kinds, periods] for each in (below, is_own, lacks_money)]
    for index, t, kind, units, own, money in zip(
        *(each.tolist() for each in (indexes, periods, kinds, *facts)), strict=True
    ):
        cause = own_causes(index).of(kind, t) if own else Cause.BUDGET if money else Cause.STORAGE
        yield Shortfall(items[index].code, t + 1, floors[kind], int(units), cause)


def _first_delivery(item: Item) -> float:
    return min((offer.lead_time for offer in item.offers), default=inf)


def _units_below(parts: Decomposition, choice: Ints) -> Floats:
    """By item, kind of floor and period."""
    return np.maximum(parts.instance.floors - parts.pool.figures[choice, :2], 0)


class _OwnCauses:
    """A cause applies if the item, solved alone with that rule lifted, misses the floor by less."""

    def __init__(self, parts: Decomposition, index: int, below: Floats) -> None:
        self._parts, self._below = parts, below
        self._item = parts.instance.problem.items[index]
        self._lifted: dict[Cause, Floats] = {}

    def of(self, kind: int, t: int) -> Cause:
        item = self._item
        if all(offer.valid_to is not None and offer.valid_to < 1 for offer in item.offers):
            return Cause.NO_OFFER
        if t < _first_delivery(item):
            return Cause.LEAD_TIME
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
            problem = Problem((_LIFTED[cause](self._item),), self._parts.instance.problem.calendar)
            alone = Decomposition.of(problem, run=self._parts.run)
            asked = (Requirements.of(alone.instance.floors), COST, alone.no_duals)
            columns = alone.pricer.price(alone.instance.everyone, *asked).columns
            self._lifted[cause] = _units_below(alone, columns)[0]
        return self._lifted[cause]
