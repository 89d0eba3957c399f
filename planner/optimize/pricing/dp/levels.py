"""How many levels of extra stock the programme must look at. Its time grows with them."""

from planner.optimize.model.arrays import CLOSING, ISSUED, STORED, Ints
from planner.optimize.model.item_arrays import ItemArrays
from planner.optimize.model.terms import Terms


def levels_for(units: float, grid: int) -> int:
    return -(-int(units) // grid)


def all_levels(item: ItemArrays, grid: int) -> int:
    """Enough for any terms."""
    levels = levels_for(item.margin, grid) + 1
    for t in range(len(item.demand)):
        levels += levels_for(item.uncovered[t], grid)
    return levels


def count_levels(counts: Ints, item: ItemArrays, terms: Terms, grid: int) -> None:
    """For each period on receipt, and for the end. The best plan needs no level above these."""
    periods = len(item.demand)
    must_store = False
    for t in range(periods):
        must_store = must_store or terms.least_stored[t] > 0

    counts[periods] = levels_for(item.margin, grid) + 1
    is_carried = False
    for t in range(periods - 1, -1, -1):
        wanted = float(item.uncovered[t])
        is_carried = is_carried or terms.floors[CLOSING, t] > 0
        if terms.rates[ISSUED, t] == 0 and not must_store:
            # A shortage costs nothing, so nothing is bought for demand above the floor, but for
            # what must be issued before any stock can be carried on.
            issued = max(terms.floors[ISSUED, t], item.least_issue[t] if is_carried else 0)
            wanted = min(wanted, max(0.0, issued - item.committed[ISSUED, t]))
        is_carried = is_carried or wanted > 0
        counts[t] = counts[t + 1] + levels_for(wanted, grid)

    reachable = 0
    for t in range(periods):
        for offer in range(len(item.line)):
            reachable += levels_for(item.most[offer, t] * item.pack[offer], grid)
        room = (terms.most_stored[t] - item.committed[STORED, t]) / grid
        if room < reachable:
            reachable = max(0, int(room))
        # The walk reads the top level for any above it, so one that is out of reach stays.
        counts[t] = min(counts[t], reachable + 2)
        reachable += levels_for(item.committed[ISSUED, t], grid)
