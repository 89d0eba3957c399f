"""A problem's items as arrays, in the optimiser's units. Its limits are in `Rows`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planner.domain import Problem
from planner.optimize.model.arrays import CLOSING, ISSUED, PAID, Bools, Floats, Ints
from planner.optimize.model.item_arrays import ItemArrays
from planner.optimize.model.units import Units, scaled


class StackedItems(NamedTuple):
    """The fields of `ItemArrays` for every item, end to end where their lengths differ."""

    first_batch: Ints
    first_offer: Ints
    demand: Ints
    least_issue: Ints
    most_stored: Floats
    idle: Ints
    uncovered: Ints
    committed: Floats
    locked: Ints
    batches: Ints
    life: Ints
    can_expire: Bools
    clears: Bools
    doomed: Bools
    margin: Ints
    most_extra: Ints
    relaxes: Bools
    lines: Ints
    line: Ints
    source: Ints
    lead: Ints
    pack: Ints
    fewest: Ints
    lasts: Ints
    most: Ints
    price: Floats
    order_cost: Floats


BY_OFFER = ("locked", *ItemArrays._fields[ItemArrays._fields.index("line") :])


def stacked(items: Sequence[ItemArrays]) -> StackedItems:
    fields = {
        name: np.concatenate(values) if name in (*BY_OFFER, "batches") else np.array(values)
        for name, values in zip(ItemArrays._fields, zip(*items, strict=True), strict=True)
    }
    return StackedItems(
        first_batch=np.cumsum([0, *(len(item.batches) for item in items)]),
        first_offer=np.cumsum([0, *(len(item.line) for item in items)]),
        **fields,
    )


class Instance:
    def __init__(self, problem: Problem, units: Units, arrays: Sequence[ItemArrays]) -> None:
        items = problem.items
        self.problem, self.units, self.periods = problem, units, problem.periods
        self.everyone, self.arrays = np.arange(len(items)), stacked(arrays)
        self.demand, self.committed = self.arrays.demand, self.arrays.committed
        self.floors = np.array([(i.service_floors, i.safety_floors) for i in items], np.float64)
        self.holding = np.array([scaled(item.holding_cost, units.money) for item in items])
        self.stockout = np.array([scaled(item.stockout_cost, units.money) for item in items])
        self.price = np.array([scaled(item.lowest_price, units.money) for item in items])
        self.volume = np.array([scaled(item.volume, units.volume) for item in items])
        self.item_of_offer = np.repeat(self.everyone, np.diff(self.arrays.first_offer))
        self.pack_price = np.full(len(items), np.inf)
        np.minimum.at(
            self.pack_price, self.item_of_offer, self.arrays.price[:, 0] * self.arrays.pack
        )
        self.can_arrive = np.zeros(self.demand.shape, np.bool_)
        np.logical_or.at(self.can_arrive, self.item_of_offer, self.arrays.most > 0)

    def cost(self, items: Ints, figures: Floats) -> Floats:
        totals = figures.sum(axis=2)
        short = self.demand[items].sum(axis=1) - totals[:, ISSUED]
        holding = self.holding[items] * totals[:, CLOSING]
        return np.asarray(totals[:, PAID] + holding + self.stockout[items] * short)
