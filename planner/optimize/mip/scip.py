"""Running SCIP so that it can be stopped, and reading what it proved."""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from math import inf

from ortools.linear_solver import pywraplp

from planner.optimize.model.clock import Clock
from planner.optimize.model.params import MipLimit

# - A hint that is completed before presolving gives another result from run to run.
# - The LP solver's presolver prints on standard output.
# - An LP that cycles hears no interruption, so each has a limit.
# - Presolving would remove the formulation's totals; told to keep them, it drops constraints.
# - Long rounds of cuts take most of the time on these models, and gain little.
_SETTINGS = """
misc/catchctrlc = FALSE
heuristics/completesol/beforepresol = FALSE
lp/presolving = FALSE
lp/iterlim = 20000
lp/rootiterlim = 20000
presolving/maxrounds = 0
presolving/maxrestarts = 0
separating/maxroundsroot = 5
separating/maxrounds = 0
"""

# It is relative, so the default would let a budget of millions be overshot by whole coins.
_TOLERANCE = 1e-9


@dataclass(frozen=True, slots=True)
class Outcome:
    """`bound` is infinite where there is proven to be no solution."""

    solved: bool
    bound: float


def tolerance_for(most_units: float) -> float:
    """Millions of units cannot be held as tightly: there are not the digits for it."""
    return min(1e-6, max(_TOLERANCE, 1e-13 * most_units))


def new_solver() -> pywraplp.Solver:
    return pywraplp.Solver.CreateSolver("SCIP")


def run(
    solver: pywraplp.Solver, limit: MipLimit, clock: Clock, tolerance: float = _TOLERANCE
) -> Outcome:
    if clock.should_stop():
        return Outcome(False, -inf)
    nodes = -1 if limit.nodes is None else limit.nodes
    solver.SetSolverSpecificParametersAsString(f"{_SETTINGS}limits/totalnodes = {nodes}")
    if (left := clock.seconds_left()) < inf:
        solver.SetTimeLimit(int(1000 * left) + 500)
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, limit.gap)
    parameters.SetDoubleParam(parameters.PRIMAL_TOLERANCE, tolerance)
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
    if not clock.seconds_left():
        clock.stop()
    if status in (solver.OPTIMAL, solver.FEASIBLE):
        return Outcome(True, solver.Objective().BestBound())
    return Outcome(False, inf if status == solver.INFEASIBLE else -inf)


def hint(solver: pywraplp.Solver, values: dict[pywraplp.Variable, float]) -> None:
    solver.SetHint(list(values), list(values.values()))
