"""One item in SCIP, for what the programme cannot settle."""

import numpy as np
from ortools.linear_solver.pywraplp import LinearExpr

from planner.domain import Item
from planner.optimize.mip import scip
from planner.optimize.mip.formulation import ItemModel
from planner.optimize.model.arrays import CLOSING, ISSUED, STORED, Answer, Column, Floats
from planner.optimize.model.clock import Clock
from planner.optimize.model.params import MipLimit
from planner.optimize.model.terms import Terms


def hold_to(model: ItemModel, terms: Terms, allowances: Floats) -> LinearExpr:
    """Keep the firm floors of these terms, and give the plan's value on them."""
    floors, penalties = terms.floors, terms.penalties
    model.keep(floors * (penalties < 0), allowances, terms.most_stored)
    penalised = model.solver.Sum(
        penalty * below
        for kind in (ISSUED, CLOSING)
        if (penalties[kind] > 0).any()
        for penalty, below in zip(
            np.maximum(penalties[kind], 0).tolist(),
            model.below(kind, floors[kind] * (penalties[kind] > 0)),
            strict=True,
        )
    )
    return penalised + model.priced(terms.rates)


def solve_item(
    item: Item,
    money: int,
    terms: Terms,
    allowances: Floats,
    start: Column,
    limit: MipLimit,
    clock: Clock,
) -> Answer:
    if clock.should_stop():
        return Answer(start, np.inf)
    model = ItemModel(scip.new_solver(), item, money)
    model.solver.Minimize(hold_to(model, terms, allowances))
    scip.hint(model.solver, model.hint(start))
    outcome = scip.run(model.solver, limit, clock, scip.tolerance_for(start.figures[STORED].max()))
    found = [start, model.column()] if outcome.solved else [start]
    best = min(
        found, key=lambda c: (_breaks(terms, allowances, c.figures), _value(item, terms, c.figures))
    )
    # The item has a plan within its allowances, so a claim that it has none is only rounding.
    bound = max(0.0, outcome.bound) if outcome.bound < np.inf else 0.0
    gap = _value(item, terms, best.figures) - bound
    return Answer(best, gap if abs(gap) > 1e-9 * bound + 1e-6 else 0.0)


def _breaks(terms: Terms, allowances: Floats, figures: Floats) -> bool:
    below = np.maximum(terms.floors - figures[:2], 0) * (terms.penalties < 0)
    return bool(
        (below.sum(axis=1) > allowances).any() or (figures[STORED] > terms.most_stored).any()
    )


def _value(item: Item, terms: Terms, figures: Floats) -> float:
    below = np.maximum(terms.floors - figures[:2], 0)
    charged = np.vstack([item.demand - figures[ISSUED], figures[CLOSING:]])
    penalties = np.maximum(terms.penalties, 0)
    return float((terms.rates * charged).sum() + (below * penalties).sum())
