"""An item's pricing problem, as the programme and SCIP both read it."""

from typing import NamedTuple

import numpy as np

from planner.optimize.model.arrays import CLOSING, ISSUED, PAID, Bools, Floats, Ints
from planner.optimize.model.columns import ColumnPool
from planner.optimize.model.requirements import Objective, Requirements
from planner.optimize.model.rows import BUDGET_ROW

# In place of a penalty: the fewest units below this floor, before all else or next after that.
FIRST, SECOND = -1.0, -2.0


class Terms(NamedTuple):
    """By period. For several items, each field has one more axis in front."""

    rates: Floats  # by figure; that on ISSUED is on the units not issued
    floors: Floats  # by kind
    penalties: Floats  # on each unit below a floor
    least_stored: Floats
    most_stored: Floats

    def at(self, places: int | Ints | Bools) -> "Terms":
        return Terms(*(field[places] for field in self))


def terms_of(
    pool: ColumnPool,
    items: Ints,
    required: Requirements,
    objective: Objective,
    duals: Floats,
    unit: float = 1.0,
) -> Terms:
    """The objective plus the rows at these duals, counted in `unit`s."""
    instance, rows, cost = pool.instance, pool.rows, objective.cost / unit
    rates = rows.rates(items, (duals + objective.spend * rows.unit_dual(BUDGET_ROW)) / unit)
    rates[:, ISSUED] += cost * instance.stockout[items, None] + objective.short / unit
    rates[:, CLOSING] += cost * instance.holding[items, None]
    rates[:, PAID] += cost
    ranks = np.where(required.safety_first[items, None], (SECOND, FIRST), (FIRST, SECOND))
    floors, penalties = required.guide[items], ranks[:, :, None].repeat(instance.periods, axis=2)
    if (soft := objective.soft) is not None:
        is_soft = soft.weights[items] > 0
        floors[is_soft] = soft.floors[items][is_soft]
        penalties[is_soft] = soft.weights[items][is_soft] / unit
    most_stored = np.minimum(required.most_stored[items], instance.arrays.most_stored[items])
    return Terms(rates, floors, penalties, required.least_stored[items], most_stored)
