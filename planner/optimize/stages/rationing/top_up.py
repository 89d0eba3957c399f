"""Spends what picking whole plans left over on parts of floors, or a lower level would get it."""

from dataclasses import replace

import numpy as np

from planner.optimize.master.task import Task
from planner.optimize.model.arrays import PAID, STORED, Floats, Ints
from planner.optimize.model.params import Part
from planner.optimize.model.requirements import NOTHING, Requirements
from planner.optimize.model.rows import BUDGET_ROW
from planner.optimize.model.space import caps_above

_AT_A_TIME = 24


class TopUp:
    """`kept` and `choice` grow as floors of one kind are raised."""

    def __init__(self, task: Task, choice: Ints, duals: Floats, kind: int) -> None:
        self.kept, self.choice = task.required, choice.copy()
        self._task, self._kind = task, kind
        self._instance, self._rows = task.pool.instance, task.pool.rows
        self._duals = replace(task, objective=NOTHING).thrifty(duals)
        self._slack = task.ceiling - task.pool.total_use(choice)

    def raise_floors(self, items: Ints, period: int, floors: Floats, *, briefly: bool) -> None:
        """Towards these, one item at a time, starting with the floor that is cheapest to fill.

        `briefly` passes over the items that could pay only by putting other orders off.
        """
        if self._task.run.clock.cut_short:
            return
        rates = self._rows.rates(items, self._duals)
        a_unit = rates[:, STORED, period] + rates[:, PAID, period] * self._instance.price[items]
        waiting = np.argsort(a_unit * floors, kind="stable")
        waiting = waiting[self.kept.floors[items[waiting], self._kind, period] < floors[waiting]]
        while len(waiting := waiting[self._has_room(items[waiting], period, briefly)]):
            if self._task.run.clock.should_stop():
                return
            some, waiting = waiting[:_AT_A_TIME], waiting[_AT_A_TIME:]
            with self._task.run.statistics.timing(Part.TOP_UP) as tally:
                before = self.kept
                self._raise_some(items[some], period, floors[some])
                tally.successes += self.kept is not before

    def _raise_some(self, items: Ints, period: int, floors: Floats) -> None:
        """One more unit and the whole floor are tried for all at once, which is much quicker."""
        smallest = self._plans(items, period, self.kept.floors[items, self._kind, period] + 1)
        fitting = np.array(list(map(self._fits, items, smallest)))
        items, floors, smallest = items[fitting], floors[fitting], smallest[fitting]
        whole = smallest.copy()
        if (is_below := self._task.pool.figures[smallest, self._kind, period] < floors).any():
            whole[is_below] = self._plans(items[is_below], period, floors[is_below])
        for item, floor, least, most in zip(items, floors, smallest, whole, strict=True):
            if self._fits(item, most):
                self._take(item, period, floor, most)
            elif self._fits(item, least):
                self._take(item, period, floor, self._largest(item, period, floor, least))

    def _has_room(self, items: Ints, period: int, briefly: bool) -> Ints:
        """The places of the items that could pay for a pack, and hold one more unit then."""
        free = self._rows.by_store(self._slack)[:, period]
        can_hold = (self._rows.volume_in[items] <= free).all(axis=1)
        by_then = self._rows.money_by_period(items, self._slack)[:, : period + 1].max(axis=1)
        money = by_then if briefly else self._slack[BUDGET_ROW]
        return np.flatnonzero(can_hold & (self._instance.pack_price[items] <= money))

    def _with_caps(self, required: Requirements, items: Ints) -> Requirements:
        """Prices alone would let an item's leanest plan overfill a period that has no price."""
        stored, most = (
            self._task.pool.figures[self.choice[items], STORED],
            required.most_stored.copy(),
        )
        caps = caps_above(self._task.pool, items, stored, self._slack)
        most[items] = np.minimum(most[items], caps)
        return replace(required, most_stored=most)

    def _largest(self, item: int, period: int, floor: float, plan: int) -> int:
        """Bisect for the plan with the most units that fits, given a `plan` that does."""
        only = np.array([item])
        possible, impossible = self._units(plan, period), floor + 1
        # What is left often buys no further pack, so the next unit is tried first.
        units = possible + 1
        while impossible - possible > 1 and possible < floor:
            larger = self._plans(only, period, np.array([units]))[0]
            if self._fits(item, larger):
                possible, plan = self._units(larger, period), larger
            else:
                impossible = units
            units = (possible + impossible) // 2
        return plan

    def _take(self, item: int, period: int, floor: float, plan: int) -> None:
        use = self._task.pool.use
        self._slack -= use[plan] - use[self.choice[item]]
        units = np.array([min(floor, self._units(plan, period))])
        self.choice[item], self.kept = plan, self._raised(np.array([item]), period, units)

    def _units(self, plan: int, period: int) -> float:
        return float(self._task.pool.figures[plan, self._kind, period])

    def _raised(self, items: Ints, period: int, units: Floats) -> Requirements:
        floors = self.kept.floors[items, self._kind]
        floors[:, period] = units
        return self.kept.with_floors(items, self._kind, floors)

    def _plans(self, items: Ints, period: int, units: Floats) -> Ints:
        """Each item's leanest plan with that many units, or -1 where it has none."""
        required = self._raised(items, period, units)
        capped = self._with_caps(required, items)
        plans = self._task.pricer.price(items, capped, NOTHING, self._duals).columns
        return np.where(self._task.pool.admitted(required, plans), plans, -1)

    def _fits(self, item: int, plan: int) -> bool:
        use = self._task.pool.use
        return plan >= 0 and bool((use[plan] - use[self.choice[item]] <= self._slack).all())
