"""How far the sharing out has come."""

from dataclasses import dataclass, replace

import numpy as np

from planner.optimize.arrays import STORED, Bools, Floats, Ints
from planner.optimize.goal import Goal, Objective
from planner.optimize.pricing import Pricer
from planner.optimize.space import most_beside_others
from planner.optimize.together.task import Task


@dataclass(frozen=True)
class Share:
    """The floors that are kept so far, and a choice that keeps them within what is `allowed`.

    `full` marks the stores and periods in which next to no space could be freed, and `scarce`
    has the duals that last showed that some floors cannot fit.
    """

    pricer: Pricer
    allowed: Floats
    kept: Goal
    choice: Ints
    full: Bools
    scarce: Floats | None = None

    @property
    def lacks_only_space(self) -> bool:
        return self.scarce is not None and not self.pricer.catalogue.prices_money(self.scarce)

    @property
    def lacks_period_money(self) -> bool:
        return self.scarce is not None and self.pricer.catalogue.prices_period_budgets(self.scarce)

    def task(self, objective: Objective) -> Task:
        """In a full store each item stays within what it has, so no price needs finding.

        In a nearly full one, prices would creep for long over plans that cannot fit at all.
        """
        catalogue = self.pricer.catalogue
        stored = self.pricer.pool.figures[self.choice, STORED]
        room = np.maximum(most_beside_others(catalogue, self.kept, self.allowed), stored)
        most = np.where(
            catalogue.stored_in(self.full), stored, np.minimum(self.kept.most_stored, room)
        )
        allowed = np.where(self.full, np.inf, self.allowed)
        return Task(self.pricer, replace(self.kept, most_stored=most), allowed, objective)
