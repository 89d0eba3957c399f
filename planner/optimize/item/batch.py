"""Many items in one call of the programme, which compiled needs no Python between them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from planner.optimize.arrays import Bools, Column, Floats, Ints, cut_into_bytes
from planner.optimize.item.programme import best_plan
from planner.optimize.item.shelf import Shelf


class Shelves(NamedTuple):
    """The fields of `Shelf` for every item, end to end where their lengths differ."""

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
    doomed: Bools
    margin: Ints
    most_extra: Ints
    relaxes: Bools
    lines: Ints
    line: Ints
    supplier: Ints
    lead: Ints
    pack: Ints
    fewest: Ints
    most: Ints
    price: Floats
    order_cost: Floats


_BY_OFFER = ("locked", "line", "supplier", "lead", "pack", "fewest", "most", "price", "order_cost")


class Batch(NamedTuple):
    """One place for each question: its item, terms and grid."""

    items: Ints
    terms: Floats
    grids: Ints

    def only(self, places: Ints | Bools) -> "Batch":
        return Batch(self.items[places], self.terms[places], self.grids[places])


class Results(NamedTuple):
    """By place in the batch. A plan's packs start at its `first_row`."""

    figures: Floats
    first_row: Ints
    packs: Ints
    doubt: Floats


Programme = Callable[[Shelves, Batch, Ints, Floats, Results], None]


def stacked(shelves: Sequence[Shelf]) -> Shelves:
    fields = {
        name: np.concatenate(values) if name in (*_BY_OFFER, "batches") else np.array(values)
        for name, values in zip(Shelf._fields, zip(*shelves, strict=True), strict=True)
    }
    return Shelves(
        first_batch=np.cumsum([0, *(len(shelf.batches) for shelf in shelves)]),
        first_offer=np.cumsum([0, *(len(shelf.line) for shelf in shelves)]),
        **fields,
    )


def table_sizes(shelves: Shelves, batch: Batch) -> Ints:
    """No fewer than the values that `best_plan` keeps."""
    periods, items = shelves.demand.shape[1], batch.items
    levels = shelves.most_extra[items] // batch.grids + periods + 2
    return np.asarray((periods + 1) * (shelves.lines[items] + 2) * levels)


def room_for(shelves: Shelves, batch: Batch) -> Results:
    count, periods = len(batch.items), shelves.demand.shape[1]
    rows = np.append(0, np.diff(shelves.first_offer)[batch.items].cumsum())
    packs = np.empty((rows[-1], periods), np.int64)
    return Results(np.empty((count, 4, periods)), rows, packs, np.empty(count))


def columns_of(figures: Floats, packs: Ints, first_row: Ints) -> list[Column]:
    return list(map(Column, cut_into_bytes(figures), cut_into_bytes(packs, first_row)))


def best_plans(
    shelves: Shelves, batch: Batch, places: Ints, table: Floats, results: Results
) -> None:
    """Fill in the results at these places."""
    for at in places:
        shelf = shelf_at(shelves, batch.items[at])
        figures, packs, doubt = best_plan(shelf, batch.terms[at], batch.grids[at], table)
        results.doubt[at] = doubt
        # Numba takes seconds to compile an assignment to a slice.
        for t in range(len(shelf.demand)):
            for row in range(len(figures)):
                results.figures[at, row, t] = figures[row, t]
            for offer in range(len(packs)):
                results.packs[results.first_row[at] + offer, t] = packs[offer, t]


def shelf_at(shelves: Shelves, item: int) -> Shelf:
    first, end = shelves.first_offer[item], shelves.first_offer[item + 1]
    return Shelf(
        shelves.demand[item],
        shelves.least_issue[item],
        shelves.most_stored[item],
        shelves.idle[item],
        shelves.uncovered[item],
        shelves.committed[item],
        shelves.locked[first:end],
        shelves.batches[shelves.first_batch[item] : shelves.first_batch[item + 1]],
        shelves.life[item],
        shelves.can_expire[item],
        shelves.doomed[item],
        shelves.margin[item],
        shelves.most_extra[item],
        shelves.relaxes[item],
        shelves.lines[item],
        shelves.line[first:end],
        shelves.supplier[first:end],
        shelves.lead[first:end],
        shelves.pack[first:end],
        shelves.fewest[first:end],
        shelves.most[first:end],
        shelves.price[first:end],
        shelves.order_cost[first:end],
    )
