"""What it would take: the least budget and warehouse that leave only unavoidable shortfalls."""

from dataclasses import replace

import numpy as np

from planner.domain import LimitUse, Needed
from planner.optimize.model.arrays import Bools, Column, Floats
from planner.optimize.model.params import Effort
from planner.optimize.model.rows import BUDGET_ROW
from planner.optimize.stages.decomposition import Decomposition
from planner.optimize.stages.least import Least, rounded_up
from planner.optimize.stages.unavoidable import Alone


class Needs:
    """With a limit set to what was reported as enough, one of the `proofs` always fits."""

    def __init__(self, parts: Decomposition, alone: Alone) -> None:
        self._parts, self._rows, self._alone = parts, parts.rows, alone
        self._stated = np.array([limit.allowed for limit in parts.rows.limits], np.float64)
        self.proofs: list[list[Column]] = []

    def find(self) -> Needed:
        stated, params = self._stated, self._parts.run.params
        least, several = self._least(params.least), self._least(params.least_set)
        for_budget = several if self._rows.is_share.any() else least
        budget = for_budget.budget(stated)
        warehouse = least.warehouse(stated)
        if budget or warehouse:
            return Needed(
                None if budget is None else self._budget_in(budget.limits),
                None if warehouse is None else self._warehouse_in(warehouse.limits),
            )
        if enough := for_budget.pair(stated):
            return self._as_a_set(enough.limits)
        if (enough := several.past_obstacles()) is None:
            return Needed()
        # With several limits all just met, another search might not find a plan that fits.
        spare = rounded_up(np.where(enough.limits > stated, enough.limits, 0) * (1 + params.spare))
        return self._as_a_set(np.maximum(enough.limits, spare * (params.spare > 0)))

    def _least(self, effort: Effort) -> Least:
        return Least(self._parts, self._alone, effort, self.proofs)

    def _budget_in(self, limits: Floats) -> float:
        return float(limits[BUDGET_ROW])

    def _warehouse_in(self, limits: Floats) -> float:
        return float(limits[self._rows.is_warehouse].max())

    def _as_a_set(self, limits: Floats) -> Needed:
        rows = self._rows
        grown: Bools = limits > self._stated
        obstacles = {
            limit.name if limit.zone else row: LimitUse(
                replace(limit, first_period=1) if limit.zone else limit, float(limits[row])
            )
            for row, limit in enumerate(rows.limits)
            if grown[row] and not rows.follows_budget[row] and not rows.is_warehouse[row]
        }
        budget = self._budget_in(limits) if grown[BUDGET_ROW] else None
        warehouse = self._warehouse_in(limits) if grown[rows.is_warehouse].any() else None
        together = (budget is not None) + (warehouse is not None) + len(obstacles) > 1
        return Needed(budget, warehouse, together, tuple(obstacles.values()))
