"""The linear programme over single items. Unlike the master, it leaves only a few of them split."""

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.together.linear import Linear, Mix
from planner.optimize.together.swaps import nearest
from planner.optimize.together.task import Task

_FIRST_PLANS, _PLANS_A_ROUND, _MOST_ROUNDS = 400, 60, 3
_SMALL_GAIN, _OVERRUN_PENALTY = 0.01, 1e5
_HAIR = 1e-9
_SETTINGS = "use_dual_simplex: true max_number_of_iterations: 5000"


class Shares:
    """How much of each plan on offer takes the place of its item's plan in `base`.

    Values count in `unit`s. To leave the share `spare` of every limit free is worth one more.
    """

    def __init__(self, task: Task, mix: Mix, base: Ints, unit: float, spare: float) -> None:
        self._task, self._base, self._unit = task, base, unit
        self._room = task.ceiling - task.pool.total_use(base)
        self._margin = np.zeros_like(self._room)
        self._linear = Linear(task, self._room, _OVERRUN_PENALTY, _SETTINGS)
        worth = np.full(len(task.rows), -1 / spare / len(task.rows))
        self._first = self._linear.add(worth, np.diag(task.catalogue.scale)[task.rows], spare).stop
        self._plans, self._sizes = np.empty(0, np.int64), np.empty(0)
        self._is_settled = np.zeros(len(base), np.bool_)
        near = nearest(task, mix.choice, mix.duals, _FIRST_PLANS)
        self._offer(np.concatenate([mix.choice, mix.rival, near]))

    def settle(self, plans: Ints) -> None:
        """From now on, these plans' items have them and no other."""
        self._offer(np.setdiff1d(plans, self._plans))
        owner = self._task.pool.owner
        self._is_settled[owner[plans]] = True
        places = np.flatnonzero(np.isin(owner[self._plans], owner[plans]))
        for at, size in zip(places.tolist(), np.isin(self._plans[places], plans), strict=True):
            self._linear.fix(self._first + at, float(size))

    def hold_back(self, amounts: Floats) -> None:
        """Leave this much more of each limit unused."""
        self._margin += amounts
        self._linear.set_room(self._room - self._margin)

    def retreat(self) -> None:
        """The settled items go back to the `base`, and nothing is held back."""
        self.hold_back(-self._margin)
        self.settle(self._base[self._is_settled])

    def solve(self) -> Mix | None:
        """Plans of the menu that would gain are offered too. None is a failure of GLOP."""
        rounds = 1
        while (solved := self._linear.solve()) is not None:
            duals = solved.duals * self._unit
            if rounds == _MOST_ROUNDS or not len(gaining := self._gaining(duals)):
                self._sizes = solved.sizes[self._first :]
                return Mix(solved.value, duals, *self._largest(), solved.overruns)
            self._offer(gaining)
            rounds += 1
        return None

    def mean(self, items: Ints, by_plan: Floats) -> Floats:
        """For these items, the mean over their plans' shares in the latest solution."""
        owner, used = self._task.pool.owner, np.flatnonzero(self._sizes > _HAIR)
        plans = self._plans[used]
        weights = (items[:, None] == owner[plans]) * self._sizes[used]
        changes = by_plan[plans] - by_plan[self._base[owner[plans]]]
        return np.asarray(by_plan[self._base[items]] + np.einsum("ip,p...->i...", weights, changes))

    def _offer(self, plans: Ints) -> None:
        task, plans = self._task, np.setdiff1d(plans, self._base)
        owners = task.pool.owner[plans]
        replaced = self._base[owners]
        losses = (task.menu.value_of[plans] - task.menu.value_of[replaced]) / self._unit
        changes = task.pool.use[plans] - task.pool.use[replaced]
        columns = self._linear.add(np.where(np.abs(losses) > _HAIR, losses, 0), changes, most=1)
        self._linear.group(columns, owners.tolist(), least=-np.inf)
        self._plans = np.concatenate([self._plans, plans])

    def _gaining(self, duals: Floats) -> Ints:
        task = self._task

        def priced(plans: Ints) -> Floats:
            return np.asarray(task.menu.value_of[plans] + task.pool.use[plans] @ duals)

        cheapest, least = task.menu.cheapest(duals), priced(self._base)
        np.minimum.at(least, task.pool.owner[self._plans], priced(self._plans))
        gain = np.where(self._is_settled, 0, least - priced(cheapest)) / self._unit
        count = _PLANS_A_ROUND if gain.sum() > _SMALL_GAIN else 0
        best = np.argsort(-gain, kind="stable")[:count]
        return np.setdiff1d(cheapest[best[gain[best] > _HAIR]], self._plans)

    def _largest(self) -> tuple[Ints, Ints, Floats]:
        owner = self._task.pool.owner
        left = 1 - np.bincount(owner[self._plans], self._sizes, len(self._base))
        plans = np.concatenate([self._base, self._plans])
        sizes = np.concatenate([left, self._sizes])
        order = np.lexsort((-sizes, owner[plans]))
        order = order[sizes[order] > 1e-6]
        _, first, counts = np.unique(owner[plans[order]], return_index=True, return_counts=True)
        largest, second = order[first], order[first + (counts > 1)]
        return plans[largest], plans[second], np.where(counts > 1, sizes[second], 0)
