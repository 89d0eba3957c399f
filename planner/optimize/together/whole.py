"""The exact finish: all items and the limits that tie them, in one SCIP model.

Limits join the model only once they bind. An item stays out of it if one plan is its best for the
objective and for each of those limits at once.
"""

from math import inf
from typing import NamedTuple

import numpy as np
from ortools.linear_solver.pywraplp import LinearExpr

from planner.optimize.arrays import FLOORS, Floats, Ints
from planner.optimize.exact import scip
from planner.optimize.exact.alone import hold_to
from planner.optimize.exact.formulation import ItemModel
from planner.optimize.goal import NOTHING
from planner.optimize.together.task import Task

_UNSETTLED = -1
_CUT_RATIO = 1000


class Finish(NamedTuple):
    """The best choice that SCIP found to fit, if any. `bound` is infinite if none can."""

    choice: Ints | None
    bound: float


def finish(
    task: Task, start: Ints | None, duals: Floats, effort: scip.Effort, *, cuts: bool = True
) -> Finish:
    """The `duals` tell which limits bind, and give the `cuts`."""
    binding = np.isfinite(task.allowed) & ((duals > 0) | (task.stretch > 0))
    while True:
        rows = np.flatnonzero(binding)
        choice, bound = solve_model(
            task, rows, _settled(task, rows), start, duals if cuts else None, effort
        )
        if choice is None or task.fits(choice):
            return Finish(choice, bound)
        exceeded = (task.pool.total_use(choice) > task.ceiling) & ~binding
        if not exceeded.any():
            return Finish(None, bound)
        binding |= exceeded


def finish_few(task: Task, choice: Ints, items: Ints, effort: scip.Effort) -> Ints | None:
    """Plan these items afresh around the others' plans, if that can be made to fit."""
    settled = choice.copy()
    settled[items] = _UNSETTLED
    found = solve_model(task, task.rows, settled, None, None, effort).choice
    return found if found is not None and task.fits(found) else None


def solve_model(
    task: Task,
    rows: Ints,
    settled: Ints,
    start: Ints | None,
    duals: Floats | None,
    effort: scip.Effort,
) -> Finish:
    """Keep these rows and the `settled` plans. The choice may not fit the other rows."""
    pricer, pool, catalogue = task.pricer, task.pool, task.catalogue
    free, kept = np.flatnonzero(settled == _UNSETTLED), settled[settled != _UNSETTLED]
    if not len(free):
        is_within = (pool.total_use(kept) <= task.ceiling) | (task.stretch > 0)
        return (
            Finish(kept, task.value(kept))
            if is_within[rows].all()
            else Finish(None, inf if start is None else -inf)
        )
    solver, goal = scip.new_solver(), task.goal.unguided()
    models = []
    for item in free:
        if pricer.clock.should_stop():
            return Finish(None, -inf)
        models.append(ItemModel(solver, catalogue.problem.items[item]))

    def at_rates(rates: Floats) -> list[LinearExpr]:
        return [model.priced(each) for model, each in zip(models, rates, strict=True)]

    terms = pricer.terms(free, goal, task.objective, np.zeros_like(task.allowed))
    values = [
        hold_to(model, terms[at], goal.allowances[free[at]]) + model.priced(terms[at, :FLOORS])
        for at, model in enumerate(models)
    ]
    growth = solver.NumVar(0, inf, "")
    room = (task.allowed + task.ceiling) / 2 - pool.total_use(kept)
    for row in rows.tolist():
        used = solver.Sum(at_rates(catalogue.rates(free, 0.0, catalogue.unit_dual(row))))
        solver.Add(used <= float(room[row]) + float(task.stretch[row]) * growth)
    solver.Minimize(solver.Sum(values) + growth + float(pool.value(task.objective, kept).sum()))

    # A cut in which the limits swamp the objective would mislead SCIP's arithmetic.
    if (
        duals is not None
        and start is not None
        and (
            0
            < duals @ pool.total_use(start)
            <= _CUT_RATIO * task.value(start) * (duals @ task.stretch or 1)
        )
    ):
        # Each item's least value at the duals is a cut that lifts SCIP's bound to the master's.
        least = task.pricer.bounded(task.goal, free, task.objective, duals).least
        charges = at_rates(catalogue.rates(free, 0.0, duals))
        for value, charge, floor in zip(values, charges, least.tolist(), strict=True):
            if floor > 0:
                solver.Add((value + charge) * (1 / floor) >= 1 - 1e-9)
    if start is not None:
        hints = (
            model.hint(pool.columns[start[item]]) for model, item in zip(models, free, strict=True)
        )
        scip.hint(solver, {variable: value for hint in hints for variable, value in hint.items()})

    outcome = scip.run(
        solver, effort, pricer.clock, scip.tolerance_for(catalogue.demand[free].max())
    )
    if not outcome.solved:
        # With a `start` that fits, a claim that nothing does can only come from rounding.
        return Finish(None, outcome.bound if start is None else -inf)
    choice = settled.copy()
    choice[free] = pool.add(free, [model.column() for model in models])
    return Finish(choice, outcome.bound)


def nobody_settled(task: Task) -> Ints:
    return np.full(len(task.catalogue.everyone), _UNSETTLED)


def _settled(task: Task, rows: Ints) -> Ints:
    catalogue, no_duals = task.catalogue, np.zeros_like(task.allowed)
    everyone = catalogue.everyone
    best = task.pricer.bounded(task.goal, everyone, task.objective, no_duals).least
    leanest = [
        task.pricer.bounded(task.goal, everyone, NOTHING, catalogue.unit_dual(row)).least
        for row in rows.tolist()
    ]
    menu = task.menu
    least = np.column_stack([best, *leanest])[menu.owner]
    ideal = (np.column_stack([menu.value, menu.use[:, rows]]) <= least * (1 + 1e-13)).all(axis=1)
    # Of several, take the one that leaves the most of the other limits.
    places = np.flatnonzero(ideal)
    places = places[np.argsort(-(menu.use[places] / catalogue.scale).sum(axis=1), kind="stable")]
    settled = nobody_settled(task)
    settled[menu.owner[places]] = menu.plans[places]
    return settled
