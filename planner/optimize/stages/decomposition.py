"""What the searches on one problem share."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from planner.domain import Problem, whole_run
from planner.optimize.master.task import Task
from planner.optimize.model.arrays import Floats
from planner.optimize.model.clock import Clock
from planner.optimize.model.columns import ColumnPool
from planner.optimize.model.instance import Instance
from planner.optimize.model.params import Run, SolveParams
from planner.optimize.model.requirements import NOTHING, Objective, Requirements
from planner.optimize.model.rows import Rows
from planner.optimize.model.statistics import Statistics
from planner.optimize.model.units import Units
from planner.optimize.pricing.cache import SolveCache
from planner.optimize.pricing.pricer import Pricer


@dataclass(frozen=True)
class Decomposition:
    instance: Instance
    rows: Rows
    pool: ColumnPool
    pricer: Pricer
    cache: SolveCache
    run: Run

    @classmethod
    def of(cls, problem: Problem, cache: SolveCache | None = None, run: Run | None = None) -> Self:
        """It covers the look-ahead too. With no `run`, there is no time limit."""
        run = run or Run(SolveParams.of(problem), Clock(), Statistics())
        problem, cache = whole_run(problem), cache or SolveCache()
        units = Units.of(problem)
        entries = cache.entries(problem.items, units.money)
        instance = Instance(problem, units, [entry.arrays for entry in entries])
        pool = ColumnPool(instance, rows := Rows(instance))
        return cls(instance, rows, pool, Pricer(pool, entries, run), cache, run)

    def afresh(self) -> Self:
        """With a pool of its own, so that a search does not depend on those before it."""
        pool = ColumnPool(self.instance, self.rows)
        pricer = Pricer(pool, self.pricer.entries, self.run)
        return type(self)(self.instance, self.rows, pool, pricer, self.cache, self.run)

    @property
    def no_duals(self) -> Floats:
        return np.zeros_like(self.rows.stated)

    def task(self, required: Requirements, allowed: Floats, objective: Objective = NOTHING) -> Task:
        return Task(self.pool, self.pricer, self.run, required, allowed, objective)
