"""Running SCIP so that it can be stopped, and reading what it proved."""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from math import inf

from ortools.linear_solver import pywraplp

from planner.optimize.clock import Clock

# Presolving would remove the formulation's totals, and told to keep them (`donotmultaggr`) it
# drops constraints; the LP solver's own presolver prints on standard output. Long rounds of cuts
# take most of the time on these models, and gain little.
_SETTINGS = """
misc/catchctrlc = FALSE
lp/presolving = FALSE
presolving/maxrounds = 0
presolving/maxrestarts = 0
separating/maxroundsroot = 5
separating/maxrounds = 0
"""


@dataclass(frozen=True, slots=True)
class Effort:
    """When SCIP may stop. Counting nodes, not seconds, keeps the result the same on every run."""

    gap: float = 0.0
    nodes: int | None = None


@dataclass(frozen=True, slots=True)
class Outcome:
    """`bound` is infinite where there is proven to be no solution."""

    solved: bool
    bound: float


def new_solver() -> pywraplp.Solver:
    return pywraplp.Solver.CreateSolver("SCIP")


def run(solver: pywraplp.Solver, effort: Effort, clock: Clock) -> Outcome:
    if clock.should_stop():
        return Outcome(False, -inf)
    nodes = -1 if effort.nodes is None else effort.nodes
    solver.SetSolverSpecificParametersAsString(f"{_SETTINGS}limits/totalnodes = {nodes}")
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, effort.gap)
    # The default is relative too, and would let a budget of millions be overshot by whole coins.
    parameters.SetDoubleParam(parameters.PRIMAL_TOLERANCE, 1e-9)
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(solver.Solve, parameters)
        try:
            while not wait([running], 0.1).done and not clock.should_stop():
                clock.tick()
        finally:
            # An interruption is ignored until the solve has begun.
            while not running.done():
                solver.InterruptSolve()
                wait([running], 0.01)
    status = running.result()
    if status in (solver.OPTIMAL, solver.FEASIBLE):
        return Outcome(True, solver.Objective().BestBound())
    return Outcome(False, inf if status == solver.INFEASIBLE else -inf)


def hint(solver: pywraplp.Solver, values: dict[pywraplp.Variable, float]) -> None:
    solver.SetHint(list(values), list(values.values()))
