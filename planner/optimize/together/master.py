"""The linear programme that mixes known plans. Its duals are the prices of money and space.

Items are mixed in groups, so its size does not grow with the store.
"""

from itertools import count
from math import inf

import numpy as np

from planner.optimize.arrays import Floats, Ints
from planner.optimize.together.linear import Linear, Mix, Solved
from planner.optimize.together.task import Task

_GROUPS = 32
_MOST_STEPS = 60
_SHARE_OF_GAP = 0.03
_OVERRUN_PENALTY = 1e6
_HAIR = 2e-7  # Without a little room, a limit that is just met can be priced at the penalty.


class Master:
    """Amounts are measured from the `start` choice, and values in units of about 1."""

    def __init__(self, task: Task, start: Ints) -> None:
        self._task, self._start = task, start
        self._firsts = np.unique(np.arange(_GROUPS) * len(start) // _GROUPS)
        self._members = list(map(slice, self._firsts, [*self._firsts[1:], len(start)]))
        self._mix = Mix(
            task.value(start), np.zeros_like(task.allowed), start, start, np.zeros(len(start))
        )
        scale = task.catalogue.scale
        room = task.allowed - task.pool.total_use(start) + _HAIR * scale
        self._linear = Linear(task, room, _OVERRUN_PENALTY)
        self._shares: dict[int, tuple[int, Ints]] = {}  # by column: its group and their plans
        self._seen: set[bytes] = set()
        if task.objective.stretch is None:
            self._origin = self._mix.value
            self._unit = self._origin or 1.0
        else:
            widest = (task.stretch / scale)[task.rows].max()
            self._origin, self._unit = 0.0, 1 / float(widest or 1.0)
            self._linear.add(np.ones(1), -self._unit * task.stretch[None])
        self._add(start)

    def solve(self, newest: Floats, precision: float, estimate: float = inf) -> Mix:
        """The best mix of the menu, to a relative precision. `newest` are the last prices used.

        No new plans will take the value below the `estimate`.
        """
        task = self._task
        self._add(task.menu.cheapest(newest))
        for steps in count(1):
            if (solved := self._linear.solve()) is None:
                return self._mix
            value, duals = self._origin + solved.value * self._unit, solved.duals * self._unit
            cheapest = task.menu.cheapest(duals)
            gap = value - task.lagrangian(duals, cheapest)
            # While the menu is far from complete, its best mix need not be found closely either.
            enough = max(precision * abs(value), _SHARE_OF_GAP * (value - estimate))
            if gap <= enough or steps == _MOST_STEPS or not self._add(cheapest):
                self._mix = self._read(solved._replace(value=value, duals=duals))
                break
        return self._mix

    def _add(self, choice: Ints) -> bool:
        task = self._task
        keys = [choice[members].tobytes() for members in self._members]
        groups = [group for group, key in enumerate(keys) if key not in self._seen]
        if not groups:
            return False
        self._seen.update(keys)
        use = task.pool.use[choice] - task.pool.use[self._start]
        value = task.menu.value_of[choice] - task.menu.value_of[self._start]
        values, uses = (np.add.reduceat(each, self._firsts)[groups] for each in (value, use))
        columns = self._linear.add(values / self._unit, uses)
        self._linear.group(columns, groups, least=1)
        for column, group in zip(columns, groups, strict=True):
            self._shares[column] = (group, choice[self._members[group]])
        return True

    def _read(self, solved: Solved) -> Mix:
        choice, rival, share = self._start.copy(), self._start.copy(), np.zeros(len(self._start))
        used = [at for at in np.flatnonzero(solved.sizes > 1e-9).tolist() if at in self._shares]
        placed = [0] * len(self._members)
        for column in sorted(used, key=lambda at: -solved.sizes[at]):
            group, plans = self._shares[column]
            members = self._members[group]
            if placed[group] == 0:
                choice[members] = rival[members] = plans
            elif placed[group] == 1:
                rival[members], share[members] = plans, solved.sizes[column]
            placed[group] += 1
        return Mix(solved.value, solved.duals, choice, rival, share, solved.overruns)
