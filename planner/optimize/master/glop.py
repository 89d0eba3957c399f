"""A linear programme on a task's rows, solved by GLOP. Each row counts in its typical use."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from ortools.linear_solver import pywraplp
from ortools.linear_solver.linear_solver_pb2 import MPModelProto, MPSolutionResponse

from planner.optimize.master.task import Task
from planner.optimize.model.arrays import Floats

_NOISE, _SOME_OVERRUN, _OVERRUN_PENALTY = 1e-13, 1e-9, 1e6
# On a degenerate master, GLOP can cycle for ever. A fresh start then gets through.
_SETTINGS = "use_preprocessing: false max_number_of_iterations: 5000"
_GRACE = 1.0  # seconds; even a first plan that fits needs a few duals


class Solved(NamedTuple):
    """`sizes` are by variable, and `duals` by linking row."""

    value: float
    duals: Floats
    sizes: Floats
    overruns: bool


class LinearProgramme:
    """Amounts are by linking row. `room` can be overrun at a penalty, so there is a solution."""

    def __init__(self, task: Task, room: Floats, settings: str) -> None:
        self._rows, self._scale = task.limited, task.scale
        self._clock = task.run.clock
        self._settings = f"{_SETTINGS} {settings}"
        # GLOP would scale anew after each added variable, and so lose its warm start.
        self._solver = self._new_solver("use_scaling: false")
        self._limits = [self._solver.Constraint(-inf, inf) for _ in self._rows]
        self._groups: dict[int, pywraplp.Constraint] = {}
        self._variables: list[pywraplp.Variable] = []
        self.set_room(room)
        self.add(np.full(len(self._rows), _OVERRUN_PENALTY), -np.diag(self._scale)[self._rows])

    def set_room(self, room: Floats) -> None:
        for limit, amount in zip(self._limits, self._scaled(room).tolist(), strict=True):
            limit.SetUb(amount)

    def add(self, values: Floats, uses: Floats, most: float = inf) -> range:
        """A variable for each value, with what it takes of the rows. Gives their numbers."""
        first, objective = len(self._variables), self._solver.Objective()
        added = [self._solver.NumVar(0, most, "") for _ in values]
        for variable, value in zip(added, values.tolist(), strict=True):
            objective.SetCoefficient(variable, value)
        uses = self._scaled(uses)
        places, rows = np.nonzero(np.abs(uses) > _NOISE)
        for at, row, amount in zip(
            places.tolist(), rows.tolist(), uses[places, rows].tolist(), strict=True
        ):
            self._limits[row].SetCoefficient(added[at], amount)
        self._variables += added
        return range(first, len(self._variables))

    def group(self, variables: range, groups: Sequence[int]) -> None:
        """The sizes in each group add up to 1 at most."""
        for variable, group in zip(variables, groups, strict=True):
            if group not in self._groups:
                self._groups[group] = self._solver.Constraint(-inf, 1)
            self._groups[group].SetCoefficient(self._variables[variable], 1)

    def fix(self, variable: int, size: float) -> None:
        self._variables[variable].SetBounds(size, size)

    def solve(self) -> Solved | None:
        """None where GLOP fails, even from a fresh start, or runs out of time."""
        if not self._is_solved():
            self._start_afresh()
            if not self._is_solved():
                return None
        response, count = MPSolutionResponse(), len(self._rows)
        self._solver.FillSolutionResponseProto(response)
        scaled, duals = -np.array(response.dual_value[:count]), np.zeros_like(self._scale)
        duals[self._rows] = np.where(scaled > 1e-12, scaled, 0) / self._scale[self._rows]
        sizes = np.array(response.variable_value)
        overruns = bool(sizes[:count].sum() > _SOME_OVERRUN)
        return Solved(response.objective_value, duals, sizes, overruns)

    def _is_solved(self) -> bool:
        if (seconds := self._clock.seconds_left()) < inf:
            self._solver.SetTimeLimit(int(1000 * (seconds + _GRACE)))
        return bool(self._solver.Solve() == pywraplp.Solver.OPTIMAL)

    def _start_afresh(self) -> None:
        """GLOP's warm start can break down, and stays broken. A new solver then succeeds."""
        model, solver = MPModelProto(), self._new_solver("use_scaling: true")
        self._solver.ExportModelToProto(model)
        solver.LoadModelFromProto(model)
        constraints = solver.constraints()
        self._limits = constraints[: len(self._rows)]
        self._groups = dict(zip(self._groups, constraints[len(self._rows) :], strict=True))
        self._solver, self._variables = solver, solver.variables()

    def _new_solver(self, scaling: str) -> pywraplp.Solver:
        solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString(f"{self._settings} {scaling}")
        return solver

    def _scaled(self, amounts: Floats) -> Floats:
        return np.asarray(amounts[..., self._rows] / self._scale[self._rows])
