"""The linear programme over single items. Unlike the master, it leaves only a few of them split."""

from math import inf
from typing import NamedTuple

import numpy as np
from ortools.linear_solver import pywraplp
from ortools.linear_solver.linear_solver_pb2 import MPSolutionResponse

from planner.optimize.arrays import Floats, Ints
from planner.optimize.together.master import Mix
from planner.optimize.together.swaps import nearest
from planner.optimize.together.task import Task

_FIRST_PLANS, _PLANS_A_ROUND, _MOST_ROUNDS = 400, 60, 3
_SMALL_GAIN, _OVERRUN_PENALTY = 0.01, 1e5
_HAIR = 1e-9
_SETTINGS = "use_preprocessing: false use_dual_simplex: true max_number_of_iterations: 5000"


class Blend(NamedTuple):
    """`choice` has each item's largest share. `rival` has the next, or the same plan if none."""

    value: float
    overruns: bool
    duals: Floats
    choice: Ints
    rival: Ints
    rival_share: Floats


class Shares:
    """How much of each plan on offer takes the place of its item's plan in `base`.

    Values count in `unit`s. To leave the share `spare` of every limit free is worth one more.
    """

    def __init__(self, task: Task, mix: Mix, base: Ints, unit: float, spare: float) -> None:
        self._task, self._base, self._unit = task, base, unit
        self._scale = task.catalogue.scale[task.rows]
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString(_SETTINGS)
        room = (task.ceiling - task.pool.total_use(base))[task.rows] / self._scale
        self._limits = [solver.Constraint(-inf, amount) for amount in room.tolist()]
        for sign, most, worth in ((-1, inf, _OVERRUN_PENALTY), (1, spare, -1 / spare / len(room))):
            for limit in self._limits:
                variable = solver.NumVar(0, most, "")
                limit.SetCoefficient(variable, sign)
                solver.Objective().SetCoefficient(variable, worth)
        self._at_most_one: dict[int, pywraplp.Constraint] = {}
        self._plans = np.empty(0, np.int64)
        self._shares: list[pywraplp.Variable] = []
        self._is_settled = np.zeros(len(base), np.bool_)
        near = nearest(task, mix.choice, mix.duals, _FIRST_PLANS)
        self._offer(np.concatenate([mix.choice, mix.rival, near]))

    def settle(self, plans: Ints) -> None:
        """From now on, these plans' items have them and no other."""
        owner = self._task.pool.owner
        self._is_settled[owner[plans]] = True
        for at in np.flatnonzero(np.isin(owner[self._plans], owner[plans])).tolist():
            size = float(self._plans[at] in plans)
            self._shares[at].SetBounds(size, size)

    def solve(self) -> Blend | None:
        """Plans of the menu that would gain are offered too. None is a breakdown of GLOP."""
        count, response = len(self._limits), MPSolutionResponse()
        duals = np.zeros_like(self._task.allowed)
        for rounds in range(1, _MOST_ROUNDS + 1):
            if self._solver.Solve() != pywraplp.Solver.OPTIMAL:
                return None
            self._solver.FillSolutionResponseProto(response)
            scaled = np.maximum(-np.array(response.dual_value[:count]), 0)
            duals[self._task.rows] = scaled * self._unit / self._scale
            if rounds == _MOST_ROUNDS or not len(gaining := self._gaining(duals)):
                break
            self._offer(gaining)
        sizes = np.array(response.variable_value)
        overruns = bool(sizes[:count].sum() > _HAIR)
        return Blend(response.objective_value, overruns, duals, *self._largest(sizes[2 * count :]))

    def _offer(self, plans: Ints) -> None:
        task, solver = self._task, self._solver
        plans = np.setdiff1d(plans, self._base)
        owners = task.pool.owner[plans]
        replaced = self._base[owners]
        changes = (task.pool.use[plans] - task.pool.use[replaced])[:, task.rows] / self._scale
        losses = (task.menu.value_of[plans] - task.menu.value_of[replaced]) / self._unit
        for item, change, loss in zip(owners.tolist(), changes, losses.tolist(), strict=True):
            share = solver.NumVar(0, 1, "")
            self._shares.append(share)
            if item not in self._at_most_one:
                self._at_most_one[item] = solver.Constraint(-inf, 1)
            self._at_most_one[item].SetCoefficient(share, 1)
            solver.Objective().SetCoefficient(share, loss if abs(loss) > _HAIR else 0.0)
            for limit, amount in zip(self._limits, change.tolist(), strict=True):
                if abs(amount) > 1e-12:
                    limit.SetCoefficient(share, amount)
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

    def _largest(self, sizes: Floats) -> tuple[Ints, Ints, Floats]:
        owner = self._task.pool.owner
        left = 1 - np.bincount(owner[self._plans], sizes, len(self._base))
        plans, sizes = np.concatenate([self._base, self._plans]), np.concatenate([left, sizes])
        order = np.lexsort((-sizes, owner[plans]))
        order = order[sizes[order] > 1e-6]
        _, first, counts = np.unique(owner[plans[order]], return_index=True, return_counts=True)
        largest, second = order[first], order[first + (counts > 1)]
        return plans[largest], plans[second], np.where(counts > 1, sizes[second], 0)
