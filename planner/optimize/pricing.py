"""Solves items alone at given prices for money and space, and adds their plans to the pool."""

from collections.abc import Callable, Hashable, Sequence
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


class Priced(NamedTuple):
    """A plan for each item asked for, and the most by which another could beat it."""

    plans: Ints
    doubt: Floats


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
        # From one round to the next, most items are asked the same again.
        everyone = catalogue.everyone
        no_terms = np.zeros((len(everyone), TERM_ROWS, catalogue.problem.periods))
        self._last_asked = Batch(everyone, no_terms, np.zeros_like(everyone))
        self._last_priced = Priced(everyone.copy(), np.zeros(len(everyone)))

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
        floors, penalties = terms[:, FLOORS:PENALTIES], terms[:, PENALTIES:MOST_STORED]
        floors[:] = goal.guide[items]
        ranks = np.where(goal.safety_first[items, None], (SECOND, FIRST), (FIRST, SECOND))
        penalties[:] = ranks[:, :, None]
        if (wishes := objective.wishes) is not None:
            wished = wishes.weights[items] > 0
            floors[wished] = wishes.floors[items][wished]
            penalties[wished] = wishes.weights[items][wished]
        terms[:, MOST_STORED] = goal.most_stored[items]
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

        With `lean`, only plans that buy late are tried, and the doubt is only about those.
        """
        unit = self.unit(objective, duals)
        terms = self.terms(items, goal, objective.per(unit), duals / unit)
        if lean:
            terms[:, MOST_STORED] = np.minimum(terms[:, MOST_STORED], self._lean_stock[items])
        # Where nothing rewards stock, the committed plan is the best.
        is_open = terms[:, FLOORS:PENALTIES].any(axis=(1, 2)) | terms[:, ISSUED].any(axis=1)
        is_open |= ~self.catalogue.shelves.relaxes[items]
        grids, last = (self._fine_grid if fine else self._grid)[items], self._last_asked
        is_new = (grids != last.grids[items]) | (terms != last.terms[items]).any(axis=(1, 2))
        is_new &= is_open
        self._ask(Batch(items[is_new], terms[is_new], grids[is_new]))
        plans, doubt = self._last_priced
        return Priced(
            np.where(is_open, plans[items], items), np.where(is_open, unit * doubt[items], 0.0)
        )

    def _ask(self, batch: Batch) -> None:
        items, terms, grids = batch

        def solve(places: list[int]) -> list[Answer]:
            unknown = Batch(items[places], terms[places], grids[places])
            return engine.run(self.catalogue.shelves, unknown, self.clock)

        keys = [_key(each, grid) for each, grid in zip(terms, grids.tolist(), strict=True)]
        answers = self._remembered(items, keys, solve)
        self._last_asked.terms[items], self._last_asked.grids[items] = terms, grids
        self._last_priced.plans[items] = self.pool.add(items, [each.column for each in answers])
        self._last_priced.doubt[items] = [each.doubt for each in answers]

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
            _key(np.append(terms[at], [*allowances[at], *starts[at].figures.flat]), effort)
            for at in range(len(items))
        ]
        answers = self._remembered(items, keys, solve)
        plans = self.pool.add(items, [answer.column for answer in answers])
        return Priced(plans, np.array([answer.doubt for answer in answers]))

    def _remembered(
        self, items: Ints, keys: Sequence[Hashable], solve: Callable[[list[int]], list[Answer]]
    ) -> list[Answer]:
        memories = [self.catalogue.entries[item].answers for item in items.tolist()]
        # Taken out and put back, so that the answers that every solve needs are never the oldest.
        answers = [memory.pop(key, None) for memory, key in zip(memories, keys, strict=True)]
        for memory, key, answer in zip(memories, keys, answers, strict=True):
            if answer is not None:
                memory[key] = answer
        places = [at for at, answer in enumerate(answers) if answer is None]
        for at, answer in zip(places, solve(places) if places else (), strict=True):
            answers[at] = answer
            if not self.clock.cut_short:
                memories[at][keys[at]] = answer
        return [answer for answer in answers if answer is not None]


def _key(numbers: Floats, method: int | Effort) -> Hashable:
    """64 bits tell one item's questions apart, and take far less room than their numbers."""
    return hash(numbers.tobytes()), method
