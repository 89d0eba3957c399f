"""What it would take: the least budget and warehouse that leave only unavoidable shortfalls."""

from dataclasses import replace

import numpy as np

from planner.domain import LimitUse, Needed
from planner.optimize.arrays import Bools, Column, Floats
from planner.optimize.catalogue import BUDGET_ROW, Size
from planner.optimize.least import Care, Least, rounded_up
from planner.optimize.pricing import Pricer
from planner.optimize.unavoidable import Alone

_SPARE = 0.002


class Needs:
    """With a limit set to what was reported as enough, one of the `proofs` always fits."""

    def __init__(self, pricer: Pricer, alone: Alone) -> None:
        self._pricer, self._catalogue, self._alone = pricer, pricer.catalogue, alone
        self.proofs: list[list[Column]] = []

    def find(self) -> Needed:
        stated, size, least = self._catalogue.stated, self._catalogue.size, self._least(Care())
        # Over period budgets, SCIP takes many seconds for the last fraction of a percent.
        rough = bool(self._catalogue.is_budget.sum() > 1) and size > Size.TINY
        # A set of amounts is one of many that work, so in a large store it is not worth SCIP.
        thorough = size < Size.LARGE
        for_set = self._least(Care(thorough, rough and bool(self._catalogue.is_share.any())))
        budget = (for_set if self._catalogue.is_share.any() else least).budget(stated)
        warehouse = least.warehouse(stated)
        if budget or warehouse:
            return Needed(
                None if budget is None else self._budget_in(budget.limits),
                None if warehouse is None else self._warehouse_in(warehouse.limits),
            )
        if enough := for_set.pair(stated):
            return self._as_a_set(enough.limits)
        if (enough := self._least(Care(thorough, rough)).past_obstacles()) is None:
            return Needed()
        # With several limits all just met, another search might not find a plan that fits.
        spare = rounded_up(np.where(enough.limits > stated, enough.limits, 0) * (1 + _SPARE))
        is_exact = size <= Size.SMALL and not rough
        return self._as_a_set(enough.limits if is_exact else np.maximum(enough.limits, spare))

    def _least(self, care: Care) -> Least:
        return Least(self._pricer, self._alone, care, self.proofs)

    def _budget_in(self, limits: Floats) -> float:
        return float(limits[BUDGET_ROW])

    def _warehouse_in(self, limits: Floats) -> float:
        return float(limits[self._catalogue.is_warehouse].max())

    def _as_a_set(self, limits: Floats) -> Needed:
        catalogue = self._catalogue
        grown: Bools = limits > catalogue.stated
        obstacles = {
            limit.name if limit.zone else row: LimitUse(
                replace(limit, first_period=1) if limit.zone else limit, float(limits[row])
            )
            for row, limit in enumerate(catalogue.limits)
            if grown[row] and not catalogue.follows_budget[row] and not catalogue.is_warehouse[row]
        }
        budget = self._budget_in(limits) if grown[BUDGET_ROW] else None
        warehouse = self._warehouse_in(limits) if grown[catalogue.is_warehouse].any() else None
        together = (budget is not None) + (warehouse is not None) + len(obstacles) > 1
        return Needed(budget, warehouse, together, tuple(obstacles.values()))
