"""Spends what picking whole plans left over on parts of floors, or a lower level would get it."""

from dataclasses import replace

import numpy as np

from planner.optimize.arrays import PAID, STORED, Floats, Ints
from planner.optimize.catalogue import BUDGET_ROW
from planner.optimize.goal import NOTHING, Goal, Objective, Wishes
from planner.optimize.together.prices import thrifty
from planner.optimize.together.task import Task

_AT_A_TIME = 24


class TopUp:
    """`kept` and `choice` grow as floors of one kind are raised."""

    def __init__(self, task: Task, choice: Ints, duals: Floats, kind: int) -> None:
        self.kept, self.choice = task.goal, choice.copy()
        self._task, self._kind, self._is_lean = task, kind, task.is_lean_at(duals)
        self._duals = thrifty(replace(task, objective=NOTHING), duals)
        self._slack = task.ceiling - task.pool.total_use(choice)

    def raise_floors(self, items: Ints, period: int, floors: Floats) -> None:
        """Towards these, one item at a time, starting with the floor that is cheapest to fill."""
        catalogue = self._task.catalogue
        rates = catalogue.rates(items, 0.0, self._duals)
        a_unit = rates[:, STORED, period] + rates[:, PAID, period] * catalogue.price[items]
        waiting = np.argsort(a_unit * floors, kind="stable")
        waiting = waiting[self.kept.floors[items[waiting], self._kind, period] < floors[waiting]]
        while len(waiting := waiting[self._has_room(items[waiting], period)]):
            if self._task.pricer.clock.should_stop():
                return
            some, waiting = waiting[:_AT_A_TIME], waiting[_AT_A_TIME:]
            one_more = self.kept.floors[items[some], self._kind, period] + 1
            for at, plan in zip(some, self._plans(items[some], period, one_more), strict=True):
                if self._fits(items[at], plan):
                    self._raise(items[at : at + 1], period, floors[at], plan)

    def _has_room(self, items: Ints, period: int) -> Ints:
        """The places of the items that could pay for a pack, and hold one more unit then."""
        catalogue = self._task.catalogue
        free = catalogue.space_rows(self._slack)[:, period]
        can_hold = (catalogue.volume_in[items] <= free).all(axis=1)
        return np.flatnonzero(can_hold & (catalogue.pack_price[items] <= self._slack[BUDGET_ROW]))

    def _with_caps(self, goal: Goal, items: Ints) -> Goal:
        """Prices alone would let an item's leanest plan overfill a period that has no price."""
        catalogue = self._task.catalogue
        volumes, free = catalogue.volume_in[items, :, None], catalogue.space_rows(self._slack)
        more = np.where(volumes > 0, np.floor(free / volumes.clip(1e-99)), np.inf)
        caps = self._task.pool.figures[self.choice[items], STORED] + more.min(axis=1).clip(0)
        # A cap that is out of reach would only keep earlier answers from being reused.
        reach = catalogue.committed[items, STORED] + catalogue.shelves.most_extra[items, None]
        most = goal.most_stored.copy()
        most[items] = np.minimum(most[items], np.where(caps < reach, caps, np.inf))
        return replace(goal, most_stored=most)

    def _raise(self, item: Ints, period: int, floor: float, plan: int) -> None:
        """Bisect for the most units that fit, given a `plan` that does."""
        pool = self._task.pool
        possible, impossible = min(floor, pool.figures[plan, self._kind, period]), floor + 1
        likely = self._likely_most(item, period, floor) if possible < floor else floor
        while impossible - possible > 1:
            guesses = (likely, likely + 1, (possible + impossible) // 2)
            units = next(each for each in guesses if possible < each < impossible)
            larger = self._plans(item, period, np.array([units]))[0]
            if self._fits(item[0], larger):
                possible, plan = min(floor, pool.figures[larger, self._kind, period]), larger
            else:
                impossible = units
        self._slack -= pool.use[plan] - pool.use[self.choice[item[0]]]
        self.choice[item], self.kept = plan, self._raised(item, period, np.array([possible]))

    def _likely_most(self, item: Ints, period: int, floor: float) -> float:
        """The most units that the free space holds, which spares bisecting for them."""
        catalogue = self._task.catalogue
        if not self._duals[~catalogue.is_budget].any():
            return floor
        wishes = Wishes(catalogue.floors, np.zeros_like(catalogue.floors))
        wishes.weights[item, self._kind, period] = self._duals @ catalogue.scale
        plan = self._price(item, self.kept, Objective(wishes=wishes))[0]
        return min(floor, float(self._task.pool.figures[plan, self._kind, period]))

    def _raised(self, items: Ints, period: int, units: Floats) -> Goal:
        floors = self.kept.floors[items, self._kind]
        floors[:, period] = units
        return self.kept.with_floors(items, self._kind, floors)

    def _plans(self, items: Ints, period: int, units: Floats) -> Ints:
        """Each item's leanest plan with that many units, or -1 where it has none."""
        goal = self._raised(items, period, units)
        plans = self._price(items, goal, NOTHING)
        return np.where(self._task.pool.admitted(goal, plans), plans, -1)

    def _price(self, items: Ints, goal: Goal, objective: Objective) -> Ints:
        pricer, capped = self._task.pricer, self._with_caps(goal, items)
        return pricer.price(items, capped, objective, self._duals, lean=self._is_lean).plans

    def _fits(self, item: int, plan: int) -> bool:
        use = self._task.pool.use
        return plan >= 0 and bool((use[plan] - use[self.choice[item]] <= self._slack).all())
