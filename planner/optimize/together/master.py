"""The linear programme that mixes known plans. Its duals are the prices of money and space.

Items are mixed in groups, so its size does not grow with the store.
"""

from itertools import count
from math import inf
from typing import NamedTuple

import numpy as np
from ortools.linear_solver import pywraplp

from planner.optimize.arrays import Floats, Ints
from planner.optimize.together.task import Task

_GROUPS = 32
_MOST_STEPS = 60
_SHARE_OF_GAP = 0.03
_OVERRUN_PENALTY = 1e6
_HAIR = 2e-7  # Without a little room, a limit that is just met can be priced at the penalty.


class Mix(NamedTuple):
    """`choice` has each group's largest share, and may not fit. `rival` has the next largest."""

    value: float
    duals: Floats
    choice: Ints
    rival: Ints
    rival_share: Floats


class Master:
    """Amounts are measured from the `start` choice, in units of about 1."""

    def __init__(self, task: Task, start: Ints) -> None:
        self._task, self._start = task, start
        self._firsts = np.unique(np.arange(_GROUPS) * len(start) // _GROUPS)
        self._members = np.split(task.catalogue.everyone, self._firsts[1:])
        self._scale = task.catalogue.scale[task.rows]
        self._mix = Mix(
            task.value(start), np.zeros_like(task.allowed), start, start, np.zeros(len(start))
        )
        self._build([start])

    def _build(self, choices: list[Ints]) -> None:
        task, start = self._task, self._start
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false")
        self._one_each = [solver.Constraint(1, 1) for _ in self._firsts]
        room = (task.allowed - task.pool.total_use(start))[task.rows] / self._scale
        self._limits = [solver.Constraint(-inf, amount + _HAIR) for amount in room.tolist()]
        self._shares: list[list[tuple[pywraplp.Variable, Ints]]] = [[] for _ in self._firsts]
        self._seen: set[bytes] = set()
        for limit in self._limits:
            overrun = solver.NumVar(0, inf, "")
            limit.SetCoefficient(overrun, -1)
            solver.Objective().SetCoefficient(overrun, _OVERRUN_PENALTY)

        if task.objective.stretch is None:
            self._origin = task.value(start)
            self._unit = self._origin or 1.0
        else:
            stretch = task.stretch[task.rows] / self._scale
            self._origin, self._unit = 0.0, 1 / float(stretch.max() or 1.0)
            growth = solver.NumVar(0, inf, "")
            solver.Objective().SetCoefficient(growth, 1)
            for limit, amount in zip(self._limits, stretch.tolist(), strict=True):
                limit.SetCoefficient(growth, -amount * self._unit)
        self._choices: list[Ints] = []
        for choice in choices:
            self._add(choice)

    def solve(self, newest: Floats, precision: float, estimate: float = inf) -> Mix:
        """The best mix of the menu, to a relative precision. `newest` are the last prices used.

        No new plans will take the value below the `estimate`.
        """
        task = self._task
        self._add(task.menu.cheapest(newest))
        for steps in count(1):
            if not self._solved():
                return self._mix
            value = self._origin + self._solver.Objective().Value() * self._unit
            duals = self._duals()
            cheapest = task.menu.cheapest(duals)
            gap = value - task.lagrangian(duals, cheapest)
            # While the menu is far from complete, its best mix need not be found closely either.
            enough = max(precision * abs(value), _SHARE_OF_GAP * (value - estimate))
            if gap <= enough or steps == _MOST_STEPS or not self._add(cheapest):
                break
        self._mix = self._read(value, duals)
        return self._mix

    def _solved(self) -> bool:
        """GLOP's warm start can break down, and stays broken. A new solver then succeeds."""
        if self._solver.Solve() == pywraplp.Solver.OPTIMAL:
            return True
        self._build(self._choices)
        return bool(self._solver.Solve() == pywraplp.Solver.OPTIMAL)

    def _add(self, choice: Ints) -> bool:
        self._choices.append(choice)
        task, solver, added = self._task, self._solver, False
        use = task.pool.use[choice] - task.pool.use[self._start]
        uses = np.add.reduceat(use, self._firsts)[:, task.rows] / self._scale
        value = task.menu.value_of[choice] - task.menu.value_of[self._start]
        values = np.add.reduceat(value, self._firsts) / self._unit
        for group, members in enumerate(self._members):
            plans = choice[members]
            if plans.tobytes() in self._seen:
                continue
            self._seen.add(plans.tobytes())
            share, added = solver.NumVar(0, inf, ""), True
            self._shares[group].append((share, plans))
            self._one_each[group].SetCoefficient(share, 1)
            solver.Objective().SetCoefficient(share, float(values[group]))
            for limit, amount in zip(self._limits, uses[group].tolist(), strict=True):
                if abs(amount) > 1e-13:
                    limit.SetCoefficient(share, amount)
        return added

    def _duals(self) -> Floats:
        duals = np.zeros_like(self._task.allowed)
        scaled = np.array([-limit.dual_value() for limit in self._limits])
        duals[self._task.rows] = np.where(scaled > 1e-12, scaled, 0) * self._unit / self._scale
        return duals

    def _read(self, value: float, duals: Floats) -> Mix:
        mix = Mix(value, duals, self._start.copy(), self._start.copy(), np.zeros(len(self._start)))
        for members, shares in zip(self._members, self._shares, strict=True):
            sizes = [share.solution_value() for share, _ in shares]
            largest, *others = sorted(range(len(sizes)), key=sizes.__getitem__, reverse=True)
            mix.choice[members] = mix.rival[members] = shares[largest][1]
            if others and sizes[others[0]] > 1e-9:
                mix.rival[members], mix.rival_share[members] = (
                    shares[others[0]][1],
                    sizes[others[0]],
                )
        return mix
