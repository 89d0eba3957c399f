"""One search for a choice of columns: its requirements, its limits and its objective."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.optimize.model.arrays import Floats, Ints
from planner.optimize.model.columns import Candidates, ColumnPool
from planner.optimize.model.params import Run
from planner.optimize.model.requirements import Objective, Requirements
from planner.optimize.model.rows import BUDGET_ROW
from planner.optimize.pricing.pricer import Priced, Pricer

_LEAST_DUAL = 0.01  # of what all the rows are worth


@dataclass(frozen=True)
class Task:
    """`allowed` has an amount for each linking row, infinite where it is lifted."""

    pool: ColumnPool
    pricer: Pricer
    run: Run
    required: Requirements
    allowed: Floats
    objective: Objective

    @property
    def everyone(self) -> Ints:
        return self.pool.instance.everyone

    @property
    def scale(self) -> Floats:
        return self.pool.rows.scale

    @cached_property
    def limited(self) -> Ints:
        return np.flatnonzero(np.isfinite(self.allowed))

    @cached_property
    def ceiling(self) -> Floats:
        """The most that fits. It has the half cent that the audit forgives."""
        rows = self.pool.rows
        # In trillions, the order of adding up moves a sum by more than that.
        ceiling = self.allowed * (1 - 2e-15) + rows.tolerance(self.allowed)
        return np.asarray(np.maximum(ceiling, np.minimum(self.allowed, rows.committed_use)))

    @cached_property
    def capacity(self) -> Floats:
        """What the solvers aim at. With that half cent, their path would vary with the currency."""
        return np.asarray(np.minimum(self.ceiling, self.allowed * (1 + 1e-13)))

    @cached_property
    def stretch(self) -> Floats:
        stretch = self.objective.stretch
        return np.zeros_like(self.allowed) if stretch is None else stretch

    @cached_property
    def _candidates(self) -> Candidates:
        return Candidates(self.pool, self.required, self.objective)

    @property
    def candidates(self) -> Candidates:
        if len(self._candidates.value_of) < len(self.pool.columns):
            self._candidates.refresh()
        return self._candidates

    def price(self, items: Ints, duals: Floats) -> Priced:
        return self.pricer.price(items, self.required, self.objective, self.thrifty(duals))

    def thrifty(self, duals: Floats) -> Floats:
        """Where nothing else counts money, count it a little, so that ties go to the cheaper."""
        if self.objective.cost or self.objective.spend or duals[BUDGET_ROW]:
            return duals
        a_little = 1e-7 * float((duals @ self.scale or 1) / self.scale[BUDGET_ROW])
        return duals + a_little * self.pool.rows.unit_dual(BUDGET_ROW)

    def worth(self, duals: Floats) -> Floats:
        """The duals, and a little on every limit: rounding can overrun one that has no price."""
        least = _LEAST_DUAL * (duals @ self.scale or 1) / self.scale
        return np.where(np.isfinite(self.allowed), duals + least, 0.0)

    def fits(self, choice: Ints) -> bool:
        within = (self.pool.total_use(choice) <= self.ceiling) | (self.stretch > 0)
        return bool(within.all() and np.isfinite(self.candidates.value_of[choice]).all())

    def value(self, choice: Ints) -> float:
        if self.objective.stretch is None:
            return float(self.candidates.value_of[choice].sum())
        growing = self.stretch > 0
        excess = self.pool.total_use(choice)[growing] - self.allowed[growing]
        return float(np.max(excess / self.stretch[growing], initial=0.0))

    def better(self, choice: Ints, other: Ints | None) -> Ints:
        """`other`, if it fits and has the lower value."""
        if other is not None and self.fits(other) and self.value(other) < self.value(choice):
            return other
        return choice

    def report(self, choice: Ints, bound: float) -> None:
        """Tell the listener the cost of this choice, and how near it is proven to be."""
        unit = 10.0**self.pool.instance.units.money
        self.run.clock.found(self.value(choice) * unit, bound * unit)

    def bound(self, least: Floats, duals: Floats) -> float:
        """No choice that fits has a lower value, given each item's least value at these duals."""
        return float(least.sum() - duals[self.limited] @ self.allowed[self.limited])

    def lagrangian(self, duals: Floats) -> float:
        """No choice of candidates has a lower value. Without an objective, above 0 is no fit."""
        cheapest, limited = self.candidates.cheapest(duals), self.limited
        excess = float(duals[limited] @ (self.pool.total_use(cheapest) - self.ceiling)[limited])
        if self.objective.stretch is None:
            return self.value(cheapest) + excess
        growth = float(duals @ self.stretch)
        return excess / growth if growth else 0.0
