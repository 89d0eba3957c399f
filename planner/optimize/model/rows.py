"""The linking rows: the limits that tie items together. A kind of row is added in `_weights`."""

from dataclasses import replace
from itertools import groupby
from math import inf
from typing import NamedTuple

import numpy as np

from planner.domain import Resource
from planner.domain.limits import OVERALL_BUDGET, Limit, limits_of
from planner.domain.split import shares_in
from planner.optimize.model.arrays import CLOSING, FIGURES, PAID, STORED, Bools, Floats, Ints
from planner.optimize.model.instance import Instance
from planner.optimize.model.units import scaled

BUDGET_ROW = 0


class Block(NamedTuple):
    """Rows that differ only in their periods: use = Σ weight × figure, over those covered."""

    rows: slice
    weights: dict[int, Floats]  # by figure and item
    covers: Floats  # by row and period


def _weights(
    instance: Instance, resource: Resource, zone: str, fund: str | None
) -> dict[int, Floats]:
    problem = instance.problem
    if resource is Resource.BUDGET:
        pays = np.array([fund in (None, item.fund) for item in problem.items], np.float64)
        return {PAID: pays, CLOSING: pays * instance.holding * problem.budget_includes_holding}
    return {STORED: instance.volume * [zone in ("", item.zone) for item in problem.items]}


class Rows:
    """The overall budget and the warehouse always have rows, which are infinite where not set.

    `scale` is the rough size of each row, by which rows can be compared. `pays_fees` marks,
    by row and period, the general money.
    """

    def __init__(self, instance: Instance) -> None:
        problem, self._periods = instance.problem, instance.periods
        budget, warehouse = (inf if x is None else x for x in (problem.budget, problem.warehouse))
        self.limits = limits = limits_of(replace(problem, budget=budget, warehouse=warehouse))
        if not problem.budgeted_periods:
            limits.insert(BUDGET_ROW, Limit(Resource.BUDGET, OVERALL_BUDGET, 1, self._periods, inf))
        self.blocks: list[Block] = []
        for kind, alike in groupby(limits, lambda limit: (limit.resource, limit.zone, limit.fund)):
            covers = np.array([self._covered(limit) for limit in alike], np.float64)
            first = self.blocks[-1].rows.stop if self.blocks else 0
            places = slice(first, first + len(covers))
            self.blocks.append(Block(places, _weights(instance, *kind), covers))

        self.is_budget = np.array([limit.resource is Resource.BUDGET for limit in limits])
        self.is_warehouse = ~self.is_budget & np.array([not limit.zone for limit in limits])
        first_share, rows = self.is_budget.sum() - len(shares_in(problem)), np.arange(len(limits))
        self.is_share = self.is_budget & (rows >= first_share)
        self.follows_budget = self.is_share | (rows == BUDGET_ROW)
        self.covers = np.vstack([block.covers for block in self.blocks])
        self.pays_fees = self.covers * (self.is_budget & [not x.fund for x in limits])[:, None]
        stores = [block.weights[STORED] for block in self.blocks if STORED in block.weights]
        self.volume_in = np.column_stack(stores)

        self._exponents = np.where(self.is_budget, *instance.units).tolist()
        self.stated = self.in_own_units(np.array([limit.allowed for limit in limits], np.float64))
        at_0, at_1 = (np.array([replace(x, allowed=n).tolerance for x in limits]) for n in (0, 1))
        self._forgiven = self.in_own_units(at_0), at_1 - at_0
        self.committed_use = self.use(instance.everyone, instance.committed).sum(axis=0)
        typical_use = self.use(instance.everyone, _typical_figures(instance)).sum(axis=0)
        self.scale = np.where(typical_use > 0, typical_use, 1.0)

    def use(self, items: Ints, figures: Floats) -> Floats:
        """What each of these columns uses of each row."""
        use = np.empty((len(items), len(self.limits)))
        for rows, weights, covers in self.blocks:
            amounts = sum(by_item[items, None] * figures[:, at] for at, by_item in weights.items())
            use[:, rows] = np.einsum("it,rt->ir", amounts, covers)
        return use

    def rates(self, items: Ints, duals: Floats) -> Floats:
        """By item, figure and period: the charge for each unit, with the rows at these prices."""
        rates = np.zeros((len(items), FIGURES, self._periods))
        for rows, weights, covers in self.blocks:
            by_period = duals[rows] @ covers
            for figure, by_item in weights.items():
                rates[:, figure] += by_item[items, None] * by_period
        return rates

    def in_own_units(self, amounts: Floats) -> Floats:
        return np.array(list(map(scaled, amounts.tolist(), self._exponents)))

    def in_users_units(self, amounts: Floats) -> Floats:
        return np.array(list(map(scaled, amounts.tolist(), (-n for n in self._exponents))))

    def tolerance(self, allowed: Floats) -> Floats:
        """A little less than the audit forgives."""
        amount, share = self._forgiven
        return np.asarray(0.8 * (amount + share * np.where(allowed < inf, allowed, 0)))

    def unit_dual(self, row: int) -> Floats:
        return np.where(np.arange(len(self.limits)) == row, 1.0, 0.0)

    def prices_money(self, duals: Floats) -> bool:
        return bool(duals[self.is_budget].any())

    def money_by_period(self, items: Ints, by_row: Floats) -> Floats:
        """By item and period: the least of the amounts of the budgets that pay for it then."""
        money = np.full((len(items), self._periods), inf)
        for rows, weights, covers in self.blocks:
            if PAID in weights:
                least = np.where(covers > 0, by_row[rows, None], inf).min(axis=0)
                np.minimum(money, least, out=money, where=weights[PAID][items, None] > 0)
        return money

    def by_store(self, by_row: Floats) -> Floats:
        """The amounts that belong to storage, by store and period."""
        return np.reshape(by_row[~self.is_budget], (-1, self._periods))

    def stored_in(self, rows: Bools) -> Bools:
        """By item and period: whether its stock counts against any of these rows."""
        return np.asarray(self.volume_in @ self.by_store(rows.astype(np.float64)) > 0)

    def _covered(self, limit: Limit) -> list[bool]:
        return [limit.first_period <= t + 1 <= limit.last_period for t in range(self._periods)]


def _typical_figures(instance: Instance) -> Floats:
    figures = np.zeros_like(instance.committed)
    units = instance.demand.mean(axis=1) + instance.floors[:, CLOSING, 0] / 2 + 1
    figures[:, STORED] = figures[:, CLOSING] = units[:, None]
    figures[:, PAID] = (units * instance.price)[:, None]
    return figures
