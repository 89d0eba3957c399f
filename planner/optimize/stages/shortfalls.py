"""Every missed floor of a plan, with its cause."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import Any

import numpy as np

from planner.domain import Cause, Floor, Item, Problem, Shortfall
from planner.domain.item import EVERY_PERIOD
from planner.optimize.model.arrays import Bools, Floats, Ints
from planner.optimize.model.requirements import COST, Requirements
from planner.optimize.stages.decomposition import Decomposition
from planner.optimize.stages.unavoidable import Alone

# What an item and each of its offers would have without the rule behind a cause.
_LIFTED: dict[Cause, tuple[dict[str, Any], dict[str, Any]]] = {
    Cause.LEAD_TIME: ({}, {"lead_time": 0}),
    Cause.SUPPLIER_CAPACITY: ({}, {"capacity": None, "capacity_left": ()}),
    Cause.SHELF_LIFE: ({"useful_life": None}, {"useful_life": None}),
    Cause.LOCK: ({"locks": ()}, {}),
    Cause.NO_OFFER: ({}, {"valid_from": 1, "valid_to": None}),
    Cause.CALENDAR: ({}, {"calendar": EVERY_PERIOD}),
    Cause.SUPPLIER_MINIMUM: ({"closed": frozenset()}, {}),
}


def _without(cause: Cause, item: Item) -> Item:
    of_item, of_offer = _LIFTED[cause]
    return replace(item, offers=tuple(replace(o, **of_offer) for o in item.offers), **of_item)


def shortfalls_of(
    parts: Decomposition, alone: Alone, choice: Ints, lacks_money: Bools | None
) -> Iterator[Shortfall]:
    """`lacks_money` is None unless the choice is rationed."""
    instance = parts.instance
    below, regardless = _units_below(parts, choice), _units_below(parts, alone.choice)
    is_own = (regardless > 0) | (below.sum(axis=2) <= alone.required.allowances)[:, :, None]
    items = instance.problem.items
    first_delivery = np.array([_first_delivery(item) for item in items])
    is_own |= np.arange(instance.problem.periods) < first_delivery[:, None, None]
    if lacks_money is None:
        is_own[:], lacks_money = True, is_own

    causes = np.array([Cause.STORAGE, Cause.BUDGET], object)[lacks_money.astype(np.int64)]
    is_own &= below > 0
    for index in np.flatnonzero(is_own.any(axis=(1, 2))).tolist():
        own = _OwnCauses(parts, index, regardless[index])
        for kind, t in np.argwhere(is_own[index]).tolist():
            causes[index, kind, t] = own.of(kind, t)

    indexes, periods, kinds = np.nonzero(below.transpose(0, 2, 1))
    codes, floors = np.array([item.code for item in items], object), np.array(list(Floor), object)
    at = (indexes, kinds, periods)
    fields = (codes[indexes], periods + 1, floors[kinds], below[at].astype(np.int64), causes[at])
    return map(Shortfall, *(field.tolist() for field in fields))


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

    @cached_property
    def _rules(self) -> list[Cause]:
        return [cause for cause in _LIFTED if _without(cause, self._item) != self._item]

    def of(self, kind: int, t: int) -> Cause:
        item = self._item
        if all(offer.valid_to is not None and offer.valid_to < 1 for offer in item.offers):
            return Cause.NO_OFFER
        if t < _first_delivery(item):
            return Cause.LEAD_TIME
        # Once every supplier can deliver, their lead times are no longer what is in the way.
        is_waiting = any(offer.lead_time > t for offer in item.offers)
        possible = [cause for cause in self._rules if is_waiting or cause is not Cause.LEAD_TIME]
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
            problem = Problem((_without(cause, self._item),), self._parts.instance.problem.calendar)
            alone = Decomposition.of(problem, run=self._parts.run)
            asked = (Requirements.of(alone.instance.floors), COST, alone.no_duals)
            columns = alone.pricer.price(alone.instance.everyone, *asked).columns
            self._lifted[cause] = _units_below(alone, columns)[0]
        return self._lifted[cause]
