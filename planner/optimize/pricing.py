"""Solves items alone at given prices for money and space, and adds their plans to the pool."""

from concurrent.futures import ThreadPoolExecutor, wait
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planner.optimize.arrays import (
    FIRST,
    FLOORS,
    ISSUED,
    LEAST_STORED,
    MOST_STORED,
    PENALTIES,
    SECOND,
    TERM_ROWS,
    Answer,
    Floats,
    Ints,
)
from planner.optimize.asking import Asker, Priced, key_of
from planner.optimize.catalogue import BUDGET_ROW, Catalogue
from planner.optimize.clock import Clock
from planner.optimize.exact.alone import solve_alone
from planner.optimize.exact.scip import Effort
from planner.optimize.goal import Goal, Objective
from planner.optimize.item import engine
from planner.optimize.item.batch import Batch
from planner.optimize.lean import lean_stock
from planner.optimize.pool import Pool

# An item with more stock levels than this is searched on a coarser grid.
_SEARCH_LEVELS = 8192
# With `fine`, it has every level, if its table of values is no larger than this.
_FINE_CELLS = 25_000_000
# From this many items and levels on, it pays to leave out the plans that buy too far ahead.
_MANY_ITEMS, _MANY_LEVELS = 64, 400


class Bounded(NamedTuple):
    plans: Ints
    least: Floats


class Pricer:
    def __init__(self, catalogue: Catalogue, clock: Clock) -> None:
        self.catalogue, self.clock = catalogue, clock
        self.pool = Pool(catalogue)
        levels = catalogue.shelves.most_extra + 1
        self._grid = -(-levels // _SEARCH_LEVELS)
        tables = catalogue.problem.periods * (catalogue.shelves.lines + 2)
        self._fine_grid = np.where(levels <= _FINE_CELLS // tables, 1, self._grid)
        self._has_many_levels = levels > _MANY_LEVELS
        self._asker = Asker(self.pool, clock)

    @cached_property
    def _lean_stock(self) -> Floats:
        return lean_stock(self.catalogue.shelves)

    def unit(self, objective: Objective, duals: Floats) -> float:
        """Only ratios matter, and in this unit a lone budget gives the same terms at any price."""
        return (
            float(objective.cost + objective.spend + duals[self.catalogue.is_budget].max()) or 1.0
        )

    def terms(self, items: Ints, goal: Goal, objective: Objective, duals: Floats) -> Floats:
        duals = duals + objective.spend * self.catalogue.unit_dual(BUDGET_ROW)
        terms = np.empty((len(items), TERM_ROWS, self.catalogue.problem.periods))
        terms[:, :FLOORS] = self.catalogue.rates(items, objective.cost, duals)
        terms[:, ISSUED] += objective.short
        floors, penalties = terms[:, FLOORS:PENALTIES], terms[:, PENALTIES:MOST_STORED]
        floors[:] = goal.guide[items]
        ranks = np.where(goal.safety_first[items, None], (SECOND, FIRST), (FIRST, SECOND))
        penalties[:] = ranks[:, :, None]
        if (wishes := objective.wishes) is not None:
            wished = wishes.weights[items] > 0
            floors[wished] = wishes.floors[items][wished]
            penalties[wished] = wishes.weights[items][wished]
        own_most = self.catalogue.shelves.most_stored[items]
        terms[:, MOST_STORED] = np.minimum(goal.most_stored[items], own_most)
        terms[:, LEAST_STORED] = goal.least_stored[items]
        return terms

    def price(
        self,
        items: Ints,
        goal: Goal,
        objective: Objective,
        duals: Floats,
        *,
        fine: bool = False,
        lean: bool = False,
    ) -> Priced:
        """By the programme. A plan may miss the goal where the programme is not exact.

        Only with `fine` is the doubt sure to be about every plan. Without it, those that buy too
        far ahead may be left out, and with `lean` all but those that buy late.
        """
        unit = self.unit(objective, duals)
        terms = self.terms(items, goal, objective.per(unit), duals / unit)
        if lean:
            terms[:, MOST_STORED] = np.minimum(terms[:, MOST_STORED], self._lean_stock[items])
        # Where nothing rewards stock, the committed plan is the best.
        is_open = terms[:, FLOORS:PENALTIES].any(axis=(1, 2)) | terms[:, ISSUED].any(axis=1)
        is_open |= ~self.catalogue.shelves.relaxes[items]
        batch = Batch(items, terms, (self._fine_grid if fine else self._grid)[items])
        is_capped = self._has_many_levels[items] & ~terms[:, LEAST_STORED].any(axis=1)
        # With no prices, the answer may be the final plan or the least budget.
        is_capped &= len(items) >= _MANY_ITEMS and duals.any() and not (fine or lean)
        self._asker.ask_programme(batch.only(is_open), goal, is_capped[is_open])
        plans, doubt = self._asker.latest
        return Priced(
            np.where(is_open, plans[items], items), np.where(is_open, unit * doubt[items], 0.0)
        )

    def bounded(self, goal: Goal, items: Ints, objective: Objective, duals: Floats) -> Bounded:
        """A true lower bound on each item's value at these duals, from the programme."""
        pool, goal = self.pool, goal.unguided()
        plans, doubt = self.price(items, goal, objective, duals, fine=True)
        value = pool.value(objective, plans) + pool.use[plans] @ duals
        as_allowed = (goal.missed(items, pool.figures[plans]) == goal.allowances[items]).all(axis=1)
        return Bounded(plans, np.where(as_allowed, np.maximum(value - doubt, 0), 0))

    def price_exactly(
        self, items: Ints, terms: Floats, allowances: Floats, known: Ints, effort: Effort
    ) -> Priced:
        """By SCIP, starting from the `known` plans, which come back where it finds no better."""
        starts = [self.pool.columns[plan] for plan in known]

        def solve(places: list[int]) -> list[Answer]:
            catalogue, quiet = self.catalogue, self.clock.without_listener()

            def one(at: int) -> Answer:
                item = catalogue.problem.items[items[at]]
                return solve_alone(item, terms[at], allowances[at], starts[at], effort, quiet)

            with ThreadPoolExecutor(engine.THREADS) as threads:
                running = [threads.submit(one, at) for at in places]
                try:
                    while wait(running, 0.1).not_done:
                        self.clock.tick()
                except BaseException:
                    quiet.stop()
                    raise
            if quiet.cut_short:
                self.clock.stop()
            return [each.result() for each in running]

        keys = [
            key_of(np.append(terms[at], allowances[at]).tobytes() + starts[at].figure_bytes, effort)
            for at in range(len(items))
        ]
        return self._asker.remembered(items, keys, solve)
