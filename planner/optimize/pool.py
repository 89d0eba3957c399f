"""Every item plan found so far. A *choice* is an array that names one of them for each item."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from planner.optimize.arrays import Bools, Column, Floats, Ints
from planner.optimize.catalogue import BUDGET_ROW, Catalogue
from planner.optimize.goal import Goal, Objective

Rows = TypeVar("Rows", Floats, Ints)


class Pool:
    """It starts with the committed plans, so `catalogue.everyone` is a choice that always fits."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self.columns: list[Column] = []
        self._known: dict[tuple[int, bytes], int] = {}
        self.owner = np.empty(0, np.int64)
        self.figures = np.empty((0, 4, catalogue.problem.periods))
        self.cost = np.empty(0)
        self.use = np.empty((0, len(catalogue.limits)))
        self.add(catalogue.everyone, catalogue.committed_columns)

    def add(self, items: Ints, columns: Sequence[Column]) -> Ints:
        """The number of each plan. One that is here already keeps its own."""
        first, numbers, owners = len(self.columns), [], []
        for item, column in zip(items.tolist(), columns, strict=True):
            number = self._known.setdefault((item, column.figure_bytes), len(self.columns))
            if number == len(self.columns):
                self.columns.append(column)
                owners.append(item)
            numbers.append(number)
        if owners:
            self._tabulate(first, np.array(owners))
        return np.array(numbers, np.int64)

    def value(self, objective: Objective, plans: Ints) -> Floats:
        value: Floats = objective.cost * self.cost[plans]
        value += objective.spend * self.use[plans, BUDGET_ROW]
        if objective.wishes is not None:
            value += objective.wishes.value(self.owner[plans], self.figures[plans])
        return value

    def total_use(self, choice: Ints) -> Floats:
        return np.asarray(self.use[choice].sum(axis=0))

    def admitted(self, goal: Goal, plans: Ints) -> Bools:
        return goal.admits(self.owner[plans], self.figures[plans])

    def _tabulate(self, first: int, owners: Ints) -> None:
        end = first + len(owners)
        if end > len(self.owner):
            self.owner, self.cost = _grown(self.owner, first, end), _grown(self.cost, first, end)
            self.figures, self.use = _grown(self.figures, first, end), _grown(self.use, first, end)
        joined = b"".join([column.figure_bytes for column in self.columns[first:]])
        figures = np.frombuffer(joined).reshape(-1, *self.figures.shape[1:])
        self.owner[first:end], self.figures[first:end] = owners, figures
        self.cost[first:end] = self.catalogue.cost(owners, figures)
        self.use[first:end] = self.catalogue.use(owners, figures)


def _grown(rows: Rows, used: int, needed: int) -> Rows:
    """Unlike `np.resize`, this leaves the new rows untouched, so they take no memory until used."""
    grown = np.zeros((3 * needed, *rows.shape[1:]), rows.dtype)
    grown[:used] = rows[:used]
    return grown


class Menu:
    """The pool's plans that a goal admits, in the order of their items, valued by an objective."""

    def __init__(self, pool: Pool, goal: Goal, objective: Objective) -> None:
        self.pool, self.goal, self.objective = pool, goal, objective
        self.plans = np.empty(0, np.int64)
        self.value_of = np.empty(0)  # by number in the pool
        self.refresh()

    def refresh(self) -> None:
        """Take in what the pool has gained."""
        pool = self.pool
        new = np.arange(len(self.value_of), len(pool.columns))
        new_values = np.full(len(new), np.inf)
        added = slice(len(self.value_of), len(pool.columns))
        admitted = self.goal.admits(pool.owner[added], pool.figures[added])
        new_values[admitted] = pool.value(self.objective, new[admitted])
        self.value_of = np.concatenate([self.value_of, new_values])
        plans = np.concatenate([self.plans, new[admitted]])
        self.plans = plans[np.argsort(pool.owner[plans], kind="stable")]
        self.owner = pool.owner[self.plans]
        self.value, self.use = self.value_of[self.plans], pool.use[self.plans]
        self._starts = np.flatnonzero(np.diff(self.owner, prepend=-1))

    @property
    def is_complete(self) -> bool:
        """Whether every item has a plan on it."""
        return len(self._starts) == len(self.pool.catalogue.everyone)

    def priced(self, duals: Floats) -> Floats:
        return np.asarray(self.value + np.einsum("pr,r->p", self.use, duals))

    def least(self, values: Floats) -> Floats:
        """Each item's least of these values, which are one to a plan."""
        return np.minimum.reduceat(values, self._starts)

    def cheapest(self, duals: Floats) -> Ints:
        priced = self.priced(duals)
        at_least = np.flatnonzero(priced == self.least(priced)[self.owner])
        return self.plans[at_least[np.searchsorted(at_least, self._starts)]]
