"""Each item's pricing problem as one array, which the programme and SCIP both read."""

import numpy as np

from planner.optimize.model.arrays import (
    CLOSING,
    FIRST,
    FLOORS,
    ISSUED,
    LEAST_STORED,
    MOST_STORED,
    PAID,
    PENALTIES,
    SECOND,
    TERM_ROWS,
    Floats,
    Ints,
)
from planner.optimize.model.columns import ColumnPool
from planner.optimize.model.requirements import Objective, Requirements
from planner.optimize.model.rows import BUDGET_ROW


def terms_of(
    pool: ColumnPool,
    items: Ints,
    required: Requirements,
    objective: Objective,
    duals: Floats,
    unit: float = 1.0,
) -> Floats:
    """The objective plus the rows at these duals, counted in `unit`s."""
    instance, rows, cost = pool.instance, pool.rows, objective.cost / unit
    terms = np.empty((len(items), TERM_ROWS, instance.periods))
    duals = (duals + objective.spend * rows.unit_dual(BUDGET_ROW)) / unit
    terms[:, :FLOORS] = rows.rates(items, duals)
    terms[:, ISSUED] += cost * instance.stockout[items, None] + objective.short / unit
    terms[:, CLOSING] += cost * instance.holding[items, None]
    terms[:, PAID] += cost
    floors, penalties = terms[:, FLOORS:PENALTIES], terms[:, PENALTIES:MOST_STORED]
    floors[:] = required.guide[items]
    ranks = np.where(required.safety_first[items, None], (SECOND, FIRST), (FIRST, SECOND))
    penalties[:] = ranks[:, :, None]
    if (soft := objective.soft) is not None:
        is_soft = soft.weights[items] > 0
        floors[is_soft] = soft.floors[items][is_soft]
        penalties[is_soft] = soft.weights[items][is_soft] / unit
    own_most = instance.arrays.most_stored[items]
    terms[:, MOST_STORED] = np.minimum(required.most_stored[items], own_most)
    terms[:, LEAST_STORED] = required.least_stored[items]
    return terms
