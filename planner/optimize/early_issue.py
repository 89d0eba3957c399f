"""Where it costs nothing, a shortage comes as late as possible."""

import numpy as np

from planner.domain import Item
from planner.optimize.arrays import CLOSING, ISSUED, Column
from planner.optimize.item.shelf import column_of, plan_of


def issuing_early(item: Item, column: Column) -> Column:
    """Fill missed service floors from later issues, as far as the safety stock allows.

    Without an inventory cost, a solver sees no difference between a shortage now and one later.
    """
    floors = np.array(item.service_floors)
    issued, spare = column.figures[ISSUED].copy(), column.figures[CLOSING] - item.safety_stock
    for t in range(len(issued)):
        if issued[t] >= floors[t] or spare[t] <= 0:
            continue
        for later in range(len(issued) - 1, t, -1):
            moved = max(0, min(floors[t] - issued[t], issued[later], spare[t:later].min()))
            issued[t] += moved
            issued[later] -= moved
            spare[t:later] -= moved
    if (issued == column.figures[ISSUED]).all():
        return column
    earlier = column_of(plan_of(item, column.packs, issued))
    is_as_planned = (earlier.figures[CLOSING] == spare + item.safety_stock).all()
    return earlier if is_as_planned else column
