"""How far the sharing out has come."""

from dataclasses import dataclass, replace

import numpy as np

from planner.optimize.master.task import Task
from planner.optimize.model.arrays import STORED, Bools, Floats, Ints
from planner.optimize.model.requirements import Objective, Requirements
from planner.optimize.model.rows import BUDGET_ROW
from planner.optimize.stages.decomposition import Decomposition


@dataclass(frozen=True)
class Share:
    """The floors that are kept so far, and a choice that keeps them within what is `allowed`.

    `full` marks the stores and periods in which next to no space could be freed, and `scarce`
    has the duals that last showed that some floors cannot fit.
    """

    parts: Decomposition
    allowed: Floats
    kept: Requirements
    choice: Ints
    full: Bools
    scarce: Floats | None = None

    @property
    def lacks_only_space(self) -> bool:
        return self.scarce is not None and not self.parts.rows.prices_money(self.scarce)

    @property
    def lacks_period_money(self) -> bool:
        is_budget = self.parts.rows.is_budget
        return self.scarce is not None and bool(np.delete(self.scarce[is_budget], BUDGET_ROW).any())

    def task(self, objective: Objective) -> Task:
        """In a full store each item stays within what it has, so no price needs finding."""
        stored = self.parts.pool.figures[self.choice, STORED]
        most = np.where(self.parts.rows.stored_in(self.full), stored, self.kept.most_stored)
        allowed = np.where(self.full, np.inf, self.allowed)
        return self.parts.task(replace(self.kept, most_stored=most), allowed, objective)
