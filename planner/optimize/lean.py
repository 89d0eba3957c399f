"""Where space has a price and money has none, buying early gains nothing.

The programme then needs stock levels for about one period's demand, in place of all periods'.
"""

import numpy as np

from planner.optimize.arrays import STORED, Floats
from planner.optimize.item.batch import Shelves


def lean_stock(shelves: Shelves) -> Floats:
    """By item and period: the most in store when orders arrive as late as the suppliers allow."""
    items, periods = shelves.demand.shape
    owners = np.repeat(np.arange(items), np.diff(shelves.first_offer))
    largest_delivery, extra = np.zeros((2, items, periods))
    np.maximum.at(largest_delivery, owners, shelves.most * shelves.pack[:, None])
    carried = shelves.margin
    for t in reversed(range(periods)):
        extra[:, t] = shelves.uncovered[:, t] + carried
        carried = np.maximum(shelves.margin, extra[:, t] - largest_delivery[:, t])
    return np.asarray(shelves.committed[:, STORED] + extra)
