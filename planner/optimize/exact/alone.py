"""One item in SCIP, for what the programme cannot settle."""

import numpy as np
from ortools.linear_solver.pywraplp import LinearExpr

from planner.domain import Item
from planner.optimize.arrays import (
    CLOSING,
    FLOORS,
    ISSUED,
    MOST_STORED,
    PENALTIES,
    STORED,
    Answer,
    Column,
    Floats,
)
from planner.optimize.clock import Clock
from planner.optimize.exact import scip
from planner.optimize.exact.formulation import ItemModel


def hold_to(model: ItemModel, terms: Floats, allowances: Floats) -> LinearExpr:
    """Keep the firm floors of these terms, and give what the wishes missed come to."""
    floors, penalties = terms[FLOORS:PENALTIES], terms[PENALTIES:MOST_STORED]
    model.keep(floors * (penalties < 0), allowances, terms[MOST_STORED])
    return model.solver.Sum(
        penalty * below
        for kind in (ISSUED, CLOSING)
        if (penalties[kind] > 0).any()
        for penalty, below in zip(
            np.maximum(penalties[kind], 0).tolist(),
            model.below(kind, floors[kind] * (penalties[kind] > 0)),
            strict=True,
        )
    )


def solve_alone(
    item: Item, terms: Floats, allowances: Floats, start: Column, effort: scip.Effort, clock: Clock
) -> Answer:
    if clock.should_stop():
        return Answer(start, np.inf)
    model = ItemModel(scip.new_solver(), item)
    model.solver.Minimize(hold_to(model, terms, allowances) + model.priced(terms[:FLOORS]))
    scip.hint(model.solver, model.hint(start))
    outcome = scip.run(model.solver, effort, clock)
    found = [start, model.column()] if outcome.solved else [start]
    values = [_value(item, terms, allowances, column.figures) for column in found]
    # `start` is a solution, so a claim that there is none can only come from rounding.
    bound = max(0.0, outcome.bound) if outcome.bound < np.inf else 0.0
    doubt = min(values) - bound
    return Answer(found[int(np.argmin(values))], doubt if doubt > 1e-9 * bound + 1e-6 else 0.0)


def _value(item: Item, terms: Floats, allowances: Floats, figures: Floats) -> float:
    below = np.maximum(terms[FLOORS:PENALTIES] - figures[:2], 0)
    penalties = terms[PENALTIES:MOST_STORED]
    too_short = (below * (penalties < 0)).sum(axis=1) > allowances
    if too_short.any() or (figures[STORED] > terms[MOST_STORED]).any():
        return np.inf
    charged = np.vstack([item.demand - figures[ISSUED], figures[CLOSING:]])
    return float((terms[:FLOORS] * charged).sum() + (below * np.maximum(penalties, 0)).sum())
