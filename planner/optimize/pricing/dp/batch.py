"""Many items in one call of the programme, which compiled needs no Python between them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from planner.optimize.model.arrays import FIGURES, Bools, Floats, Ints
from planner.optimize.model.instance import StackedItems
from planner.optimize.model.item_arrays import ItemArrays
from planner.optimize.model.terms import Terms
from planner.optimize.pricing.dp.programme import best_plan


class Batch(NamedTuple):
    """One place for each question: its item, terms and grid."""

    items: Ints
    terms: Terms
    grids: Ints

    def only(self, places: Ints | Bools) -> "Batch":
        return Batch(self.items[places], self.terms.at(places), self.grids[places])


class Results(NamedTuple):
    """By place in the batch. A plan's packs start at its `first_row`."""

    figures: Floats
    first_row: Ints
    packs: Ints
    gap: Floats


Programme = Callable[[StackedItems, Batch, Ints, Floats, Results], None]


def table_sizes(arrays: StackedItems, batch: Batch) -> Ints:
    """No fewer than the values that `best_plan` keeps."""
    periods, items = arrays.demand.shape[1], batch.items
    levels = arrays.most_extra[items] // batch.grids + periods + 2
    return np.asarray((periods + 1) * (arrays.lines[items] + 2) * levels)


def room_for(arrays: StackedItems, batch: Batch) -> Results:
    count, periods = len(batch.items), arrays.demand.shape[1]
    rows = np.append(0, np.diff(arrays.first_offer)[batch.items].cumsum())
    packs = np.empty((rows[-1], periods), np.int64)
    return Results(np.empty((count, FIGURES, periods)), rows, packs, np.full(count, np.nan))


def best_plans(
    arrays: StackedItems, batch: Batch, places: Ints, table: Floats, results: Results
) -> None:
    """Fill in the results at these places."""
    rates, floors, penalties, least_stored, most_stored = batch.terms
    for at in places:
        item = item_at(arrays, batch.items[at])
        terms = Terms(rates[at], floors[at], penalties[at], least_stored[at], most_stored[at])
        figures, packs, gap = best_plan(item, terms, batch.grids[at], table)
        results.gap[at] = gap
        # Numba takes seconds to compile an assignment to a slice.
        for t in range(len(item.demand)):
            for row in range(len(figures)):
                results.figures[at, row, t] = figures[row, t]
            for offer in range(len(packs)):
                results.packs[results.first_row[at] + offer, t] = packs[offer, t]


def item_at(arrays: StackedItems, item: int) -> ItemArrays:
    first, end = arrays.first_offer[item], arrays.first_offer[item + 1]
    return ItemArrays(
        arrays.demand[item],
        arrays.least_issue[item],
        arrays.most_stored[item],
        arrays.idle[item],
        arrays.uncovered[item],
        arrays.committed[item],
        arrays.locked[first:end],
        arrays.batches[arrays.first_batch[item] : arrays.first_batch[item + 1]],
        arrays.life[item],
        arrays.can_expire[item],
        arrays.clears[item],
        arrays.doomed[item],
        arrays.margin[item],
        arrays.most_extra[item],
        arrays.relaxes[item],
        arrays.lines[item],
        arrays.line[first:end],
        arrays.source[first:end],
        arrays.lead[first:end],
        arrays.pack[first:end],
        arrays.fewest[first:end],
        arrays.lasts[first:end],
        arrays.most[first:end],
        arrays.price[first:end],
        arrays.order_cost[first:end],
    )
