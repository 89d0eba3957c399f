"""One column for each item while a search changes them, with the purchase orders that they make."""

from copy import copy
from typing import Self

import numpy as np

from planner.optimize.joint.pricing import LinePricer, Lines, Trial
from planner.optimize.model.arrays import Bools, Floats, Ints
from planner.optimize.model.columns import columns_of
from planner.optimize.model.order_terms import Ordered, short_of

_RAISING = 0.1  # of the amount by which an order is raised: about what buying so far ahead costs


class Basket:
    """New lines go only into the orders that are `open`."""

    def __init__(self, pricer: LinePricer, choice: Ints) -> None:
        self.pricer, self.orders, instance = pricer, pricer.orders, pricer.instance
        self.figures = pricer.task.relaxed.pool.figures[choice]
        self.packs = pricer.task.packs(choice).copy()
        self.values = pricer.value(instance.everyone, self.figures)
        self.ordered = self.orders.ordered(self.packs)
        self.use = pricer.task.relaxed.pool.total_use(choice)
        self.open = np.ones(self.orders.shape, np.bool_)
        self.grids = pricer.coarse

    def copy(self) -> Self:
        other = copy(self)
        other.figures, other.packs = self.figures.copy(), self.packs.copy()
        other.values, other.open = self.values.copy(), self.open.copy()
        return other

    def choice(self) -> Ints:
        instance, pool = self.pricer.instance, self.pricer.task.relaxed.pool
        columns = columns_of(self.figures, self.packs, instance.arrays.first_offer)
        return pool.add(instance.everyone, columns)

    def total(self) -> float:
        fees = self.orders.fees(self.ordered) @ self.pricer.fee_rates
        below = np.count_nonzero(self.orders.below_minimum(self.ordered))
        crowding = self.crowding(self.use, self.ordered)
        return float(self.values.sum() + fees.sum() + crowding + self.pricer.firm * below)

    def crowding(self, use: Floats, ordered: Ordered) -> Floats:
        pays_fees = self.pricer.task.relaxed.pool.rows.pays_fees
        return self.pricer.crowding(use + self.orders.fees(ordered).sum(axis=-2) @ pays_fees.T)

    def more_use(self, trial: Trial, taken: Bools) -> Floats:
        items, rows = trial.items[taken], self.pricer.task.relaxed.pool.rows
        return rows.use(items, trial.figures[taken] - self.figures[items])

    def estimate(self, ordered: Ordered, raising: Floats | float = _RAISING) -> Floats:
        """What each order will cost once it is raised to its minimum, or to free delivery."""
        below = self.orders.below_minimum(ordered)
        paying = self.orders.fees(ordered) + raising * below
        free = raising * np.maximum(short_of(self.orders.free_from, ordered.value), below)
        return np.asarray(np.minimum(paying, free) * self.pricer.fee_rates)

    def sold_by(self, supplier: int) -> Ints:
        return np.unique(self.pricer.instance.item_of_offer[self.orders.of_offer == supplier])

    def new_lines(self, supplier: int, items: Ints) -> Bools:
        """By item and period: whether it has a line with the supplier that is not locked."""
        arrays, own = self.pricer.instance.arrays, self.orders.of_offer == supplier
        has_line = np.zeros(arrays.demand.shape, np.bool_)
        rows, periods = np.nonzero((self.packs[own] > 0) & (arrays.locked[own] == 0))
        has_line[self.pricer.instance.item_of_offer[own][rows], periods] = True
        return has_line[items]

    def open_lines(self, items: Ints) -> Lines:
        lines = self.pricer.lines(items)
        lines.open_only(self.open[self.orders.of_offer[lines.offers]])
        return lines

    def close_unused(self) -> None:
        self.open[:-1] = (self.ordered.lines > 0)[:-1] & self.open[:-1]

    def change(self, trial: Trial, groups: Ints, count: int, taken: Bools | None = None) -> Ordered:
        """What the columns that are `taken` in each group would add to the orders."""
        rows = slice(None) if taken is None else taken[trial.owner]
        offers, of_row = trial.offers[rows], groups[trial.owner[rows]]
        new = self.orders.ordered(trial.packs[rows], offers, of_row, count)
        old = self.orders.ordered(self.packs[offers], offers, of_row, count)
        return Ordered(new.value - old.value, new.lines - old.lines)

    def take(self, trial: Trial, taken: Bools) -> None:
        items, rows = trial.items[taken], taken[trial.owner]
        self.use = self.use + self.more_use(trial, taken).sum(axis=0)
        self.figures[items], self.packs[trial.offers[rows]] = (
            trial.figures[taken],
            trial.packs[rows],
        )
        self.values[items] = self.pricer.value(items, self.figures[items])
        self.ordered = self.orders.ordered(self.packs)
