"""A task in which fees count and minimum values must be reached."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from planner.domain import Problem
from planner.optimize.joint.reach import with_unreachable_closed
from planner.optimize.master.task import Task
from planner.optimize.model.arrays import Bools, Floats, Ints
from planner.optimize.model.order_terms import Ordered, OrderTerms
from planner.optimize.model.params import Run
from planner.optimize.model.requirements import Objective, Requirements
from planner.optimize.model.rows import BUDGET_ROW
from planner.optimize.pricing.cache import SolveCache
from planner.optimize.stages.decomposition import Decomposition
from planner.optimize.stages.maximum import each_item_alone
from planner.optimize.stages.overruns import within
from planner.optimize.stages.unavoidable import Alone


def ties_items(problem: Problem) -> bool:
    names = {supplier.name for supplier in problem.suppliers if supplier.ties_items}
    return bool(names) and any(o.supplier in names for item in problem.items for o in item.offers)


@dataclass(frozen=True)
class JointTask:
    """`relaxed` is the same task without fees and minimums."""

    relaxed: Task
    orders: OrderTerms

    def asking(self, required: Requirements, objective: Objective) -> Self:
        return replace(self, relaxed=replace(self.relaxed, required=required, objective=objective))

    def packs(self, choice: Ints) -> Ints:
        pool = self.relaxed.pool
        joined = b"".join([pool.columns[number].pack_bytes for number in choice.tolist()])
        return np.frombuffer(joined, np.int64).reshape(-1, pool.instance.periods)

    def ordered(self, choice: Ints) -> Ordered:
        return self.orders.ordered(self.packs(choice))

    def fee_use(self, ordered: Ordered) -> Floats:
        return np.asarray(self.relaxed.pool.rows.pays_fees @ self.orders.fees(ordered).sum(axis=0))

    def use(self, choice: Ints) -> Floats:
        return self.relaxed.pool.total_use(choice) + self.fee_use(self.ordered(choice))

    def fee_rates(self, duals: Floats) -> Floats:
        """By period: what a fee adds to the objective and to the rows at these duals."""
        objective, rows = self.relaxed.objective, self.relaxed.pool.rows
        duals = duals + objective.spend * rows.unit_dual(BUDGET_ROW)
        return np.asarray(objective.cost + duals @ rows.pays_fees)

    def is_sound(self, choice: Ints) -> bool:
        """Whether it keeps every rule but the limits."""
        is_admitted = self.relaxed.pool.admitted(self.relaxed.required, choice).all()
        return bool(is_admitted) and not self.orders.below_minimum(self.ordered(choice)).any()

    def fits(self, choice: Ints) -> bool:
        is_within = (self.use(choice) <= self.relaxed.ceiling) | (self.relaxed.stretch > 0)
        return bool(is_within.all()) and self.is_sound(choice)

    def value(self, choice: Ints) -> float:
        task = self.relaxed
        if task.objective.stretch is None:
            fees = self.orders.fees(self.ordered(choice)).sum(axis=0)
            own = task.pool.value(task.objective, choice).sum()
            return float(own + fees @ self.fee_rates(np.zeros_like(task.allowed)))
        growing = task.stretch > 0
        excess = self.use(choice)[growing] - task.allowed[growing]
        return float(np.max(excess / task.stretch[growing], initial=0.0))

    def better(self, choice: Ints | None, other: Ints | None) -> Ints | None:
        """`other`, if it fits and has the lower value."""
        if other is None or not self.fits(other):
            return choice
        return other if choice is None or self.value(other) < self.value(choice) else choice


@dataclass(frozen=True)
class Joint:
    """What the searches on one problem share. In `problem`, no order is closed."""

    problem: Problem
    parts: Decomposition
    alone: Alone
    orders: OrderTerms
    is_blocked: Bools | None = None  # the floors that are missed for a minimum that is in reach

    @classmethod
    def of(cls, problem: Problem, cache: SolveCache, run: Run) -> Self:
        closed, parts, alone = each_item_alone(with_unreachable_closed(problem), cache, run)
        items = (replace(x, closed=frozenset()) if x.closed else x for x in closed.items)
        return cls(replace(closed, items=tuple(items)), parts, alone, OrderTerms(parts.instance))

    def letting_locks_stand(self) -> Self:
        return replace(self, orders=OrderTerms(self.parts.instance, may_stand=True))

    @property
    def committed_use(self) -> Floats:
        fees = self.orders.fees(self.orders.locked).sum(axis=0)
        return np.asarray(self.parts.rows.committed_use + self.parts.rows.pays_fees @ fees)

    def task(self, limits: Floats, objective: Objective) -> JointTask:
        """It allows only the unavoidable shortfalls."""
        required, allowed = within(self.parts, self.alone.required, limits)
        allowed = np.maximum(allowed, self.committed_use)
        return JointTask(self.parts.task(required, allowed, objective), self.orders)
