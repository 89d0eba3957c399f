"""The compact formulation: items and the rows that link them, in one SCIP model."""

from math import inf

import numpy as np
from ortools.linear_solver.pywraplp import LinearExpr

from planner.optimize.mip import scip
from planner.optimize.mip.formulation import ItemModel
from planner.optimize.mip.purchase_orders import purchase_orders
from planner.optimize.mip.single_item import hold_to
from planner.optimize.model.arrays import Floats, Ints
from planner.optimize.model.clock import Clock
from planner.optimize.model.columns import ColumnPool
from planner.optimize.model.order_terms import OrderTerms
from planner.optimize.model.params import MipLimit
from planner.optimize.model.requirements import Objective, Requirements
from planner.optimize.model.rows import BUDGET_ROW
from planner.optimize.model.terms import terms_of

FREE = -1


def solve_compact(
    pool: ColumnPool,
    required: Requirements,
    objective: Objective,
    capacity: Floats,
    fixed: Ints,
    limit: MipLimit,
    clock: Clock,
    start: Ints | None = None,
    orders: OrderTerms | None = None,
) -> tuple[Ints | None, float]:
    """The best choice found, and a bound, which is infinite if there is none.

    An item keeps its column in `fixed` unless that is FREE. Rows of infinite capacity are left out.
    With the terms of purchase `orders`, every item must be FREE.
    """
    instance, rows, solver = pool.instance, pool.rows, scip.new_solver()
    free, kept = np.flatnonzero(fixed == FREE), fixed[fixed != FREE]
    models: list[ItemModel] = []
    amounts = orders.amounts if orders else {}
    for item in free:
        if clock.should_stop():
            return None, -inf
        models.append(
            ItemModel(solver, instance.problem.items[item], instance.units.money, amounts)
        )
    fees = purchase_orders(solver, models, orders) if orders else []

    def fees_at(cost: float, duals: Floats) -> LinearExpr:
        rates = (cost + duals @ rows.pays_fees).tolist()
        return solver.Sum(rate * fee for rate, fee in zip(rates, fees, strict=False) if rate)

    terms = terms_of(pool, free, required.unguided(), objective, np.zeros_like(capacity))
    values = [
        hold_to(model, terms.at(at), required.allowances[free[at]])
        for at, model in enumerate(models)
    ]
    growth, room = solver.NumVar(0, inf, ""), capacity - pool.total_use(kept)
    for row in np.flatnonzero(capacity < inf).tolist():
        stretch = 0.0 if objective.stretch is None else float(objective.stretch[row])
        use = solver.Sum(map(ItemModel.priced, models, rows.rates(free, rows.unit_dual(row))))
        solver.Add(use + fees_at(0.0, rows.unit_dual(row)) <= float(room[row]) + stretch * growth)
    charged = fees_at(objective.cost, objective.spend * rows.unit_dual(BUDGET_ROW))
    solver.Minimize(
        solver.Sum(values) + charged + growth + float(pool.value(objective, kept).sum())
    )
    if start is not None:
        hints = map(ItemModel.hint, models, (pool.columns[number] for number in start[free]))
        scip.hint(solver, {variable: value for hint in hints for variable, value in hint.items()})

    outcome = scip.run(solver, limit, clock, scip.tolerance_for(instance.demand[free].max()))
    if not outcome.solved:
        # With a `start` that fits, a claim that nothing does can only come from rounding.
        return None, outcome.bound if start is None else -inf
    choice = fixed.copy()
    choice[free] = pool.add(free, [model.column() for model in models])
    return choice, outcome.bound
