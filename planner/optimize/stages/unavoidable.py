"""Each item alone, with money and space unlimited: the floors that nothing can meet."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.optimize.model.arrays import CLOSING, ISSUED, Floats, Ints
from planner.optimize.model.instance import Instance
from planner.optimize.model.params import MipLimit
from planner.optimize.model.requirements import COST, Objective, Requirements, SoftFloors
from planner.optimize.stages.decomposition import Decomposition

_FOR_COST = MipLimit(gap=1e-4, nodes=200)


class Alone(NamedTuple):
    """Requirements that allow only unavoidable shortfalls, and a choice that keeps them.

    No choice that keeps them costs less than `bound`, whatever the limits.
    """

    required: Requirements
    choice: Ints
    bound: float


def solve_items_alone(parts: Decomposition) -> Alone:
    instance, pool, pricer = parts.instance, parts.pool, parts.pricer
    everyone, required = instance.everyone, Requirements.of(instance.floors)
    choice, gaps = pricer.price(everyone, required, COST, parts.no_duals)
    is_inexact = gaps > 0

    def unsure() -> Ints:
        # A unit of a floor outweighs any cost, so a smaller gap is only about the cost.
        is_short = required.missed(everyone, pool.figures[choice]).any(axis=1)
        is_short &= not parts.run.clock.cut_short
        return np.flatnonzero(is_short & (gaps > pool.cost[choice] - _sunk_cost(instance)))

    items = unsure()
    choice[items], gaps[items] = pricer.price(items, required, COST, parts.no_duals, fine=True)
    if len(items := unsure()):
        choice[items], gaps[items] = _fewest_missed(parts, required, choice[items]), np.inf
    figures = pool.figures[choice]
    met = np.minimum(required.floors, figures[:, :2])
    guide = np.where(is_inexact[:, None, None], met, required.floors)
    required = replace(required, allowances=required.missed(everyone, figures), guide=guide)
    least, loose = pool.cost[choice] - gaps, np.flatnonzero(gaps > 0)
    by_flow = pricer.quick_bound(loose, required, COST, parts.no_duals)
    least[loose] = np.maximum(least[loose], by_flow)
    return Alone(required, choice, float(least.sum()))


def _sunk_cost(instance: Instance) -> Floats:
    """What every plan pays: the committed plan's cost, apart from its stock-outs."""
    figures = instance.committed.copy()
    figures[:, ISSUED] = instance.demand
    return instance.cost(instance.everyone, figures)


def _fewest_missed(parts: Decomposition, required: Requirements, columns: Ints) -> Ints:
    """In SCIP: the fewest units below service, then below safety stock, then the lowest cost."""
    pool, by_mip, items = parts.pool, parts.pricer.price_by_mip, parts.pool.owner[columns]
    kept = Requirements.of(np.zeros_like(required.floors))
    for kind in (ISSUED, CLOSING):
        some = required.missed(items, pool.figures[columns])[:, kind] > 0
        weights = np.zeros_like(required.floors)
        weights[:, kind] = 1.0
        fewest = Objective(soft=SoftFloors(required.floors, weights))
        columns[some] = by_mip(columns[some], kept, fewest, parts.no_duals, MipLimit()).columns
        missed = required.missed(items, pool.figures[columns])[:, kind]
        kept = kept.with_floors(items, kind, required.floors[items, kind], missed)
    return by_mip(columns, kept, COST, parts.no_duals, _FOR_COST).columns
