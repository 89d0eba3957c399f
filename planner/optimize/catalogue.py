"""A problem as arrays: its items, and the limits that tie them, one row to a limit."""

from dataclasses import replace
from enum import IntEnum
from math import inf

import numpy as np

from planner.domain import Problem, Resource
from planner.domain.limits import limits_of
from planner.domain.split import shares_in
from planner.optimize.arrays import CLOSING, ISSUED, PAID, STORED, Bools, Floats, Ints
from planner.optimize.cache import SolveCache
from planner.optimize.item.batch import columns_of, stacked

BUDGET_ROW = 0


class Size(IntEnum):
    """How much of the work SCIP can take on."""

    TINY = 0  # all of it, rationing too
    SMALL = 1  # proving the optimum, and the least limits
    MEDIUM = 2  # a try where the search falls short
    LARGE = 3

    @classmethod
    def of(cls, problem: Problem) -> "Size":
        offers = [offer for item in problem.items for offer in item.offers]
        lines = problem.periods * max(len(offers), len(problem.items))
        # A line with an order cost or a minimum is a yes-or-no choice, which is what is hard.
        choices = problem.periods * sum(
            bool(o.order_cost or o.minimum > o.pack_size) for o in offers
        )
        if lines <= 60 and problem.periods <= 8:
            return cls.TINY
        if lines <= 400 and choices <= (80 if problem.periods <= 8 else 24):
            return cls.SMALL
        return cls.MEDIUM if lines <= 600 else cls.LARGE


class Catalogue:
    """The overall budget and the warehouse always have rows, which are infinite where not set."""

    def __init__(self, problem: Problem, cache: SolveCache) -> None:
        self.problem, items, periods = problem, problem.items, problem.periods
        self.entries, self.searches = cache.entries(items), cache.searches(problem)
        self.shelves = stacked([entry.shelf for entry in self.entries])
        self.everyone = np.arange(len(items))
        self.demand = np.array([item.demand for item in items], np.float64)
        self.floors = np.array(
            [(item.service_floors, item.safety_floors) for item in items], np.float64
        )
        self.holding = np.array([item.holding_cost for item in items], np.float64)
        self.stockout = np.array([item.stockout_cost for item in items], np.float64)
        self.volume = np.array([item.volume for item in items], np.float64)
        self.price = np.array([item.lowest_price for item in items], np.float64)
        self.pack_price = np.array(
            [min((o.price * o.pack_size for o in item.offers), default=0.0) for item in items]
        )
        self.committed = self.shelves.committed
        self.committed_columns = columns_of(
            self.committed, self.shelves.locked, self.shelves.first_offer
        )
        self.size = Size.of(problem)

        self.limits = limits_of(
            replace(
                problem,
                budget=inf if problem.budget is None else problem.budget,
                warehouse=inf if problem.warehouse is None else problem.warehouse,
            )
        )
        self.stated = np.array([limit.allowed for limit in self.limits], np.float64)
        self.is_budget = np.array([limit.resource is Resource.BUDGET for limit in self.limits])
        self.is_warehouse = ~self.is_budget & np.array([not limit.zone for limit in self.limits])
        budgets, rows = self.is_budget.sum(), np.arange(len(self.limits))
        self.is_share = self.is_budget & (rows >= budgets - len(shares_in(problem)))
        self.follows_budget = self.is_share | (rows == BUDGET_ROW)
        self.covers = np.array(
            [
                [
                    limit.first_period <= period <= limit.last_period
                    for period in range(1, periods + 1)
                ]
                for limit in self.limits[: self.is_budget.sum()]
            ],
            np.float64,
        )
        stores = ["", *(zone.name for zone in problem.zones)]
        self.volume_in = np.array(
            [[item.volume * (store in ("", item.zone)) for store in stores] for item in items],
            np.float64,
        )
        self.committed_use = self.use(self.everyone, self.committed).sum(axis=0)
        self.scale = self._typical_use()

    def cost(self, items: Ints, figures: Floats) -> Floats:
        totals = figures.sum(axis=2)
        short = self.demand[items].sum(axis=1) - totals[:, ISSUED]
        holding = self.holding[items] * totals[:, CLOSING]
        return np.asarray(totals[:, PAID] + holding + self.stockout[items] * short)

    def use(self, items: Ints, figures: Floats) -> Floats:
        """What each of these plans uses of each limit."""
        spend = figures[:, PAID]
        if self.problem.budget_includes_holding:
            spend = spend + self.holding[items, None] * figures[:, CLOSING]
        space = self.volume_in[items, :, None] * figures[:, None, STORED]
        by_budget = np.einsum("it,bt->ib", spend, self.covers)
        return np.hstack([by_budget, space.reshape(len(items), (~self.is_budget).sum())])

    def rates(self, items: Ints, cost: float, duals: Floats) -> Floats:
        """The rate on each figure that counts `cost` × the cost, and each limit at its dual."""
        money = duals[self.is_budget] @ self.covers
        space = self.space_rows(duals)
        rates = np.empty((len(items), 4, self.problem.periods))
        rates[:, ISSUED] = cost * self.stockout[items, None]
        keeping = cost + money * self.problem.budget_includes_holding
        rates[:, CLOSING] = self.holding[items, None] * keeping
        rates[:, STORED] = np.einsum("is,st->it", self.volume_in[items], space)
        rates[:, PAID] = cost + money
        return rates

    def prices_money(self, duals: Floats) -> bool:
        return bool(duals[self.is_budget].any())

    def prices_period_budgets(self, duals: Floats) -> bool:
        return bool(np.delete(duals[self.is_budget], BUDGET_ROW).any())

    def money_by_period(self, by_limit: Floats) -> Floats:
        """The least of the amounts of the budgets that cover each period."""
        return np.asarray(
            np.where(self.covers > 0, by_limit[self.is_budget, None], inf).min(axis=0)
        )

    def space_rows(self, by_limit: Floats) -> Floats:
        """The amounts that belong to storage, by store and period."""
        return np.reshape(by_limit[~self.is_budget], (-1, self.problem.periods))

    def stored_in(self, rows: Bools) -> Bools:
        """By item and period: whether its stock counts against any of these limits."""
        return np.asarray(self.rates(self.everyone, 0.0, rows.astype(float))[:, STORED] > 0)

    def tolerance(self, allowed: Floats) -> Floats:
        """A little less than the audit forgives."""
        return np.array(
            [
                0.8 * replace(limit, allowed=amount if amount < inf else 0.0).tolerance
                for limit, amount in zip(self.limits, allowed.tolist(), strict=True)
            ]
        )

    def unit_dual(self, row: int) -> Floats:
        return np.where(np.arange(len(self.limits)) == row, 1.0, 0.0)

    def _typical_use(self) -> Floats:
        """The size of each row, roughly, so that rows can be compared."""
        typical = np.zeros_like(self.committed)
        units = self.demand.mean(axis=1) + self.floors[:, CLOSING, 0] / 2 + 1
        typical[:, STORED] = typical[:, CLOSING] = units[:, None]
        typical[:, PAID] = (units * self.price)[:, None]
        use = self.use(self.everyone, typical).sum(axis=0)
        return np.where(use > 0, use, 1.0)
