"""Suppliers' terms for purchase orders, as arrays by supplier and period of ordering.

The last supplier stands for all those that have neither a fee nor a minimum.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from planner.domain import Supplier
from planner.domain.supplier import least_reaching
from planner.optimize.model.arrays import Bools, Floats, Ints
from planner.optimize.model.instance import Instance
from planner.optimize.model.units import scaled

_REACHED = least_reaching(1.0) ** 0.5  # half of what the ledger forgives


class Ordered(NamedTuple):
    """Each purchase order's value and number of lines. Leading axes hold alternatives."""

    value: Floats
    lines: Floats

    def plus(self, change: "Ordered") -> "Ordered":
        return Ordered(self.value + change.value, self.lines + change.lines)


class OrderTerms:
    """Where locks `may_stand`, an order of only those lines need not reach the minimum."""

    def __init__(self, instance: Instance, *, may_stand: bool = False) -> None:
        problem, arrays, money = instance.problem, instance.arrays, instance.units.money
        self.suppliers = [each for each in problem.suppliers if each.ties_items]
        terms = [*self.suppliers, Supplier("")]
        self.shape = (len(terms), instance.periods)
        places = {each.name: place for place, each in enumerate(self.suppliers)}
        offers = (offer for item in problem.items for offer in item.offers)
        self.of_offer = np.array([places.get(o.supplier, len(places)) for o in offers], np.int64)
        self.pack_price = arrays.price[:, 0] * arrays.pack

        def amounts(values: list[float]) -> Floats:
            return np.array([[x if x == inf else scaled(x, money)] for x in values], np.float64)

        self.fee = amounts([each.delivery_fee for each in terms])
        self.minimum = amounts([each.minimum_value for each in terms])
        self.free_from = amounts([_free_from(each) for each in terms])
        self.locked = self.ordered(arrays.locked)
        self.may_stand = np.full(self.shape, may_stand)
        for name, period in frozenset().union(*(item.closed for item in problem.items)):
            self.may_stand[places[name], period - 1] = True

    @property
    def amounts(self) -> dict[str, float]:
        """By supplier, in the user's money: the most that it can pay to raise an order to."""
        return {
            each.name: max(each.minimum_value, free if (free := _free_from(each)) < inf else 0)
            for each in self.suppliers
        }

    def ordered(
        self, packs: Ints, offers: Ints | None = None, groups: Ints | None = None, count: int = 1
    ) -> Ordered:
        """What these rows of packs come to: together, or in each of `count` groups."""
        offers = np.arange(len(packs)) if offers is None else offers
        rows, periods = np.nonzero(packs)
        shape = self.shape if groups is None else (count, *self.shape)
        cells = self.of_offer[offers[rows]] * self.shape[1] + periods
        if groups is not None:
            cells += groups[rows] * self.shape[0] * self.shape[1]
        values, size = packs[rows, periods] * self.pack_price[offers[rows]], int(np.prod(shape))
        sums = (np.bincount(cells, weights, size).astype(np.float64) for weights in (values, None))
        return Ordered(*(each.reshape(shape) for each in sums))

    def has_new_lines(self, ordered: Ordered) -> Bools:
        return ordered.lines > self.locked.lines

    def below_minimum(self, ordered: Ordered) -> Floats:
        is_bound = np.where(self.may_stand, self.has_new_lines(ordered), ordered.lines > 0)
        return is_bound * short_of(self.minimum, ordered.value)

    def fees(self, ordered: Ordered) -> Floats:
        return self.fee * ((ordered.lines > 0) & (short_of(self.free_from, ordered.value) > 0))


def short_of(amounts: Floats, values: Floats) -> Floats:
    return np.where(values < amounts * _REACHED, amounts - values, 0.0)


def _free_from(supplier: Supplier) -> float:
    return inf if supplier.free_from is None or not supplier.delivery_fee else supplier.free_from
