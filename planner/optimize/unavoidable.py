"""Each item alone, with money and space unlimited: the floors that nothing can meet."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.optimize.arrays import CLOSING, FLOORS, ISSUED, PENALTIES, Floats, Ints
from planner.optimize.exact.scip import Effort
from planner.optimize.goal import COST, NOTHING, Goal
from planner.optimize.pricing import Pricer

_COST_EFFORT = Effort(gap=1e-4, nodes=200)


class Alone(NamedTuple):
    """The goal that allows only unavoidable shortfalls, and a choice that keeps it."""

    goal: Goal
    choice: Ints


def solve_items_alone(pricer: Pricer) -> Alone:
    catalogue, pool = pricer.catalogue, pricer.pool
    everyone, no_duals = catalogue.everyone, np.zeros_like(catalogue.stated)
    goal = Goal.of(catalogue.floors)
    choice, doubt = pricer.price(everyone, goal, COST, no_duals)
    is_inexact = doubt > 0

    def unsure() -> Ints:
        # A unit of a floor outweighs any cost, so a smaller doubt is only about the cost.
        is_short = goal.missed(everyone, pool.figures[choice]).any(axis=1)
        return np.flatnonzero(is_short & (doubt > pool.value(COST, choice) - _sunk_cost(pricer)))

    items = unsure()
    choice[items], doubt[items] = pricer.price(items, goal, COST, no_duals, fine=True)
    if len(items := unsure()):
        choice[items] = _fewest_missed(pricer, goal, items, choice[items])
    figures = pool.figures[choice]
    guide = np.where(
        is_inexact[:, None, None], np.minimum(goal.floors, figures[:, :2]), goal.floors
    )
    return Alone(replace(goal, allowances=goal.missed(everyone, figures), guide=guide), choice)


def _sunk_cost(pricer: Pricer) -> Floats:
    """What every plan pays: the committed plan's cost, apart from its stock-outs."""
    catalogue = pricer.catalogue
    figures = catalogue.committed.copy()
    figures[:, ISSUED] = catalogue.demand
    return catalogue.cost(catalogue.everyone, figures)


def _fewest_missed(pricer: Pricer, goal: Goal, items: Ints, plans: Ints) -> Ints:
    """In SCIP: the fewest units below service, then below safety stock, then the lowest cost."""
    no_duals = np.zeros_like(pricer.catalogue.stated)
    for kind in (ISSUED, CLOSING):
        missed = goal.missed(items, pricer.pool.figures[plans])
        some = missed[:, kind] > 0
        terms = pricer.terms(items[some], goal, NOTHING, no_duals)
        terms[:, PENALTIES + kind] = 1.0
        terms[:, FLOORS + kind + 1 : PENALTIES] = 0.0
        plans[some] = pricer.price_exactly(
            items[some], terms, missed[some], plans[some], Effort()
        ).plans
    terms = pricer.terms(items, goal, COST, no_duals)
    missed = goal.missed(items, pricer.pool.figures[plans])
    return pricer.price_exactly(items, terms, missed, plans, _COST_EFFORT).plans
