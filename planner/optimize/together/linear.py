"""A linear programme on a task's limits, solved by GLOP. Each limit counts in its typical use."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from ortools.linear_solver import pywraplp
from ortools.linear_solver.linear_solver_pb2 import MPModelProto, MPSolutionResponse

from planner.optimize.arrays import Floats, Ints
from planner.optimize.together.task import Task

_NOISE, _SOME_OVERRUN = 1e-13, 1e-9


class Mix(NamedTuple):
    """`choice` has each item's largest share, and may not fit. `rival` has the next, if any."""

    value: float
    duals: Floats
    choice: Ints
    rival: Ints
    rival_share: Floats
    overruns: bool = False


class Solved(NamedTuple):
    """`sizes` are by column, and `duals` by the catalogue's limits."""

    value: float
    duals: Floats
    sizes: Floats
    overruns: bool


class Linear:
    """Amounts are by the catalogue's limits. `room` can be overrun, at a `penalty`."""

    def __init__(self, task: Task, room: Floats, penalty: float, settings: str = "") -> None:
        self._rows, self._scale = task.rows, task.catalogue.scale
        self._settings = f"use_preprocessing: false {settings}"
        # GLOP would scale anew after each added column, and so lose its warm start.
        self._solver = self._new_solver("use_scaling: false")
        self._limits = [self._solver.Constraint(-inf, inf) for _ in self._rows]
        self._groups: dict[int, pywraplp.Constraint] = {}
        self._columns: list[pywraplp.Variable] = []
        self.set_room(room)
        self.add(np.full(len(self._rows), penalty), -np.diag(self._scale)[self._rows])

    def set_room(self, room: Floats) -> None:
        for limit, amount in zip(self._limits, self._scaled(room).tolist(), strict=True):
            limit.SetUb(amount)

    def add(self, values: Floats, uses: Floats, most: float = inf) -> range:
        """A column for each value, with what it takes of the limits. Gives their numbers."""
        first, objective = len(self._columns), self._solver.Objective()
        added = [self._solver.NumVar(0, most, "") for _ in values]
        for column, value in zip(added, values.tolist(), strict=True):
            objective.SetCoefficient(column, value)
        uses = self._scaled(uses)
        places, rows = np.nonzero(np.abs(uses) > _NOISE)
        for at, row, amount in zip(
            places.tolist(), rows.tolist(), uses[places, rows].tolist(), strict=True
        ):
            self._limits[row].SetCoefficient(added[at], amount)
        self._columns += added
        return range(first, len(self._columns))

    def group(self, columns: range, groups: Sequence[int], least: float) -> None:
        """The sizes in each group add up to between `least` and 1."""
        for column, group in zip(columns, groups, strict=True):
            if group not in self._groups:
                self._groups[group] = self._solver.Constraint(least, 1)
            self._groups[group].SetCoefficient(self._columns[column], 1)

    def fix(self, column: int, size: float) -> None:
        self._columns[column].SetBounds(size, size)

    def solve(self) -> Solved | None:
        """None where GLOP fails, even from a fresh start."""
        if self._solver.Solve() != pywraplp.Solver.OPTIMAL:
            self._start_afresh()
            if self._solver.Solve() != pywraplp.Solver.OPTIMAL:
                return None
        response, count = MPSolutionResponse(), len(self._rows)
        self._solver.FillSolutionResponseProto(response)
        scaled, duals = -np.array(response.dual_value[:count]), np.zeros_like(self._scale)
        duals[self._rows] = np.where(scaled > 1e-12, scaled, 0) / self._scale[self._rows]
        sizes = np.array(response.variable_value)
        overruns = bool(sizes[:count].sum() > _SOME_OVERRUN)
        return Solved(response.objective_value, duals, sizes, overruns)

    def _start_afresh(self) -> None:
        """GLOP's warm start can break down, and stays broken. A new solver then succeeds."""
        model, solver = MPModelProto(), self._new_solver("use_scaling: true")
        self._solver.ExportModelToProto(model)
        solver.LoadModelFromProto(model)
        constraints = solver.constraints()
        self._limits = constraints[: len(self._rows)]
        self._groups = dict(zip(self._groups, constraints[len(self._rows) :], strict=True))
        self._solver, self._columns = solver, solver.variables()

    def _new_solver(self, scaling: str) -> pywraplp.Solver:
        solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString(f"{self._settings} {scaling}")
        return solver

    def _scaled(self, amounts: Floats) -> Floats:
        return np.asarray(amounts[..., self._rows] / self._scale[self._rows])
