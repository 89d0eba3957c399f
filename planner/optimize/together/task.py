"""One search for a choice of plans: its goal, its limits and its objective."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.catalogue import Catalogue
from planner.optimize.goal import Goal, Objective
from planner.optimize.pool import Menu, Pool
from planner.optimize.pricing import Pricer


@dataclass(frozen=True)
class Task:
    """`allowed` has an amount for each of the catalogue's limits, infinite where it is lifted.

    A `lean` task is for space alone: while money has no price, its items are planned to buy late.
    """

    pricer: Pricer
    goal: Goal
    allowed: Floats
    objective: Objective
    lean: bool = False

    @property
    def catalogue(self) -> Catalogue:
        return self.pricer.catalogue

    @property
    def pool(self) -> Pool:
        return self.pricer.pool

    @cached_property
    def rows(self) -> Ints:
        return np.flatnonzero(np.isfinite(self.allowed))

    @cached_property
    def ceiling(self) -> Floats:
        # In trillions, the order of adding up moves a sum by more than the audit forgives.
        ceiling = self.allowed * (1 - 1e-15) + self.catalogue.tolerance(self.allowed)
        committed: Floats = np.minimum(self.allowed, self.catalogue.committed_use)
        return np.where(ceiling > committed, ceiling, committed)

    @cached_property
    def stretch(self) -> Floats:
        stretch = self.objective.stretch
        return np.zeros_like(self.allowed) if stretch is None else stretch

    @cached_property
    def _menu(self) -> Menu:
        return Menu(self.pool, self.goal, self.objective)

    @property
    def menu(self) -> Menu:
        if len(self._menu.value_of) < len(self.pool.columns):
            self._menu.refresh()
        return self._menu

    def is_lean_at(self, duals: Floats) -> bool:
        return self.lean and not self.catalogue.prices_money(duals)

    def fits(self, choice: Ints) -> bool:
        within = (self.pool.total_use(choice) <= self.ceiling) | (self.stretch > 0)
        return bool(within.all() and np.isfinite(self.menu.value_of[choice]).all())

    def value(self, choice: Ints) -> float:
        if self.objective.stretch is None:
            return float(self.menu.value_of[choice].sum())
        growing = self.stretch > 0
        excess = self.pool.total_use(choice)[growing] - self.allowed[growing]
        return float(np.max(excess / self.stretch[growing], initial=0.0))

    def better(self, choice: Ints, other: Ints | None) -> Ints:
        """`other`, if it fits and has the lower value."""
        if other is not None and self.fits(other) and self.value(other) < self.value(choice):
            return other
        return choice

    def bound(self, least: Floats, duals: Floats) -> float:
        """No choice that fits has a lower value, given each item's least value at these duals."""
        return float(least.sum() - duals[self.rows] @ self.allowed[self.rows])

    def lagrangian(self, duals: Floats, cheapest: Ints | None = None) -> float:
        """No choice from the menu has a lower value. Without an objective, above 0 is no fit."""
        cheapest = self.menu.cheapest(duals) if cheapest is None else cheapest
        excess = duals[self.rows] @ (self.pool.total_use(cheapest) - self.ceiling)[self.rows]
        if self.objective.stretch is None:
            return self.value(cheapest) + float(excess)
        growth = float(duals @ self.stretch)
        return float(excess) / growth if growth else 0.0
