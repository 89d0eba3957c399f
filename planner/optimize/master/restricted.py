"""The restricted master: the LP that mixes known columns. Its duals price money and space.

A variable swaps the `base` columns of one block of items for others. With a few large blocks, the
LP does not grow with the store. With one for each item, it leaves only a few items split.
"""

from collections.abc import Callable
from itertools import count
from math import inf
from typing import NamedTuple, Self

import numpy as np

from planner.optimize.master.glop import LinearProgramme
from planner.optimize.master.task import Task
from planner.optimize.model.arrays import Floats, Ints

_BLOCKS, _VARIABLES_A_STEP = 32, 60
_HAIR = 2e-7  # Without a little room, a limit that is just met can be priced at the penalty.
_DIVING = "use_dual_simplex: true"


class Solution(NamedTuple):
    """The `columns` that are mixed, with their `weights`.

    `choice` has each item's heaviest column, and may not fit. `rival` has the next, if any.
    """

    value: float
    duals: Floats
    columns: Ints
    weights: Floats
    choice: Ints
    rival: Ints
    rival_weight: Floats
    overruns: bool = False


class Master:
    """Values count in `unit`s, so that the LP's are about 1."""

    def __init__(
        self, task: Task, base: Ints, blocks: int, unit: float, lp: LinearProgramme
    ) -> None:
        self._task, self._base, self._unit, self._lp = task, base, unit, lp
        self._block_of = np.arange(len(base)) * min(blocks, len(base)) // len(base)
        self._is_by_item, self._is_fixed = blocks >= len(base), np.zeros(len(base), np.bool_)
        self._origin = task.value(base) if task.objective.stretch is None else 0.0
        self._swaps: dict[int, Ints] = {}  # by variable: the columns that it brings in
        self._seen: set[bytes] = set()
        self._held_back = np.zeros_like(task.scale)
        whole = np.ones(len(base))
        self.latest = Solution(task.value(base), 0 * task.scale, base, whole, base, base, 0 * whole)

    @classmethod
    def for_pricing(cls, task: Task, base: Ints) -> Self:
        lp = LinearProgramme(
            task, task.allowed - task.pool.total_use(base) + _HAIR * task.scale, ""
        )
        if task.objective.stretch is None:
            return cls(task, base, _BLOCKS, task.value(base) or 1.0, lp)
        unit = 1 / float((task.stretch / task.scale)[task.limited].max() or 1.0)
        lp.add(np.ones(1), -unit * task.stretch[None])
        return cls(task, base, _BLOCKS, unit, lp)

    @classmethod
    def for_diving(cls, task: Task, base: Ints, unit: float, spare: float) -> Self:
        """To leave the share `spare` of every row free for rounding is worth one `unit`."""
        lp = LinearProgramme(task, task.capacity - task.pool.total_use(base), _DIVING)
        worth = np.full(len(task.limited), -1 / spare / len(task.limited))
        lp.add(worth, np.diag(task.scale)[task.limited], spare)
        return cls(task, base, len(base), unit, lp)

    def offer(self, columns: Ints) -> bool:
        """Whether any is new. Unless each item is a block, they are one an item, in order."""
        pool, value_of = self._task.pool, self._task.candidates.value_of
        columns = columns[columns != self._base[pool.owner[columns]]]
        blocks, replaced = self._block_of[pool.owner[columns]], self._base[pool.owner[columns]]
        starts = np.flatnonzero(np.diff(blocks, prepend=-1) | self._is_by_item)
        swaps = np.split(columns, starts)[1:]
        new = [at for at, swap in enumerate(swaps) if swap.tobytes() not in self._seen]
        if new:
            losses = np.add.reduceat(value_of[columns] - value_of[replaced], starts)[new]
            losses = np.where(np.abs(losses) > 1e-12 * self._unit, losses / self._unit, 0)
            uses = np.add.reduceat(pool.use[columns] - pool.use[replaced], starts)[new]
            variables = self._lp.add(losses, uses, most=1 if self._is_by_item else inf)
            self._lp.group(variables, blocks[starts[new]].tolist())
            self._swaps.update(zip(variables, (swaps[at] for at in new), strict=True))
            self._seen.update(swaps[at].tobytes() for at in new)
        return bool(new)

    def fix(self, columns: Ints) -> None:
        """From now on, these columns' items have them and no other."""
        self.offer(columns)
        owner = self._task.pool.owner
        chosen = dict(zip(owner[columns].tolist(), columns.tolist(), strict=True))
        self._is_fixed[owner[columns]] = True
        for variable, swap in self._swaps.items():
            if (item := owner[swap[0]]) in chosen:
                self._lp.fix(variable, float(swap[0] == chosen[item]))

    def hold_back(self, amounts: Floats) -> None:
        """Leave this much more of each row unused."""
        self._held_back = self._held_back + amounts
        task = self._task
        self._lp.set_room(task.capacity - task.pool.total_use(self._base) - self._held_back)

    def retreat(self) -> None:
        """The fixed items go back to the `base`, and nothing is held back."""
        self.hold_back(-self._held_back)
        self.fix(self._base[self._is_fixed])

    def solve(self, steps: int, enough: Callable[[float], float]) -> Solution | None:
        """The best mix of all candidates, which are offered in `steps`. None is a failure of GLOP.

        `enough` says how far above the least a value may be.
        """
        task, pool = self._task, self._task.pool
        with task.run.statistics.timing("master LP") as tally:
            for step in count(1):
                if (solved := self._lp.solve()) is None:
                    return None
                overruns = solved.overruns
                value, duals = self._origin + solved.value * self._unit, solved.duals * self._unit
                columns, weights = self._mixed(solved.sizes)
                cheapest = task.candidates.cheapest(duals)
                mixed = np.bincount(pool.owner[columns], weights * self._priced(columns, duals))
                savings = np.where(self._is_fixed, 0, mixed - self._priced(cheapest, duals))
                savings = np.bincount(self._block_of, savings)
                best = np.argsort(-savings, kind="stable")[:_VARIABLES_A_STEP]
                gaining = cheapest[np.isin(self._block_of, best[savings[best] > 0])]
                if savings.sum() <= enough(value) or step == steps or not self.offer(gaining):
                    break
        tally.successes += bool(value < self.latest.value)
        self.latest = Solution(
            value, duals, columns, weights, *self._heaviest(columns, weights), overruns
        )
        return self.latest

    def _priced(self, columns: Ints, duals: Floats) -> Floats:
        task = self._task
        charges = np.einsum("cr,r->c", task.pool.use[columns], duals)
        return np.asarray(task.candidates.value_of[columns] + charges)

    def _mixed(self, sizes: Floats) -> tuple[Ints, Floats]:
        used = [at for at in np.flatnonzero(sizes > 1e-9).tolist() if at in self._swaps]
        columns = np.concatenate([self._base[:0], *(self._swaps[at] for at in used)])
        weights = np.repeat(sizes[used], [len(self._swaps[at]) for at in used])
        left = 1 - np.bincount(self._task.pool.owner[columns], weights, len(self._base))
        return np.concatenate([self._base, columns]), np.concatenate([left, weights])

    def _heaviest(self, columns: Ints, weights: Floats) -> tuple[Ints, Ints, Floats]:
        columns, places = np.unique(columns, return_inverse=True)
        weights = np.asarray(np.bincount(places, weights), np.float64)
        owners = self._task.pool.owner[columns]
        order = np.lexsort((-weights, owners))
        order = order[weights[order] > 1e-6]
        _, first, counts = np.unique(owners[order], return_index=True, return_counts=True)
        heaviest, second = order[first], order[first + (counts > 1)]
        return columns[heaviest], columns[second], np.where(counts > 1, weights[second], 0)
