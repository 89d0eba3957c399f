"""Every column found so far. A *choice* is an array that names one of them for each item."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from planner.optimize.model.arrays import FIGURES, Bools, Column, Floats, Ints, cut_into_bytes
from planner.optimize.model.instance import Instance
from planner.optimize.model.requirements import Objective, Requirements
from planner.optimize.model.rows import BUDGET_ROW, Rows

_Array = TypeVar("_Array", Floats, Ints)


class ColumnPool:
    """It starts with the committed columns, so `instance.everyone` is a choice that always fits."""

    def __init__(self, instance: Instance, rows: Rows) -> None:
        self.instance, self.rows = instance, rows
        self.columns: list[Column] = []
        self._known: dict[tuple[int, Column], int] = {}
        self.owner = np.empty(0, np.int64)
        self.figures = np.empty((0, FIGURES, instance.periods))
        self.cost = np.empty(0)
        self.use = np.empty((0, len(rows.limits)))
        locked, first_offer = instance.arrays.locked, instance.arrays.first_offer
        self.add(instance.everyone, columns_of(instance.committed, locked, first_offer))

    def add(self, items: Ints, columns: Sequence[Column]) -> Ints:
        """The number of each. One with a known one's orders and issues gets its number."""
        first, numbers, owners = len(self.columns), [], []
        for item, column in zip(items.tolist(), columns, strict=True):
            number = self._known.setdefault((item, column), len(self.columns))
            if number == len(self.columns):
                self.columns.append(column)
                owners.append(item)
            numbers.append(number)
        if owners:
            self._tabulate(first, np.array(owners))
        return np.array(numbers, np.int64)

    def value(self, objective: Objective, numbers: Ints) -> Floats:
        value: Floats = objective.cost * self.cost[numbers]
        value += objective.spend * self.use[numbers, BUDGET_ROW]
        if objective.soft is not None:
            value += objective.soft.value(self.owner[numbers], self.figures[numbers])
        return value

    def priced(self, objective: Objective, duals: Floats, numbers: Ints) -> Floats:
        return np.asarray(self.value(objective, numbers) + self.use[numbers] @ duals)

    def total_use(self, choice: Ints) -> Floats:
        return np.asarray(self.use[choice].sum(axis=0))

    def admitted(self, required: Requirements, numbers: Ints) -> Bools:
        return required.admits(self.owner[numbers], self.figures[numbers])

    def _tabulate(self, first: int, owners: Ints) -> None:
        end = first + len(owners)
        if end > len(self.owner):
            self.owner, self.cost = _grown(self.owner, first, end), _grown(self.cost, first, end)
            self.figures, self.use = _grown(self.figures, first, end), _grown(self.use, first, end)
        joined = b"".join([column.figure_bytes for column in self.columns[first:]])
        figures = np.frombuffer(joined).reshape(-1, *self.figures.shape[1:])
        self.owner[first:end], self.figures[first:end] = owners, figures
        self.cost[first:end] = self.instance.cost(owners, figures)
        self.use[first:end] = self.rows.use(owners, figures)


def columns_of(figures: Floats, packs: Ints, first_row: Ints) -> list[Column]:
    return list(map(Column, cut_into_bytes(figures), cut_into_bytes(packs, first_row)))


def _grown(rows: _Array, used: int, needed: int) -> _Array:
    """Unlike `np.resize`, this leaves the new rows untouched, so they take no memory until used."""
    grown = np.zeros((3 * needed, *rows.shape[1:]), rows.dtype)
    grown[:used] = rows[:used]
    return grown


class Candidates:
    """The pool's columns that the requirements admit, in the order of their items, with values."""

    def __init__(self, pool: ColumnPool, required: Requirements, objective: Objective) -> None:
        self.pool, self.required, self.objective = pool, required, objective
        self.numbers = np.empty(0, np.int64)
        self.value_of = np.empty(0)  # by number in the pool
        self.refresh()

    def refresh(self) -> None:
        """Take in what the pool has gained."""
        pool = self.pool
        new = np.arange(len(self.value_of), len(pool.columns))
        new_values = np.full(len(new), np.inf)
        added = slice(len(self.value_of), len(pool.columns))
        admitted = self.required.admits(pool.owner[added], pool.figures[added])
        new_values[admitted] = pool.value(self.objective, new[admitted])
        self.value_of = np.concatenate([self.value_of, new_values])
        numbers = np.concatenate([self.numbers, new[admitted]])
        self.numbers = numbers[np.argsort(pool.owner[numbers], kind="stable")]
        self.owner = pool.owner[self.numbers]
        self.value, self.use = self.value_of[self.numbers], pool.use[self.numbers]
        self._starts = np.flatnonzero(np.diff(self.owner, prepend=-1))

    @property
    def is_complete(self) -> bool:
        """Whether every item has one."""
        return len(self._starts) == len(self.pool.instance.everyone)

    def priced(self, duals: Floats) -> Floats:
        return np.asarray(self.value + np.einsum("pr,r->p", self.use, duals))

    def least(self, values: Floats) -> Floats:
        """Each item's least of these values, which are one to a candidate."""
        return np.minimum.reduceat(values, self._starts)

    def cheapest(self, duals: Floats) -> Ints:
        priced = self.priced(duals)
        at_least = np.flatnonzero(priced == self.least(priced)[self.owner])
        return self.numbers[at_least[np.searchsorted(at_least, self._starts)]]
